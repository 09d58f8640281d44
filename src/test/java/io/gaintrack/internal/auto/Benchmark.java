package io.gaintrack.internal.auto;

import static io.gaintrack.internal.auto.Family.several;

import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Streams of which a seed changes only the draws, and no size, noise level or time constant. Their
 * scores vary little between seeds, so a loss of a few percent shows.
 */
@SuppressWarnings("ImmutableEnumChecker")
enum Benchmark {
  NEAR_EXACT(s -> linear(s, 12, 0, 1e-7)),
  NOISY(s -> linear(s, 12, 0, 10)),
  DRIFTING(s -> linear(s, 6, 0.05, 0.3)),
  SWINGING(Benchmark::swinging),
  COLOURED_NOISE(Benchmark::colouredNoise);

  private final Function<Signals, Series> recipe;

  Benchmark(Function<Signals, Series> recipe) {
    this.recipe = recipe;
  }

  /** The mean {@link Survey#ratio} of ten streams. */
  double ratio(int firstSeed) {
    return Survey.geometricMean(
        IntStream.range(firstSeed, firstSeed + 10)
            .mapToDouble(seed -> Survey.ratio(recipe.apply(new Signals(seed, 800))))
            .toArray());
  }

  private static Series linear(Signals s, int inputs, double drift, double noise) {
    double[][] columns = several(inputs, i -> s.smooth(0.7));
    double[][] weights = several(inputs, i -> s.walk(i % 2, i < 2 ? drift : 0));
    return Series.of("linear", s.combine(weights, columns, t -> noise * s.normal()), columns);
  }

  private static Series swinging(Signals s) {
    double[] factor = s.white();
    double[][] columns = several(4, i -> s.column(t -> factor[t] + 0.3 * s.normal()));
    double[][] weights = several(4, i -> s.wave(200 + 50 * i));
    return Series.of("swinging", s.combine(weights, columns, t -> 0.05 * s.normal()), columns);
  }

  private static Series colouredNoise(Signals s) {
    double[] input = s.white();
    double[] noise = s.smooth(0.8);
    return Series.of("coloured", s.column(t -> input[t] + noise[t]), input);
  }
}
