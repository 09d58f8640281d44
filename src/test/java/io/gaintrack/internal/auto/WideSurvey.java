package io.gaintrack.internal.auto;

import io.gaintrack.Algorithm;
import java.io.IOException;
import java.util.Arrays;
import java.util.Locale;

/** Prints auto's RMSE over that of the exact filter in hindsight, for docs/wide.md. */
final class WideSurvey {
  /** No constant was chosen on a seed from here on. */
  private static final int FIRST_SEED = 3000;

  private static final int SEEDS = 1;
  private static final int ROWS = 1201;

  private WideSurvey() {}

  public static void main(String[] args) throws IOException {
    for (CorrelatedFamily family : CorrelatedFamily.values()) {
      double[] ratios = new double[SEEDS];
      Arrays.setAll(ratios, i -> ratio(family.generate(FIRST_SEED + i, ROWS)));
      print(family + (family.heldOut ? " (held out)" : ""), ratios);
    }
    for (WideStream stream : WideStream.values()) {
      print(stream.toString(), stream.rmse(stream.lags) / stream.exact);
    }
  }

  private static double ratio(Series series) {
    try (var exact = new ExactKalman(series)) {
      return ExactKalman.score(series.errors(Algorithm.auto())) / exact.best();
    }
  }

  private static void print(String name, double... ratios) {
    System.out.printf(Locale.ROOT, "%-20s", name);
    Arrays.stream(ratios).forEach(ratio -> System.out.printf(Locale.ROOT, " %.3f", ratio));
    System.out.println();
  }
}
