package io.gaintrack.internal.kalman;

import io.gaintrack.internal.checkpoint.CheckpointReader;
import io.gaintrack.internal.checkpoint.CheckpointWriter;
import io.gaintrack.internal.matrix.InformationFactor;
import io.gaintrack.internal.runtime.RealF64;
import io.gaintrack.internal.runtime.Workspace;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.util.List;

/**
 * Exponential forgetting that does not wind up: a pivot stops decaying at a millionth of its peak.
 * The floor is relative, so it does not depend on units, and it leaves the weights where they are.
 */
final class Forgetting {
  private static final double FLOOR = 1e-6;

  /** Keeps 1/d finite where a pivot has no scale to go by. */
  private static final double LEAST_PIVOT = 1e-250;

  private final Workspace space;
  private final double gamma;
  private final MemorySegment peakPivots;

  /** The square of each input's last value that was not zero. */
  private final MemorySegment lastSquares;

  /** The largest square that an input has reached twice running. One outlier does not move it. */
  private final MemorySegment heldSquares;

  Forgetting(Workspace space, double gamma) {
    this.space = space;
    this.gamma = gamma;
    peakPivots = space.vector();
    lastSquares = space.vector();
    heldSquares = space.vector();
  }

  /** P⁻¹ = γP⁻¹, down to the floor, ahead of the row x. */
  void apply(InformationFactor factor, MemorySegment x, long at) {
    if (gamma == 1) {
      return;
    }
    double window = 1 / (1 - gamma);
    for (int i = 0; i < space.n(); i++) {
      double xi = RealF64.get(x, at, i);
      double held = RealF64.get(heldSquares, i);
      if (xi != 0) {
        held = larger(held, smaller(xi * xi, RealF64.get(lastSquares, i)));
        RealF64.set(heldSquares, i, held);
        RealF64.set(lastSquares, i, xi * xi);
      }
      double pivot = factor.pivot(i);
      double peak = larger(pivot, RealF64.get(peakPivots, i));
      RealF64.set(peakPivots, i, peak);
      // A peak that came from an outlier would hold the weight still for good.
      double floor = FLOOR * (held > 0 ? smaller(peak, window * held) : peak) + LEAST_PIVOT;
      factor.discount(i, gamma, smaller(pivot, floor));
    }
  }

  // Math.max and Math.min pay for rules on NaN and signed zero that cannot arise here.
  private static double larger(double a, double b) {
    return a > b ? a : b;
  }

  private static double smaller(double a, double b) {
    return a < b ? a : b;
  }

  void reset() {
    state().forEach(vector -> vector.fill((byte) 0));
  }

  void save(CheckpointWriter out) throws IOException {
    for (MemorySegment vector : state()) {
      space.save(vector, out);
    }
  }

  void load(CheckpointReader in) throws IOException {
    for (MemorySegment vector : state()) {
      space.load(vector, in);
    }
  }

  private List<MemorySegment> state() {
    return List.of(peakPivots, lastSquares, heldSquares);
  }
}
