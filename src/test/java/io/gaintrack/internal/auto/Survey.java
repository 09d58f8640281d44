package io.gaintrack.internal.auto;

import io.gaintrack.Algorithm;
import java.util.Arrays;
import java.util.Locale;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Prints auto's RMSE over that of the best baseline in hindsight, for docs/accuracy.md. */
final class Survey {
  /** No constant was chosen on a seed from here on. */
  private static final int FIRST_SEED = 3000;

  private static final int[] LENGTHS = {300, 600, 1000, 3000, 10_000};

  private Survey() {}

  static double ratio(Series series) {
    return series.rmse(Algorithm.auto()) / Baselines.best(series);
  }

  static DoubleStream ratios(Family family, int firstSeed, int count) {
    return IntStream.range(0, count)
        .mapToDouble(i -> ratio(family.generate(firstSeed + i, LENGTHS[i % LENGTHS.length])));
  }

  static double geometricMean(double[] ratios) {
    return Math.exp(Arrays.stream(ratios).map(Math::log).average().orElseThrow());
  }

  public static void main(String[] args) {
    for (Family family : Family.values()) {
      print(family + (family.heldOut ? " (held out)" : ""), ratios(family, FIRST_SEED, 20));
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
