package io.gaintrack.internal.auto;

import io.gaintrack.Algorithm;
import io.gaintrack.Estimator;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Prints auto's RMSE over that of the best baseline in hindsight, for docs/accuracy.md. */
final class Survey {
  /** Constants were chosen on lower seeds. */
  private static final int FIRST_SEED = 3000;

  private static final int[] LENGTHS = {300, 600, 1000, 3000, 10_000};

  private Survey() {}

  static double ratio(Series series) {
    return ratio(series, new boolean[series.length()]);
  }

  /** On an input's first leap, the best baseline is only the one that guessed right. */
  static double ratioButForFirstLeaps(Series series) {
    return ratio(series, series.firstLeaps());
  }

  private static double ratio(Series series, boolean[] leftOut) {
    try (var filter = Estimator.create(Algorithm.auto(), series.width())) {
      return series.rmse(filter::update, leftOut) / Baselines.best(series, leftOut);
    }
  }

  static double geometricMean(double[] ratios) {
    return Math.exp(Arrays.stream(ratios).map(Math::log).average().orElseThrow());
  }

  public static void main(String[] args) {
    for (Family family : Family.values()) {
      List<Series> streams =
          IntStream.range(0, 20)
              .mapToObj(i -> family.generate(FIRST_SEED + i, LENGTHS[i % LENGTHS.length]))
              .toList();
      String name = family + (family.heldOut ? " (held out)" : "");
      print(name, streams.stream().mapToDouble(Survey::ratioButForFirstLeaps));
      print("  with first leaps", streams.stream().mapToDouble(Survey::ratio));
    }
    for (WideFamily family : WideFamily.values()) {
      print(
          family.toString(),
          IntStream.range(0, 10)
              .mapToDouble(i -> ratio(family.generate(FIRST_SEED + i, 1000 + 500 * i, 1000))));
    }
  }

  private static void print(String name, DoubleStream stream) {
    double[] ratios = stream.sorted().toArray();
    System.out.printf(
        Locale.ROOT,
        "%-20s mean %.3f, worst %.2f, over 1.05: %d of %d%n",
        name,
        geometricMean(ratios),
        ratios[ratios.length - 1],
        Arrays.stream(ratios).filter(ratio -> ratio > 1.05).count(),
        ratios.length);
  }
}
