package io.gaintrack.internal.auto;

import io.gaintrack.internal.auto.narrow.AutoEngine;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Textbook filters on raw columns, each at the setting that proves best in hindsight. */
final class Baselines {
  private static final double[] FORGETTING = {
    0.9, 0.93, 0.95, 0.97, 0.98, 0.99, 0.995, 0.998, 0.999, 0.9995, 0.9999, 1
  };
  private static final double[] STEP_SIZES = {
    0.01, 0.02, 0.05, 0.1, 0.2, 0.3, 0.5, 0.7, 1, 1.2, 1.5
  };

  private Baselines() {}

  /** The least RMSE of them all. RLS takes too long where auto itself is O(n). */
  static double best(Series series, boolean[] leftOut) {
    int n = series.width();
    List<Series.Learner> learners = new ArrayList<>(List.of(lastTarget()));
    Arrays.stream(STEP_SIZES).forEach(mu -> learners.add(nlms(n, mu)));
    if (n <= AutoEngine.MAX_BANK_WEIGHTS) {
      Arrays.stream(FORGETTING).forEach(forgetting -> learners.add(rls(n, forgetting)));
    }
    return learners.stream()
        .mapToDouble(learner -> series.rmse(learner, leftOut))
        .filter(Double::isFinite)
        .min()
        .orElseThrow();
  }

  private static Series.Learner lastTarget() {
    double[] last = {0};
    return (x, y) -> {
      double error = y - last[0];
      last[0] = y;
      return error;
    };
  }

  private static Series.Learner rls(int n, double forgetting) {
    double[] weights = new double[n];
    double[] px = new double[n];
    double[][] p = new double[n][n];
    for (int i = 0; i < n; i++) {
      p[i][i] = 1000;
    }
    double growth = 1 / forgetting;
    return (x, y) -> {
      double error = y - dot(weights, x);
      for (int i = 0; i < n; i++) {
        px[i] = dot(p[i], x);
      }
      double inverse = 1 / (forgetting + dot(px, x));
      for (int i = 0; i < n; i++) {
        weights[i] += px[i] * inverse * error;
        for (int j = 0; j < n; j++) {
          p[i][j] = (p[i][j] - px[i] * px[j] * inverse) * growth;
        }
      }
      return error;
    };
  }

  private static Series.Learner nlms(int n, double mu) {
    double[] weights = new double[n];
    return (x, y) -> {
      double error = y - dot(weights, x);
      double step = mu * error / (1e-9 + dot(x, x));
      for (int i = 0; i < n; i++) {
        weights[i] += step * x[i];
      }
      return error;
    };
  }

  static double dot(double[] a, double[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += a[i] * b[i];
    }
    return sum;
  }
}
