package io.gaintrack.internal.auto;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.gaintrack.Algorithm;
import io.gaintrack.Estimator;
import io.gaintrack.Interval;
import java.util.Arrays;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Inputs that jump far outside all that they have done. */
class LeapsTest {
  private static final double NOISE = 0.1;
  private static final int ROWS = 1000;

  private static Algorithm named(String name) {
    return Algorithm.of(name, Map.of());
  }

  static Stream<Arguments> methodsAndSeeds() {
    return Stream.of("auto", "auto-kalman", "auto-k1")
        .flatMap(name -> IntStream.range(0, 5).mapToObj(seed -> Arguments.of(name, seed)));
  }

  /** y = response(x) + ½v + noise, where x leaps to these values on rows 400, 600 and 800. */
  private static Series leaping(int seed, DoubleUnaryOperator response, double... leaps) {
    var s = new Signals(seed, ROWS);
    double[] x = s.column(t -> t >= 400 && t % 200 == 0 ? leaps[t / 200 - 2] : s.normal());
    double[] v = s.white();
    return Series.of(
        "leaping",
        s.column(t -> response.applyAsDouble(x[t]) + v[t] / 2 + NOISE * s.normal()),
        x,
        v);
  }

  private static double rms(double[] errors, int from, int to) {
    return Math.sqrt(Arrays.stream(errors, from, to).map(e -> e * e).average().orElseThrow());
  }

  private static double change(Series series, int row) {
    return Math.abs(series.targets()[row] - series.targets()[row - 1]);
  }

