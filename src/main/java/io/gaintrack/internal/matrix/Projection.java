package io.gaintrack.internal.matrix;

import static io.gaintrack.internal.runtime.RealF64.BYTES;

import io.gaintrack.internal.runtime.RealF64;
import io.gaintrack.internal.runtime.Workspace;
import java.lang.foreign.MemorySegment;

/** Solves Uᵀv = x against a factor, which gives predictions and variances without forming P. */
public final class Projection {
  private final InformationFactor factor;
  private final int n;

  /** The row [x 0] during its elimination. */
  private final MemorySegment work;

  /** v for the last row predicted. */
  private final double[] innovations;

  public Projection(Workspace space, InformationFactor factor) {
    this.factor = factor;
    n = space.n();
    work = space.resized(n + 1).vector();
    innovations = new double[n];
  }

  /** θ·x, as z·v. */
  public double predict(MemorySegment x, long at) {
    MemorySegment.copy(x, at, work, 0, n * BYTES);
    return eliminate();
  }

  private double eliminate() {
    RealF64.set(work, n, 0);
    for (int i = 0; i < n; i++) {
      double xi = RealF64.get(work, i);
      innovations[i] = xi;
      if (xi != 0) {
        factor.addRow(i, -xi, work);
      }
    }
    return 0 - RealF64.get(work, n);
  }

  /** xᵀPx for the last row predicted: infinite if it leaves the directions seen so far. */
  public double leverage() {
    return leverage(Double.POSITIVE_INFINITY);
  }

  private double leverage(double unseen) {
    double sum = 0;
    for (int i = 0; i < n; i++) {
      double square = innovations[i] * innovations[i];
      if (factor.pivot(i) > 0) {
        sum += square / factor.pivot(i);
      } else if (!factor.isRounding(i, square / (1 + sum))) {
        sum += unseen;
      }
    }
    return sum;
  }

  /** The diagonal of P, in O(n³): infinite for a weight that the rows do not identify. */
  public double[] variances() {
    return variances(Double.POSITIVE_INFINITY);
  }

  /** The diagonal of P, to which each direction not yet seen adds {@code unseen}. */
  public double[] variances(double unseen) {
    double[] variances = new double[n];
    for (int i = 0; i < n; i++) {
      // A probe as long as the column, as the test for rounding expects of a row.
      double length = factor.columnNorm(i) > 0 ? factor.columnNorm(i) : 1;
      work.fill((byte) 0);
      RealF64.set(work, i, length);
      eliminate();
      variances[i] = leverage(unseen) / length / length;
    }
    return variances;
  }
}
