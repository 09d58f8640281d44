package io.gaintrack.internal.auto;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.gaintrack.Algorithm;
import io.gaintrack.Estimator;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Inputs that have broken other online estimators, fed to auto. */
class HardInputsTest {
  private static final double NOISE = 0.1;

  private final Signals s = new Signals(1, 1200);
  private final double[] a = s.white();
  private final double[] b = s.white();
  private final double[] noise = s.column(t -> NOISE * s.normal());
  private final double[] y = s.column(t -> a[t] + 2 * b[t] + 1 + noise[t]);

  private static byte[] state(Estimator filter) throws IOException {
    var bytes = new ByteArrayOutputStream();
    filter.writeTo(bytes);
    return bytes.toByteArray();
  }

  private static Estimator reloaded(Estimator filter) throws IOException {
    return Estimator.readFrom(new ByteArrayInputStream(state(filter)));
  }

  private static double rms(double[] errors, int from, int to) {
    return Math.sqrt(Arrays.stream(errors, from, to).map(e -> e * e).average().orElseThrow());
  }

  private static double[] weightsAfter(Series series) {
    try (var filter = Estimator.create(Algorithm.auto(), series.width())) {
      series.rmse(filter::update);
      return filter.weights();
    }
  }

  @ParameterizedTest
  @CsvSource({"0, 200000", "100, 40000"})
  void learnsSoonAfterALongSilence(int rowsBefore, int silence) throws IOException {
    try (var filter = Estimator.create(Algorithm.auto(), 2)) {
      Series.of("before", y, a).errors(filter::update, 0, rowsBefore);
      double[] silent = {0, 1};
      for (int t = 0; t < silence; t++) {
        filter.update(silent, 0);
      }
      try (var resumed = reloaded(filter)) {
        Series.of("after", s.column(t -> 2 * a[t]), a).errors(resumed::update, 0, 20);
        assertThat(resumed.weights()).containsExactly(new double[] {2, 0}, within(0.01));
      }
    }
  }

  /** Errors then shrink until their squares underflow. */
  @Test
  void survivesATargetThatFallsToZeroForGood() throws IOException {
    try (var filter = Estimator.create(Algorithm.auto(), 3)) {
      var series = Series.of("live", y, a, b);
      series.errors(filter::update, 0, 100);
      for (int t = 0; t < 30_000; t++) {
        filter.update(series.rows()[t % 1200], 0);
      }
      try (var resumed = reloaded(filter)) {
        assertThat(series.rmse(resumed::update)).isLessThan(1.1 * NOISE);
      }
    }
  }

  @Test
  void aColumnThatWakesLateIsLearnedFromOneRow() {
    double[] late = s.column(t -> t < 600 ? 0 : 1);
    double[] errors =
        Series.of("late", s.column(t -> y[t] + 3 * late[t]), a, b, late).errors(Algorithm.auto());
    assertThat(errors[600]).isCloseTo(3, within(5 * NOISE));
    assertThat(rms(errors, 601, 610)).isLessThan(2 * NOISE);
  }

  @Test
  void aUnixTimeIsAsGoodAsACentredOne() {
    double[] target = s.column(t -> y[t] + 0.01 * t);
    double centred =
        Series.of("centred", target, s.column(t -> t - 600), a, b).rmse(Algorithm.auto());
    assertThat(Series.of("raw", target, s.column(t -> 1.7e9 + t), a, b).rmse(Algorithm.auto()))
        .isCloseTo(centred, withinPercentage(0.01))
        .isLessThan(1.05 * NOISE);
  }

  @Test
  void equalColumnsShareTheirWeight() {
    var series = Series.of("equal", y, a, b, b);
    assertThat(series.rmse(Algorithm.auto())).isLessThan(1.05 * NOISE);
    assertThat(weightsAfter(series)).containsExactly(new double[] {1, 1, 1, 1}, within(0.03));
  }

  @Test
  void rowsThatAreAllMultiplesOfOneVector() {
    double[][] rows = Family.several(s.length, t -> new double[] {a[t], 2 * a[t], -3 * a[t]});
    var series = new Series("multiples", rows, s.column(t -> 6 * a[t] + noise[t]));
    assertThat(series.rmse(Algorithm.auto())).isLessThan(1.05 * NOISE);
    assertThat(weightsAfter(series)).containsExactly(new double[] {2, 1, -2 / 3.0}, within(0.03));
  }

