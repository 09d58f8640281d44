package io.gaintrack.internal.auto;

import io.gaintrack.Algorithm;
import io.gaintrack.Estimator;
import java.util.Arrays;
import java.util.stream.IntStream;

/** A regression stream: one row of inputs for each target. */
@SuppressWarnings("ArrayRecordComponent")
record Series(String name, double[][] rows, double[] targets) {
  /** The rows that a score leaves out. */
  static final int UNSCORED = 50;

  /** The stream as {@code track} presents it: these columns, then a column of ones. */
  static Series of(String name, double[] targets, double[]... columns) {
    double[][] rows = new double[targets.length][columns.length + 1];
    for (int t = 0; t < rows.length; t++) {
      for (int i = 0; i < columns.length; i++) {
        rows[t][i] = columns[i][t];
      }
      rows[t][columns.length] = 1;
    }
    return new Series(name, rows, targets);
  }

  /** As {@link #of}, with lags 1 to {@code lags} of every column and of the target. */
  static Series lagged(String name, int lags, double[] targets, double[]... columns) {
    int length = targets.length;
    double[][] all = new double[columns.length * (lags + 1) + lags][];
    int next = 0;
    for (double[] column : columns) {
      for (int lag = 0; lag <= lags; lag++) {
        all[next++] = Arrays.copyOfRange(column, lags - lag, length - lag);
      }
    }
    for (int lag = 1; lag <= lags; lag++) {
      all[next++] = Arrays.copyOfRange(targets, lags - lag, length - lag);
    }
    return of(name, Arrays.copyOfRange(targets, lags, length), all);
  }

  int width() {
    return rows[0].length;
  }

  int length() {
    return targets.length;
  }

  /** The one-step-ahead RMSE of a learner that starts fresh. */
  double rmse(Learner learner) {
    return rmse(learner, new boolean[length()]);
  }

  /** The same, with the errors of some rows counted as zero. */
  double rmse(Learner learner, boolean[] leftOut) {
    double sum = 0;
    for (int t = 0; t < length(); t++) {
      double error = learner.update(rows[t], targets[t]);
      sum += t < UNSCORED || leftOut[t] ? 0 : error * error;
    }
    return Math.sqrt(sum / (length() - UNSCORED));
  }

  double rmse(Algorithm algorithm) {
    try (var filter = Estimator.create(algorithm, width())) {
      return rmse(filter::update);
    }
  }

  /** The scored rows on which an input first lies further outside its range than that is wide. */
  boolean[] firstLeaps() {
    boolean[] leaps = new boolean[length()];
    for (int i = 0; i < width(); i++) {
      double low = rows[0][i];
      double high = low;
      for (int t = 1; t < length(); t++) {
        double x = rows[t][i];
        if (t >= UNSCORED && Math.max(low - x, x - high) > high - low) {
          leaps[t] = true;
          break;
        }
        low = Math.min(low, x);
        high = Math.max(high, x);
      }
    }
    return leaps;
  }

  /** The errors of a learner on rows {@code from} to {@code to}. */
  double[] errors(Learner learner, int from, int to) {
    return IntStream.range(from, to)
        .mapToDouble(t -> learner.update(rows[t], targets[t]))
        .toArray();
  }

  double[] errors(Algorithm algorithm) {
    try (var filter = Estimator.create(algorithm, width())) {
      return errors(filter::update, 0, length());
    }
  }

  /** Predicts, learns, and returns the error of the prediction. */
  interface Learner {
    double update(double[] x, double y);
  }
}
