package io.gaintrack.internal.spec;

import java.util.Arrays;
import java.util.List;

/** Checks on a drift covariance Q, held row by row. */
public final class DriftMatrix {
  /** The slack for rounding in the caller's Q, as a share of the entries' scale. */
  private static final double TOLERANCE = 1e-10;

  private DriftMatrix() {}

  /** (9) An entry of Q̂ = (1 − ρ)Q + ρI. */
  static double blend(double q, double rho, boolean onDiagonal) {
    return (1 - rho) * q + (onDiagonal ? rho : 0);
  }

  public static List<Double> flatten(double[][] q) {
    for (int i = 0; i < q.length; i++) {
      if (q[i].length != q.length) {
        throw new IllegalArgumentException(
            "drift must be square, but row %d of %d has %d values"
                .formatted(i, q.length, q[i].length));
      }
    }
    return Arrays.stream(q).flatMapToDouble(Arrays::stream).boxed().toList();
  }

  /** Refuses a Q̂ that is not symmetric and positive semidefinite. */
  public static void requireCovariance(List<Double> q, double rho) {
    int n = (int) Math.round(Math.sqrt(q.size()));
    if (n * n != q.size()) {
      throw new IllegalArgumentException("a drift matrix cannot have " + q.size() + " values");
    }
    // With its diagonal raised a little, a semidefinite matrix has a Cholesky factor.
    double[][] factor = new double[n][];
    for (int i = 0; i < n; i++) {
      factor[i] = new double[i + 1];
      for (int j = 0; j <= i; j++) {
        double rest = blend(symmetricEntry(q, n, i, j), rho, i == j);
        if (i == j) {
          rest += TOLERANCE * Math.abs(rest) + Double.MIN_NORMAL;
        }
        for (int k = 0; k < j; k++) {
          rest -= factor[i][k] * factor[j][k];
        }
        factor[i][j] = i == j ? Math.sqrt(rest) : rest / factor[j][j];
      }
      if (!Double.isFinite(factor[i][i])) {
        throw new IllegalArgumentException(
            (rho == 0 ? "drift" : "(1 - rho) * drift + rho * I")
                + " is not positive semidefinite; it fails at row "
                + i);
      }
    }
  }

  private static double symmetricEntry(List<Double> q, int n, int i, int j) {
    double lower = q.get(i * n + j);
    double upper = q.get(j * n + i);
    if (!Double.isFinite(lower - upper)
        || Math.abs(lower - upper) > TOLERANCE * Math.sqrt(q.get(i * n + i) * q.get(j * n + j))) {
      throw new IllegalArgumentException(
          "drift must be finite and symmetric, but [%d][%d] is %s and [%d][%d] is %s"
              .formatted(i, j, lower, j, i, upper));
    }
    return lower;
  }
}