  @ParameterizedTest
  @CsvSource({"0, 1, 2", "0, 2, 1", "1, 0, 2", "1, 2, 0", "2, 0, 1", "2, 1, 0"})
  void aConstantStartGivesTheTrueWeightsInAnyColumnOrder(int first, int second, int ones) {
    double[][] rows = new double[300][3];
    double[] targets = new double[rows.length];
    for (int t = 0; t < rows.length; t++) {
      rows[t][first] = a[Math.max(t, 5)];
      rows[t][second] = t < 100 ? 1 : b[t];
      rows[t][ones] = 1;
      targets[t] = 3 * rows[t][first] - 2 * rows[t][second] + 7;
    }
    double[] weights = weightsAfter(new Series("constant", rows, targets));
    assertThat(new double[] {weights[first], weights[second], weights[ones]})
        .containsExactly(new double[] {3, -2, 7}, within(1e-6));
  }

  @ParameterizedTest
  @CsvSource({"0, 1e30", "1, 1e30", "3, 1e30", "500, 1e30", "3, 99999", "500, 99999"})
  void recoversFromOneAbsurdInputOrTarget(int row, double value) {
    double[] input = s.column(t -> t == row ? value : a[t]);
    double[] target = s.column(t -> t == row ? value : y[t]);
    for (Series series : new Series[] {Series.of("x", y, input, b), Series.of("y", target, a, b)}) {
      assertThat(rms(series.errors(Algorithm.auto()), row + 50, row + 250))
          .as(series.name())
          .isLessThan(1.3 * NOISE);
    }
  }

  /** The least-squares weight of pure noise on x has a standard error of 1/(10⁻⁹·√T). */
  @Test
  void aTinyInputUnderNoiseKeepsItsWeightWithinItsStandardError() {
    var series = Series.of("tiny", b, s.column(t -> 1e-9 * a[t]));
    assertThat(series.rmse(Algorithm.auto())).isLessThan(1.05);
    assertThat(weightsAfter(series)[0]).isCloseTo(0, within(4 / (1e-9 * Math.sqrt(s.length))));
  }

  @Test
  void aSecondShutdownIsForeseen() {
    double[] running = s.column(t -> t % 500 >= 100 && t % 500 < 110 ? 0 : 1);
    // The weight drifts, so between shutdowns the blend favours filters that forget them.
    double[] weight = s.walk(2, 0.02);
    double[] feed = s.column(t -> running[t] * (100 + a[t]));
    double[] output = s.column(t -> running[t] * (500 + weight[t] * a[t] + noise[t]));
    double[] errors = Series.of("shutdowns", output, feed).errors(Algorithm.auto());
    assertThat(Math.abs(errors[100])).isGreaterThan(200);
    assertThat(new double[] {errors[600], errors[1100]})
        .containsExactly(new double[2], within(25.0));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 11, 150})
  void savingChangesNoBit(int rows) throws IOException {
    Series series = Family.OUTAGES.generate(3, 400);
    double[] expected = series.errors(Algorithm.auto());
    try (var filter = Estimator.create(Algorithm.auto(), series.width())) {
      series.errors(filter::update, 0, rows);
      try (var resumed = reloaded(filter)) {
        assertThat(series.errors(resumed::update, rows, series.length()))
            .isEqualTo(Arrays.copyOfRange(expected, rows, series.length()));
      }
    }
  }

  @Test
  void aBadRowIsRefusedAndLeavesNoTrace() throws IOException {
    try (var filter = Estimator.create(Algorithm.auto(), 2)) {
      Series.of("good", y, a).errors(filter::update, 0, 30);
      byte[] before = state(filter);
      assertThatIllegalArgumentException()
          .isThrownBy(() -> filter.update(new double[] {Double.NaN, 1}, 1))
          .withMessageContaining("NaN");
      assertThatIllegalArgumentException()
          .isThrownBy(() -> filter.update(new double[] {1, 1}, Double.POSITIVE_INFINITY))
          .withMessageContaining("Infinity");
      assertThatIllegalArgumentException()
          .isThrownBy(() -> filter.update(new double[3], 1))
          .withMessageContaining("3");
      assertThat(state(filter)).isEqualTo(before);
    }
  }
}
