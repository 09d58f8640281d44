package io.gaintrack.internal.kalman;

import static io.gaintrack.internal.runtime.RealF64.BYTES;

import io.gaintrack.internal.matrix.InformationFactor;
import io.gaintrack.internal.runtime.RealF64;
import io.gaintrack.internal.runtime.Workspace;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;

/**
 * Takes four rows through the factor in one pass, where one by one each takes two. A row's rotation
 * at pivot i needs only its own at the earlier pivots and the earlier rows' at this one, so every
 * number meets the same operations in the same order. The prediction falls out of the same
 * elimination.
 *
 * <p>That fails at a weak pivot, whose test for rounding reads the rows above as they were. Such
 * rows go one by one.
 */
final class Wavefront {
  static final int ROWS = 4;

  private final int n;
  private final InformationFactor factor;
  private final Forgetting forgetting;
  private final double shrinkage;
  private final long gap;
  private final double[] inputs;

  /** The rows [x y] during their elimination. */
  private final MemorySegment work;

  private final double[] rotations = new double[3 * ROWS];
  private final double[] negatedPredictions = new double[ROWS];
  private final double[] shares = new double[ROWS];

  Wavefront(Workspace space, InformationFactor factor, Forgetting forgetting, double gamma) {
    n = space.n();
    this.factor = factor;
    this.forgetting = forgetting;
    shrinkage = Math.pow(gamma, ROWS);
    gap = space.resized(n + 1).padded() * BYTES;
    inputs = new double[ROWS * n];
    work = space.allocate(ROWS * gap / BYTES);
  }

  void setRow(int t, MemorySegment x, long at) {
    MemorySegment.copy(x, RealF64.LAYOUT, at, inputs, t * n, n);
  }

  /** Includes the rows with these targets; or returns false, and changes nothing. */
  boolean include(double[] targets) {
    for (int i = 0; i < n; i++) {
      double squares = 0;
      for (int t = 0; t < ROWS; t++) {
        squares += input(t, i) * input(t, i);
      }
      if (!factor.staysStrong(i, shrinkage, squares)) {
        return false;
      }
    }
    for (int t = 0; t < ROWS; t++) {
      MemorySegment.copy(inputs, t * n, work, RealF64.LAYOUT, t * gap, n);
      RealF64.set(work, t * gap / BYTES + n, targets[t]);
    }
    Arrays.fill(negatedPredictions, 0);
    Arrays.fill(shares, 1);
    for (int i = 0; i < n; i++) {
      pass(i);
    }
    return true;
  }

  private void pass(int i) {
    double z = factor.get(i, n);
    boolean any = false;
    for (int t = 0; t < ROWS; t++) {
      double left = RealF64.get(work, t * gap, i);
      forgetting.apply(factor, i, input(t, i));
      factor.plan(i, input(t, i), left, shares[t], rotations, 3 * t);
      shares[t] *= rotations[3 * t];
      // Each row predicts from zᵢ as the rows before it leave that. These are the kernels' own
      // FMAs.
      negatedPredictions[t] = Math.fma(z, -left, negatedPredictions[t]);
      z = Math.fma(z, rotations[3 * t], RealF64.get(work, t * gap, n) * rotations[3 * t + 1]);
      any |= left != 0;
    }
    if (any) {
      factor.rotateFour(i, work, gap, rotations);
    }
  }

  private double input(int t, int i) {
    return inputs[t * n + i];
  }

  double prediction(int t) {
    return 0 - negatedPredictions[t];
  }

  /** What {@link InformationFactor#include} would have returned. */
  double share(int t) {
    return shares[t];
  }
}
