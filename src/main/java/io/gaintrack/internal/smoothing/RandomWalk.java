package io.gaintrack.internal.smoothing;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The model yₜ = θₜ·xₜ + noise, where θ takes a step of covariance Q after each row. */
public final class RandomWalk {
  /** What is left of a variance counts as rounding below this share of it. */
  private static final double ROUNDING = 1e-14;

  /** The entries of a symmetric matrix. */
  @FunctionalInterface
  public interface Entries {
    double get(int i, int j);
  }

  private final double noise;
  private final double prior;
  private final Entries drift;

  /**
   * Sets the variances.
   *
   * @param prior the variance of each first weight, around 0
   * @param drift Q, which is positive semidefinite
   */
  public RandomWalk(double noise, double prior, Entries drift) {
    this.prior = prior;
    this.noise = noise;
    this.drift = drift;
  }

  public double noise() {
    return noise;
  }

  double prior() {
    return prior;
  }

  public double drift(int i, int j) {
    return drift.get(i, j);
  }

  /** The walk of these weights alone. */
  public RandomWalk of(int[] weights) {
    return new RandomWalk(noise, prior, (i, j) -> drift.get(weights[i], weights[j]));
  }

  /** Vectors g with Σggᵀ = Q/noise, as many as its rank: the columns of its Cholesky factor. */
  double[][] directions(int n) {
    List<double[]> columns = new ArrayList<>();
    for (int j = 0; j < n; j++) {
      double[] g = new double[n];
      for (int i = j; i < n; i++) {
        g[i] = drift(i, j) / noise;
        for (double[] earlier : columns) {
          g[i] -= earlier[i] * earlier[j];
        }
      }
      if (g[j] > ROUNDING * drift(j, j) / noise) {
        double root = Math.sqrt(g[j]);
        columns.add(Arrays.stream(g).map(entry -> entry / root).toArray());
      }
    }
    return columns.toArray(double[][]::new);
  }
}
