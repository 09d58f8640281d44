package io.gaintrack.internal.auto;

import static org.assertj.core.api.Assertions.assertThat;

import io.gaintrack.Algorithm;
import io.gaintrack.Estimator;
import io.gaintrack.Interval;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Inputs that jump far outside all that they have done, among many that do not. */
class WideLeapsTest {
  private static final int ROWS = 600;
  private static final int FIRST = 400;
  private static final int SECOND = 500;
  private static final double LEAP = 300;

  /** y = 2·x₀ + noise, among other inputs of which this share are not zero. */
  private static Series stream(int inputs, double density) {
    var s = new Signals(3, ROWS);
    double[][] columns =
        Family.several(inputs, i -> s.column(_ -> i == 0 || s.chance(density) ? s.normal() : 0));
    return Series.of("leaps", s.column(t -> 5 + 2 * columns[0][t] + 0.1 * s.normal()), columns);
  }

  private static double rmse(double[] errors, int from) {
    return Math.sqrt(Arrays.stream(errors).skip(from).map(e -> e * e).average().orElseThrow());
  }

  @ParameterizedTest
  @CsvSource({"520, 1", "520, 0.01", "140, 1"})
  void leapsThatTheTargetIgnoresCostNoMoreThanItsOwnMoves(int inputs, double density) {
    Series series = stream(inputs, density);
    double clean = rmse(series.errors(Algorithm.auto()), SECOND + 1);
    series.rows()[FIRST][0] = LEAP;
    series.rows()[SECOND][0] = LEAP;
    double[] errors = series.errors(Algorithm.auto());
    assertThat(Math.abs(errors[FIRST])).isLessThan(10);
    assertThat(Math.abs(errors[SECOND])).isLessThan(10);
    assertThat(rmse(errors, SECOND + 1)).isLessThan(1.3 * clean);
  }

  @ParameterizedTest
  @CsvSource({"520, 1", "520, 0.01", "140, 1"})
  void aLeapThatTheTargetFollowsIsInTheIntervalAndTheNextIsForeseen(int inputs, double density) {
    Series series = stream(inputs, density);
    for (int t : new int[] {FIRST, SECOND}) {
      series.targets()[t] += 2 * (LEAP - series.rows()[t][0]);
      series.rows()[t][0] = LEAP;
    }
    try (var filter = Estimator.create(Algorithm.auto(), series.width())) {
      series.errors(filter::update, 0, FIRST);
      Interval interval = filter.interval(series.rows()[FIRST]).orElseThrow();
      assertThat(filter.predict(series.rows()[FIRST])).isBetween(-5.0, 15.0);
      assertThat(interval.upper()).isGreaterThan(0.9 * series.targets()[FIRST]);
      double[] errors = series.errors(filter::update, FIRST, ROWS);
      assertThat(Math.abs(errors[SECOND - FIRST])).isLessThan(0.1 * LEAP);
    }
  }

  @ParameterizedTest
  @CsvSource({"520, 1", "520, 0.01", "140, 1"})
  void aSecondOutageIsForeseenFromTheFirst(int inputs, double density) {
    Series series = stream(inputs, density);
    for (int t = 0; t < 20; t++) {
      for (int row : new int[] {FIRST + t, SECOND + t}) {
        series.rows()[row][0] = 999;
        series.targets()[row] = -200;
      }
    }
    assertThat(rmse(series.errors(Algorithm.auto()), FIRST + 1)).isLessThan(3);
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e3, 1e30})
  void aGlitchInTheTargetDoesNoHarmAsItPassesThroughTheLags(double glitch) {
    var s = new Signals(1, 1300);
    double[] day = s.wave(24);
    double[] stray = s.smooth(0.9);
    double[] targets = s.column(t -> 3 * day[t] + stray[t]);
    double clean = rmse(Series.lagged("clean", 520, targets).errors(Algorithm.auto()), 405);
    targets[520 + 400] = glitch;
    double[] errors = Series.lagged("glitch", 520, targets).errors(Algorithm.auto());
    assertThat(Arrays.stream(errors, 401, 405)).allMatch(error -> Math.abs(error) < 10);
    assertThat(rmse(errors, 405)).isLessThan(1.2 * clean);
  }

  @Test
  void aLastingStepInTheTargetIsFollowedWithinAFewRows() {
    var s = new Signals(1, 1100);
    double[] stray = s.smooth(0.9);
    double[] targets = s.column(t -> stray[t] + (t < 520 + 400 ? 0 : 100));
    assertThat(rmse(Series.lagged("step", 520, targets).errors(Algorithm.auto()), 405))
        .isLessThan(3);
  }

  @Test
  void afterNearSilenceNoPredictionIsBeyondTwiceTheLargestTarget() {
    var s = new Signals(1, 1300);
    double[] voice = s.smooth(0.9);
    double[] far = s.column(t -> voice[t] * (t < 1000 ? 1e-5 : 1));
    double[][] taps = Family.several(520, i -> s.column(t -> t < i ? 0 : far[t - i]));
    var series = Series.of("quiet", s.column(t -> 0.5 * taps[7][t] + 0.01 * s.normal()), taps);
    double largest = Arrays.stream(series.targets()).map(Math::abs).max().orElseThrow();
    double[] errors = series.errors(Algorithm.auto());
    for (int t = 0; t < errors.length; t++) {
      assertThat(Math.abs(series.targets()[t] - errors[t])).as("row %d", t).isLessThan(2 * largest);
    }
    assertThat(rmse(errors, 1200)).isLessThan(0.05);
  }

  @Test
  void roundingResidueInAFlagDoesNotSetItsWeight() {
    Series series = stream(520, 1);
    for (int t = 0; t < ROWS; t++) {
      series.rows()[t][1] = t == 20 ? 5.5e-17 : t > 200 && t % 3 == 0 ? 1 : 0;
      series.targets()[t] += 3 * series.rows()[t][1];
    }
    try (var filter = Estimator.create(Algorithm.auto(), series.width())) {
      double[] errors = series.errors(filter::update, 0, ROWS);
      assertThat(Arrays.stream(errors).skip(100).map(Math::abs).max().orElseThrow()).isLessThan(10);
      assertThat(filter.weights()[1]).isBetween(2.8, 3.2);
    }
  }
}
