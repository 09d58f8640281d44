package io.gaintrack.internal.auto.narrow;

import static io.gaintrack.internal.runtime.RealF64.get;
import static io.gaintrack.internal.runtime.RealF64.set;

import io.gaintrack.internal.auto.State;
import java.lang.foreign.MemorySegment;

/**
 * Learns the diagonal of one filter's Q, by climbing the likelihood of its errors.
 *
 * <p>As in K1, each qᵢ is taken to affect only its own weight: hᵢ = ∂θᵢ/∂log qᵢ and sᵢ = ∂Pᵢᵢ/∂log
 * qᵢ. Each step is divided by the root of its Fisher information, which frees it from all units.
 */
final class DriftLearner {
  // The step in log q falls from the sum of these two to the first.
  private static final double LASTING_STEP = 0.02;
  private static final double EARLY_STEP = 0.5;
  private static final double EARLY_ROWS = 300;

  private static final double INFORMATION_RATE = 0.01;
  private static final double MAX_SURPRISE = 4;
  private static final double MAX_DRIFT = 1e3;

  /** A drift under D/t² cannot show in t rows. Sinking further would only slow its return. */
  private static final double FLOOR = 0.1;

  final int lane;
  private final int stride;
  private final Recipe recipe;
  private final int disturbance;
  private final MemorySegment h;
  private final MemorySegment s;
  private final MemorySegment information;

  /**
   * Allocates the traces.
   *
   * @param stride the number of lanes in the bank
   * @param disturbance the index of the state that decays, or −1
   */
  DriftLearner(State state, int size, int lane, int stride, Recipe recipe, int disturbance) {
    this.lane = lane;
    this.stride = stride;
    this.recipe = recipe;
    this.disturbance = disturbance;
    h = state.block(size);
    s = state.block(size);
    information = state.block(size);
  }

  void copyTraces(DriftLearner from) {
    h.copyFrom(from.h);
    s.copyFrom(from.s);
    information.copyFrom(from.information);
  }

  void forget(int i) {
    set(h, i, 0);
    set(s, i, 0);
    set(information, i, 0);
  }

  /**
   * Moves q after one row.
   *
   * @param q the drifts, in units of {@code scale}
   * @param g Pz
   * @param d 1 + zᵀPz
   * @param gain the Kalman gain is g times this
   * @param noise the variance of the noise
   */
  void learn(
      MemorySegment q,
      double[] scale,
      double[] z,
      MemorySegment g,
      double error,
      double d,
      double gain,
      double noise,
      double rows) {
    double perDeviation = 1 / Math.sqrt(noise * d);
    double surprise = Math.clamp(error * perDeviation, -MAX_SURPRISE, MAX_SURPRISE);
    double excess = (surprise * surprise - 1) / 2;
    double step = recipe.adaptation() * (LASTING_STEP + EARLY_STEP / (1 + rows / EARLY_ROWS));
    double rate = Math.max(1 / rows, INFORMATION_RATE);
    double floor = FLOOR * d / (rows * rows);
    double perD = 1 / d;
    for (int i = 0; i < z.length; i++) {
      long at = (long) i * stride + lane;
      double drift = get(q, at);
      if (drift == 0 || scale[i] == 0) {
        continue;
      }
      // How log qᵢ moves the prediction, and the log of its variance
      double onMean = z[i] * get(h, i) * perDeviation;
      double onVariance = z[i] * z[i] * get(s, i) * perD;
      double fisher = get(information, i);
      fisher += (onMean * onMean + onVariance * onVariance / 2 - fisher) * rate;
      set(information, i, fisher);
      if (fisher > 0) {
        double u = step * (surprise * onMean + excess * onVariance) / Math.sqrt(fisher);
        u = u > 1 ? 1 : u < -1 ? -1 : u;
        // e^u, to second order
        double moved = drift * (2 + u) / (2 - u);
        drift = moved > MAX_DRIFT || (moved < floor && u < 0) ? drift : moved;
        set(q, at, drift);
      }
      double kept = 1 - get(g, at) * gain * z[i];
      kept = (kept > 1 ? 1 : kept < 0 ? 0 : kept) * (i == disturbance ? recipe.persistence() : 1);
      set(h, i, (get(h, i) + get(s, i) * z[i] * error * gain) * kept);
      set(s, i, get(s, i) * kept * kept + drift * scale[i]);
    }
  }
}