  @ParameterizedTest
  @MethodSource("methodsAndSeeds")
  void aTargetThatDoesNotFollowCostsLittleAndTeachesNoFalseSlope(String name, int seed) {
    for (double ceiling : new double[] {0, 5}) {
      Series series = leaping(seed, x -> x > 10 ? ceiling : x, 100, 180, 1000);
      double[] errors = series.errors(named(name));
      for (int row = 400; row < ROWS; row += 200) {
        // The target's usual change is 1.6.
        assertThat(Math.abs(errors[row])).isLessThan(Math.max(change(series, row), ceiling) + 2);
        assertThat(rms(errors, row + 1, row + 100)).isLessThan(1.4 * NOISE);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"auto", "auto-kalman"})
  void laterLeapsExpectTheCeilingThatTheFirstOneShowed(String name) {
    double[] errors = leaping(1, x -> Math.min(x, 8), 100, 180, 1000).errors(named(name));
    assertThat(errors[400]).isGreaterThan(4);
    assertThat(new double[] {errors[600], errors[800]}).containsExactly(new double[2], within(2.5));
  }

  @ParameterizedTest
  @MethodSource("methodsAndSeeds")
  void aTargetThatFollowsIsFollowedFromTheSecondLeapOn(String name, int seed) {
    Series series = leaping(seed, x -> x, 100, 300, -200);
    double[] errors = series.errors(named(name));
    assertThat(errors[400]).isCloseTo(change(series, 400), within(5.0));
    assertThat(new double[] {errors[600], errors[800]}).containsExactly(new double[2], within(6.0));
  }

  @ParameterizedTest
  @MethodSource("methodsAndSeeds")
  void theIntervalOfAFirstLeapHoldsBothOutcomes(String name, int seed) {
    Series series = leaping(seed, x -> x, 100, 100, 100);
    try (var filter = Estimator.create(named(name), series.width())) {
      series.errors(filter::update, 0, 400);
      Interval interval = filter.interval(series.rows()[400]).orElseThrow();
      assertThat(interval.lower()).isLessThan(series.targets()[399]);
      assertThat(interval.upper()).isGreaterThan(series.targets()[400]);
    }
  }

  @Test
  void oneInputsLeapEarnsNoTrustForAnother() {
    Series series = leaping(2, x -> x, 100, 100, 100);
    series.rows()[700][1] = 500;
    assertThat(Math.abs(series.errors(Algorithm.auto())[700])).isLessThan(change(series, 700) + 8);
  }

  @Test
  void aLeapTooSlightToTellDoesNotMakeTheNextOneAFirst() {
    var s = new Signals(7, ROWS);
    double[] x = s.column(t -> t == 400 ? 0.1 : t == 600 ? 2 : s.random.nextDouble(-0.02, 0.02));
    double[] y = s.column(t -> x[t] + 0.05 * s.normal());
    assertThat(Math.abs(Series.of("slight", y, x).errors(Algorithm.auto())[600])).isLessThan(1);
  }

  @Test
  void aTargetThatGoesFurtherThanPredictedHasFollowed() {
    var s = new Signals(8, ROWS);
    double[] x = s.column(t -> t == 400 ? 16 : t == 600 ? 60 : s.normal());
    double[] y = s.column(t -> (x[t] > 10 ? 2.2 : 1) * x[t] + s.normal());
    // Repeating the first leap's effect would miss by 97.
    assertThat(Math.abs(Series.of("flood", y, x).errors(Algorithm.auto())[600])).isLessThan(75);
  }

  /** Each lag of the target leaps in turn. */
  @ParameterizedTest
  @ValueSource(strings = {"auto", "auto-kalman"})
  void aLastingShiftOfALaggedTargetCostsOneRow(String name) {
    var s = new Signals(3, ROWS);
    double[] wander = s.smooth(0.9);
    var series = Series.lagged("shift", 3, s.column(t -> wander[t] + (t < 503 ? 0 : 200)));
    double[] errors = series.errors(named(name));
    assertThat(errors[500]).isGreaterThan(190);
    assertThat(rms(errors, 501, 550)).isLessThan(10);
  }

  @ParameterizedTest
  @CsvSource({
    "auto, 5.5e-17",
    "auto, 1e-9",
    "auto, 1e-5",
    "auto-kalman, 5.5e-17",
    "auto-kalman, 1e-9"
  })
  void residuesInASwitchChangeNothing(String name, double residue) {
    for (int period : new int[] {ROWS, 3}) {
      var s = new Signals(4, ROWS);
      double[] a = s.white();
      double[] on = s.column(t -> t >= 200 && t % 4 == 0 ? 1 : 0);
      double[] y = s.column(t -> 2 * a[t] + 3 * on[t] + NOISE * s.normal());
      double[] rounded = s.column(t -> on[t] + (t % period == 120 % period ? residue : 0));
      try (var filter = Estimator.create(named(name), 3)) {
        assertThat(Series.of("residue", y, a, rounded).rmse(filter::update))
            .isLessThan(1.1 * Series.of("clean", y, a, on).rmse(named(name)));
        assertThat(filter.weights()[1]).isCloseTo(3, within(0.1));
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"auto, 1", "auto-kalman, 1", "auto, 140", "auto, 520"})
  void aResidueDoesNotSetTheIntervalOfASwitch(String name, int others) {
    var s = new Signals(4, 201);
    double[] on = s.column(t -> t == 120 ? 5.5e-17 : t == 200 ? 1 : 0);
    double[][] inputs = Family.several(1 + others, i -> i == 0 ? on : s.white());
    double[] y = s.column(t -> 2 * inputs[1][t] + 3 * on[t] + NOISE * s.normal());
    var series = Series.of("residue", y, inputs);
    try (var filter = Estimator.create(named(name), series.width())) {
      series.errors(filter::update, 0, 200);
      Interval interval = filter.interval(series.rows()[200]).orElseThrow();
      assertThat(y[200]).isBetween(interval.lower(), interval.upper());
      assertThat(interval.upper() - interval.lower()).isLessThan(50);
    }
  }

  @ParameterizedTest
  @MethodSource("methodsAndSeeds")
  void afterNearSilenceNoPredictionIsTwiceTheLargestTarget(String name, int seed) {
    for (double hush : new double[] {1e-3, 1e-6, 1e-14}) {
      var s = new Signals(seed, ROWS);
      double[] voice = s.column(t -> s.normal() * (t < 500 ? hush : 0.3));
      double[][] taps = Family.several(8, i -> s.column(t -> t < i ? 0 : voice[t - i]));
      double[][] path = Family.several(8, i -> s.walk(s.normal() / (1 + i), 0));
      var series = Series.of("quiet", s.combine(path, taps, _ -> 1e-3 * s.normal()), taps);
      double[] y = series.targets();
      double[] errors = series.errors(named(name));
      double largest = Arrays.stream(y).map(Math::abs).max().orElseThrow();
      assertThat(IntStream.range(0, ROWS).mapToDouble(t -> Math.abs(y[t] - errors[t])).max())
          .hasValueCloseTo(0.0, within(2 * largest));
      assertThat(rms(errors, 900, ROWS)).isLessThan(0.05 * largest);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"auto", "auto-kalman"})
  void theLevelStaysWhenAConstantColumnFirstMoves(String name) {
    var s = new Signals(5, 300);
    double[] x = s.white();
    double[] setting = s.column(t -> t < 200 ? 2 : 4);
    double[] y = s.column(t -> 500 + 5 * x[t] + 10 * setting[t] + NOISE * s.normal());
    double[] errors = Series.of("switch", y, x, setting).errors(named(name));
    assertThat(rms(errors, 1, 10)).isLessThan(10);
    assertThat(errors[200]).isCloseTo(20, within(1.0));
    assertThat(rms(errors, 202, 300)).isLessThan(2 * NOISE);
  }

  @Test
  void aSensorThatChangesItsUnitForGoodIsLearnedAgain() {
    var s = new Signals(6, ROWS);
    double[] x = s.white();
    double[] y = s.column(t -> x[t] + NOISE * s.normal());
    var series = Series.of("unit", y, s.column(t -> x[t] * (t < 500 ? 1 : 1000)));
    double[] errors = series.errors(Algorithm.auto());
    assertThat(rms(errors, 500, 550)).isLessThan(3);
    assertThat(rms(errors, 600, ROWS)).isLessThan(1.3 * NOISE);
  }
}
