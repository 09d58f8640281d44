package io.gaintrack.internal.auto;

import io.gaintrack.internal.lowrank.RowMatrix;
import io.gaintrack.internal.runtime.Workspace;
import java.lang.foreign.Arena;
import java.util.Arrays;

/**
 * The yardstick for wide streams: a full-covariance filter whose scales and settings are chosen in
 * hindsight. It runs in its dual form, where the one-step errors are the innovations of the
 * targets' covariance.
 */
final class ExactKalman implements AutoCloseable {
  private final Arena arena = Arena.ofShared();
  private final int length;
  private final double[] targets;
  private final double[][] gram;
  private final RowMatrix factor;

  ExactKalman(Series series) {
    length = series.length();
    double mean = Arrays.stream(series.targets()).average().orElseThrow();
    targets = Arrays.stream(series.targets()).map(y -> y - mean).toArray();
    var space = new Workspace(1, true, false, arena);
    int n = series.width();
    var rows = new RowMatrix(space, length, n);
    for (int j = 0; j < n; j++) {
      int column = j;
      double[] values = Arrays.stream(series.rows()).mapToDouble(row -> row[column]).toArray();
      double centre = Arrays.stream(values).average().orElseThrow();
      double variance =
          Arrays.stream(values).map(v -> (v - centre) * (v - centre)).average().orElseThrow();
      for (int t = 0; variance > 0 && t < length; t++) {
        rows.set(t, j, (values[t] - centre) / Math.sqrt(variance * n));
      }
    }
    gram = new double[length][];
    for (int t = 0; t < length; t++) {
      gram[t] = new double[RowMatrix.whole(t + 1)];
      rows.times(0, t + 1, rows.row(t), 0, n, gram[t]);
    }
    factor = new RowMatrix(space, length, length);
  }

  /** The RMSE over the last three quarters. */
  static double score(double[] errors) {
    return Math.sqrt(
        Arrays.stream(errors).skip(errors.length / 4).map(e -> e * e).average().orElseThrow());
  }

  /** The best {@link #score} of 42 settings. */
  double best() {
    double best = Double.POSITIVE_INFINITY;
    for (double prior = 1; prior <= 1e6; prior *= 10) {
      for (double drift : new double[] {0, 3}) {
        for (double levelDrift : new double[] {0, 30, 3000}) {
          best = Math.min(best, score(errors(prior, drift, levelDrift)));
        }
      }
    }
    return best;
  }

  /**
   * The one-step errors under one setting, for noise of variance 1.
   *
   * @param prior the variance that the weights give the target at first
   * @param drift what they add to it over the whole stream, as a multiple of that
   * @param levelDrift the variance that the level gains over the whole stream
   */
  double[] errors(double prior, double drift, double levelDrift) {
    factor.clear();
    double[] errors = targets.clone();
    double[] known = new double[RowMatrix.whole(length)];
    // Cholesky, a column at a time
    for (int s = 0; s < length; s++) {
      double age = (double) s / length;
      factor.times(0, length, factor.row(s), 0, s, known);
      double pivot = 0;
      for (int t = s; t < length; t++) {
        double rest = gram[t][s] * prior * (1 + drift * age) + 1e3 + levelDrift * age - known[t];
        if (t == s) {
          pivot = rest + 1;
        } else {
          factor.set(t, s, rest / Math.sqrt(pivot));
          errors[t] -= rest / pivot * errors[s];
        }
      }
    }
    return errors;
  }

  @Override
  public void close() {
    arena.close();
  }
}
