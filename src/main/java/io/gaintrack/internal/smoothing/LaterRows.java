package io.gaintrack.internal.smoothing;

import io.gaintrack.internal.matrix.Vectors;
import java.util.Arrays;

/**
 * What the rows from some row on say of that row's weights: the cost ‖Rθ − z‖², with R upper
 * triangular. It moves back in time by Givens rotations alone, and needs no prior.
 */
final class LaterRows {
  private final int n;

  /** [R z]. */
  private final double[][] factor;

  LaterRows(int n) {
    this.n = n;
    factor = new double[n][n + 1];
  }

  LaterRows copy() {
    var copy = new LaterRows(n);
    Arrays.setAll(copy.factor, i -> factor[i].clone());
    return copy;
  }

  /** Adds (x·θ − y)², for the row [x y]. */
  void observe(double[] row) {
    double[] rest = row.clone();
    for (int i = 0; i < n; i++) {
      if (rest[i] != 0) {
        factor[i][i] = rotate(factor[i], rest, factor[i][i], rest[i], i + 1);
      }
    }
  }

  /**
   * Goes back over a step θ′ = θ + g·u, where u is a standard normal.
   *
   * @param step receives [a b s]: given θ and the later rows, u is b − a·θ with deviation s
   */
  void undoStep(double[] g, double[] step) {
    Arrays.fill(step, 0);
    int first = 0;
    int last = n - 1;
    while (g[first] == 0) {
      first++;
    }
    while (g[last] == 0) {
      last--;
    }
    // The cost u² is the row that takes u out of the others. From the bottom, R stays triangular.
    double onStep = 1;
    for (int i = last; i >= 0; i--) {
      double entry = 0;
      for (int j = Math.max(i, first); j <= last; j++) {
        entry += factor[i][j] * g[j];
      }
      if (entry != 0) {
        onStep = rotate(step, factor[i], onStep, entry, i);
      }
    }
    for (int j = 0; j <= n; j++) {
      step[j] /= onStep;
    }
    step[n + 1] = 1 / onStep;
  }

  /** Rotates two rows from a column on, so that leading entries a and b become the result and 0. */
  private double rotate(double[] kept, double[] cleared, double a, double b, int from) {
    double length = Math.sqrt(a * a + b * b);
    // The squares may have left the range of a double.
    length = length > 1e-150 && length < 1e150 ? length : Math.hypot(a, b);
    double c = a / length;
    double s = b / length;
    for (int j = from; j <= n; j++) {
      double upper = kept[j];
      kept[j] = c * upper + s * cleared[j];
      cleared[j] = c * cleared[j] - s * upper;
    }
    return length;
  }

  /** Writes θ = R⁻¹z and its covariance R⁻¹R⁻ᵀ, for an R of full rank. */
  void solve(double[] mean, double[][] covariance) {
    double[][] inverse = new double[n][n];
    for (int i = n - 1; i >= 0; i--) {
      mean[i] = factor[i][n];
      inverse[i][i] = 1;
      for (int j = i + 1; j < n; j++) {
        mean[i] -= factor[i][j] * mean[j];
        Vectors.addScaled(inverse[i], -factor[i][j], inverse[j]);
      }
      mean[i] /= factor[i][i];
      for (int j = i; j < n; j++) {
        inverse[i][j] /= factor[i][i];
      }
    }
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < n; j++) {
        covariance[i][j] = Vectors.dot(inverse[i], inverse[j]);
      }
    }
  }
}
