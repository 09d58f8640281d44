package io.gaintrack.internal.auto;

import static org.assertj.core.api.Assertions.assertThat;

import io.gaintrack.Algorithm;
import io.gaintrack.experiment.Outcome;
import io.gaintrack.experiment.Problem;
import io.gaintrack.experiment.Simulation;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.assertj.core.api.SoftAssertions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** The untuned methods against tuned ones. {@link Survey} prints the same on more streams. */
class AccuracyTest {
  private static final int FIRST_SEED = 2200;

  private static double[] rmse(Problem problem, int replications, Algorithm... algorithms) {
    return Simulation.of(problem, List.of(algorithms), replications, 1).run().outcomes().stream()
        .mapToDouble(Outcome::rmse)
        .toArray();
  }

  @Test
  void onThePapersProblemTheyMatchTheBestTunedFilters() {
    double[] rmse =
        rmse(
            Problem.PAPER,
            8,
            Algorithm.autoKalman(),
            Problem.PAPER.kalman(0),
            Algorithm.autoK1(),
            Algorithm.k1(0.001));
    assertThat(rmse[0]).isLessThan(1.03 * rmse[1]);
    assertThat(rmse[2]).isLessThan(1.02 * rmse[3]);
  }

  @Test
  void underSlowDriftTheyStayNearTheNoise() {
    var slow = new Problem(20, 5, 0.01, 1, 30_000, 20_000);
    assertThat(DoubleStream.of(rmse(slow, 4, Algorithm.autoKalman(), Algorithm.autoK1())))
        .allMatch(rmse -> rmse < 1.05);
  }

  @Test
  void autoK1FindsFiveDriftingWeightsAmongThousands() {
    var wide = new Problem(2000, 5, 1, 1, 20_000, 15_000);
    assertThat(rmse(wide, 1, Algorithm.autoK1())[0]).isLessThan(8);
  }

  /**
   * Each bound is about 3.5 standard errors above the family's mean over 128 streams, so it holds
   * on other seeds. The mean over all families varies far less.
   */
  @Test
  void autoKeepsItsLeadOverHindsight() {
    String bounds =
        """
        RETURNS 1.012, PRICES 1.02, WEATHER 0.95, LOAD 0.975, PLANT 0.995, STEADY 1.01,
        DRIFTING 1.03, REGIMES 1.02, DORMANT 1.05, SENSOR 1.005, SALES 0.975, ECONOMY 0.81,
        RIVER 1.08, ECHO 1.045, LATENCY 0.99, OUTAGES 1.33, PRECISE 1.05, GLITCHES 1.13,
        BARE 1.065, GROWTH 1.08, SETPOINTS 0.965, SPIKES 0.97""";
    var softly = new SoftAssertions();
    var means = DoubleStream.builder();
    for (String entry : bounds.split(",\\s", -1)) {
      String[] words = entry.split(" ", -1);
      double mean = meanRatio(Family.valueOf(words[0]));
      softly.assertThat(mean).as(words[0]).isLessThan(Double.parseDouble(words[1]));
      means.add(mean);
    }
    softly.assertThat(Survey.geometricMean(means.build().toArray())).as("all").isLessThan(0.94);
    softly.assertAll();
  }

  /** Each bound is about 3.5 standard deviations above the mean over ten sets of seeds. */
  @ParameterizedTest
  @CsvSource({
    "NEAR_EXACT, 0.285",
    "NOISY, 1.009",
    "DRIFTING, 0.961",
    "SWINGING, 0.502",
    "COLOURED_NOISE, 0.821"
  })
  void autoHoldsItsScoreOnStreamsOfAFixedKind(Benchmark benchmark, double bound) {
    assertThat(benchmark.ratio(FIRST_SEED)).isLessThan(bound);
  }

  /** Ratios are clamped, or one stream would decide the mean. */
  private static double meanRatio(Family family) {
    return Survey.geometricMean(
        IntStream.range(FIRST_SEED, FIRST_SEED + 16)
            .mapToDouble(
                seed ->
                    Math.clamp(Survey.ratioButForFirstLeaps(family.generate(seed, 800)), 0.5, 1.5))
            .toArray());
  }

  @ParameterizedTest
  @EnumSource
  void wideAutoKeepsUpWithTunedNlms(WideFamily family) {
    assertThat(Survey.ratio(family.generate(1000, 1500, 600))).isLessThan(1.05);
  }

  @Test
  void autoLearnsADailyCycleThatNoInputExplains() {
    var s = new Signals(1, 3000);
    double[] shape = new Signals(2, 24).white();
    var series = Series.of("cycle", s.column(t -> shape[t % 24] + 0.1 * s.normal()), s.white());
    // Repeating yesterday's value would score 0.14, and anything blind to the cycle about 1.
    double[] errors = series.errors(Algorithm.auto());
    assertThat(Math.sqrt(Arrays.stream(errors, 500, 3000).map(e -> e * e).sum() / 2500))
        .isLessThan(0.2);
  }
}
