package io.gaintrack.internal.auto;

import java.util.Arrays;
import java.util.function.BiFunction;

/** Kinds of simulated stream with more inputs than a bank of Kalman filters can take. */
// The ordinal is part of the seed: add new families at the end.
@SuppressWarnings({"ImmutableEnumChecker", "EnumOrdinal"})
enum WideFamily {
  WORDS(WideFamily::words),
  CATEGORIES(WideFamily::categories),
  INDEPENDENT(WideFamily::independent),
  SPECTRA(WideFamily::spectra),
  MARKET(WideFamily::market),
  HALL(WideFamily::hall);

  private final BiFunction<Signals, Integer, Series> recipe;

  WideFamily(BiFunction<Signals, Integer, Series> recipe) {
    this.recipe = recipe;
  }

  Series generate(int seed, int length, int inputs) {
    return recipe.apply(new Signals(1000L * seed + ordinal() + 501, length), inputs);
  }

  /** Counts of words whose frequencies follow Zipf's law. */
  private static Series words(Signals s, int n) {
    double[][] counts = new double[n][s.length];
    double perRow = s.logUniform(5, 60);
    for (int t = 0; t < s.length; t++) {
      for (int word = 0; word < perRow; word++) {
        counts[(int) s.logUniform(1, n + 1) - 1][t]++;
      }
    }
    return respond("words", s, counts);
  }

  /** A few categorical fields, each with one column for each of its values. */
  private static Series categories(Signals s, int n) {
    double[][] flags = new double[n][s.length];
    int fields = s.random.nextInt(2, 12);
    for (int t = 0; t < s.length; t++) {
      for (int field = 0; field < fields; field++) {
        flags[field * (n / fields) + s.random.nextInt(n / fields)][t] = 1;
      }
    }
    return respond("categories", s, flags);
  }

  private static Series independent(Signals s, int n) {
    return respond("independent", s, Family.several(n, i -> s.white()));
  }

  /** Positive channels that a few absorbing substances move together. */
  private static Series spectra(Signals s, int n) {
    double[][] amounts = Family.several(4, i -> s.smooth(s.chance(0.5) ? 0 : 0.95));
    double noise = s.logUniform(0.01, 0.3);
    double[][] channels =
        Family.several(
            n,
            i ->
                s.column(
                    t -> {
                      double sum = 8 + noise * s.normal();
                      for (int k = 0; k < amounts.length; k++) {
                        sum += amounts[k][t] * Math.exp(-Math.pow(5.0 * i / n - k - 1, 2));
                      }
                      return sum;
                    }));
    return Series.of("spectra", s.column(t -> 10 + amounts[1][t] + 0.1 * s.normal()), channels);
  }

  /** One price against many, each in its own unit. */
  private static Series market(Signals s, int n) {
    double[] market = s.walk(0, 1);
    double[][] prices =
        Family.several(
            n + 1,
            i -> {
              double[] own = s.walk(0, 1);
              double start = s.logUniform(5, 3000);
              return s.column(t -> start * Math.exp(0.005 * (market[t] + own[t])));
            });
    return Series.of("market", prices[n], Arrays.copyOf(prices, n));
  }

  /** The long echo of a coloured signal. */
  private static Series hall(Signals s, int n) {
    double[] voice = s.smooth(s.random.nextDouble(0.9));
    double[][] taps = Family.several(n, i -> s.column(t -> t < i ? 0 : voice[t - i]));
    double decay = s.logUniform(2, 30) / n;
    double[][] path = Family.several(n, i -> s.walk(s.normal() * Math.exp(-decay * i), 0));
    double noise = s.logUniform(0.05, 3);
    return Series.of("hall", s.combine(path, taps, t -> noise * s.normal()), taps);
  }

  /** A target in which a few or all of the columns matter, about a level that may wander. */
  private static Series respond(String name, Signals s, double[][] columns) {
    double share = s.chance(0.5) ? 0.03 : 1;
    double step = s.chance(0.6) ? 0 : 0.02;
    double[][] weights =
        Family.several(
            columns.length, i -> s.chance(share) ? s.walk(s.normal(), step) : new double[s.length]);
    double[] level = s.walk(s.chance(0.5) ? 0 : 100, s.chance(0.7) ? 0 : 0.3);
    double noise = s.logUniform(0.1, 3);
    return Series.of(
        name, s.combine(weights, columns, t -> level[t] + noise * s.heavy(5)), columns);
  }
}
