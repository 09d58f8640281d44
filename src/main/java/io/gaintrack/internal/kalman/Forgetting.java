package io.gaintrack.internal.kalman;

import io.gaintrack.internal.checkpoint.CheckpointReader;
import io.gaintrack.internal.checkpoint.CheckpointWriter;
import io.gaintrack.internal.matrix.InformationFactor;
import io.gaintrack.internal.runtime.RealF64;
import io.gaintrack.internal.runtime.Workspace;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.List;

/**
 * Exponential forgetting that does not wind up: a pivot stops decaying at a millionth of its peak.
 * The floor is relative, so it does not depend on units, and it leaves the weights where they are.
 */
final class Forgetting {
  private static final double FLOOR = 1e-6;

  /** Keeps 1/d finite where a pivot has no scale to go by. */
  private static final double LEAST_PIVOT = 1e-250;

  private final double gamma;
  private final double window;
  private final double[] peakPivots;

  /** The square of each input's last value that was not zero. */
  private final double[] lastSquares;

  /** The largest square that an input has reached twice running. One outlier does not move it. */
  private final double[] heldSquares;

  Forgetting(Workspace space, double gamma) {
    this.gamma = gamma;
    window = 1 / (1 - gamma);
    peakPivots = new double[space.n()];
    lastSquares = new double[space.n()];
    heldSquares = new double[space.n()];
  }

  /** P⁻¹ = γP⁻¹, down to the floor, ahead of the row x. */
  void apply(InformationFactor factor, MemorySegment x, long at) {
    for (int i = 0; gamma < 1 && i < peakPivots.length; i++) {
      apply(factor, i, RealF64.get(x, at, i));
    }
  }

  /** The same for one pivot. It shrinks by no more than γ. */
  void apply(InformationFactor factor, int i, double xi) {
    if (gamma == 1) {
      return;
    }
    double held = heldSquares[i];
    if (xi != 0) {
      held = larger(held, smaller(xi * xi, lastSquares[i]));
      heldSquares[i] = held;
      lastSquares[i] = xi * xi;
    }
    double pivot = factor.pivot(i);
    double peak = larger(pivot, peakPivots[i]);
    peakPivots[i] = peak;
    // A peak that came from an outlier would hold the weight still for good.
    double floor = FLOOR * (held > 0 ? smaller(peak, window * held) : peak) + LEAST_PIVOT;
    factor.discount(i, gamma, smaller(pivot, floor));
  }

  // Math.max and Math.min pay for rules on NaN and signed zero that cannot arise here.
  private static double larger(double a, double b) {
    return a > b ? a : b;
  }

  private static double smaller(double a, double b) {
    return a < b ? a : b;
  }

  void reset() {
    state().forEach(vector -> Arrays.fill(vector, 0));
  }

  void save(CheckpointWriter out) throws IOException {
    for (double[] vector : state()) {
      for (double value : vector) {
        out.writeDouble(value);
      }
    }
  }

  void load(CheckpointReader in) throws IOException {
    for (double[] vector : state()) {
      for (int i = 0; i < vector.length; i++) {
        vector[i] = in.readFinite();
      }
    }
  }

  private List<double[]> state() {
    return List.of(peakPivots, lastSquares, heldSquares);
  }
}
