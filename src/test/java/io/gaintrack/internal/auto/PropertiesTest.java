package io.gaintrack.internal.auto;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.gaintrack.Algorithm;
import io.gaintrack.Estimator;
import io.gaintrack.Interval;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What every tuning-free method promises, whatever the stream. */
class PropertiesTest {
  private static Algorithm named(String name) {
    return Algorithm.of(name, Map.of());
  }

  static Stream<Arguments> cases() {
    return Stream.concat(
        Stream.of("auto", "auto-kalman", "auto-k1")
            .flatMap(
                name ->
                    Stream.of(Family.LOAD, Family.OUTAGES, Family.DORMANT, Family.PLANT)
                        .map(family -> Arguments.of(name, family.generate(3, 400)))),
        Stream.of(Arguments.of("auto", WideFamily.WORDS.generate(1, 400, 520))));
  }

  @ParameterizedTest(name = "{0} {index}")
  @MethodSource("cases")
  void noPredictionSeesItsOwnOrALaterTarget(String name, Series series) {
    double[] errors = series.errors(named(name));
    for (int cut : new int[] {0, 1, 7, 60, series.length() - 1}) {
      double[] changed = series.targets().clone();
      Arrays.setAll(changed, t -> t < cut ? changed[t] : 1000 - 3 * changed[t]);
      var other = new Series("changed", series.rows(), changed);
      try (var filter = Estimator.create(named(name), series.width())) {
        assertThat(other.errors(filter::update, 0, cut)).isEqualTo(Arrays.copyOf(errors, cut));
        double prediction = filter.predict(series.rows()[cut]);
        assertThat(errors[cut]).isEqualTo(series.targets()[cut] - prediction);
        assertThat(filter.update(series.rows()[cut], changed[cut]))
            .isEqualTo(changed[cut] - prediction);
      }
    }
  }

  @ParameterizedTest(name = "{0} {index}")
  @MethodSource("cases")
  void askingQuestionsChangesNothing(String name, Series series) {
    try (var filter = Estimator.create(named(name), series.width())) {
      Series.Learner curious =
          (x, y) -> {
            filter.interval(series.rows()[17]);
            filter.gains();
            return filter.update(x, y);
          };
      assertThat(series.errors(curious, 0, series.length())).isEqualTo(series.errors(named(name)));
    }
  }

  @ParameterizedTest(name = "{0} {index}")
  @MethodSource("cases")
  void unitsDoNotMatter(String name, Series series) {
    double rmse = series.rmse(named(name));
    for (double factor : new double[] {1e-6, 1e6}) {
      double[] targets = Arrays.stream(series.targets()).map(y -> y * factor).toArray();
      assertThat(new Series("scaled", series.rows(), targets).rmse(named(name)) / factor)
          .as("the target times %s", factor)
          .isCloseTo(rmse, withinPercentage(0.01));
      for (int column : new int[] {0, 1, series.width() - 1}) {
        double[][] rows = Family.several(series.length(), t -> series.rows()[t].clone());
        Arrays.stream(rows).forEach(row -> row[column] *= factor);
        assertThat(new Series("scaled", rows, series.targets()).rmse(named(name)))
            .as("column %d times %s", column, factor)
            .isCloseTo(rmse, withinPercentage(0.01));
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"auto", "auto-kalman", "auto-k1"})
  void intervalsCoverNinetyFivePercent(String name) {
    for (Family family : Family.values()) {
      if (family != Family.BROAD) {
        assertThat(coverage(name, family.generate(2, 2500))).as("%s", family).isBetween(0.93, 0.97);
      }
    }
    if (name.equals("auto")) {
      assertThat(coverage(name, WideFamily.HALL.generate(2, 1500, 520))).isBetween(0.93, 0.97);
    }
  }

  private static double coverage(String name, Series series) {
    try (var filter = Estimator.create(named(name), series.width())) {
      series.errors(filter::update, 0, Series.UNSCORED);
      Series.Learner hit =
          (x, y) -> {
            Interval interval = filter.interval(x).orElseThrow();
            filter.update(x, y);
            return y >= interval.lower() && y <= interval.upper() ? 1 : 0;
          };
      return Arrays.stream(series.errors(hit, Series.UNSCORED, series.length()))
          .average()
          .orElseThrow();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"auto", "auto-kalman", "auto-k1"})
  void reportsWeightsInTheUsersUnitsAndWhichOfThemDrift(String name) {
    var s = new Signals(6, 3000);
    double[][] columns = {
      s.column(t -> 1e3 * s.normal()), s.column(t -> 1e-3 * s.normal()), s.white()
    };
    double[][] weights = {s.walk(0.002, 0), s.walk(-500, 0), s.walk(1, 0.05)};
    var series =
        Series.of("units", s.combine(weights, columns, t -> 4 + 0.3 * s.normal()), columns);
    try (var filter = Estimator.create(named(name), 4)) {
      series.rmse(filter::update);
      double[] found = filter.weights();
      assertThat(found[0]).isCloseTo(0.002, withinPercentage(3));
      assertThat(found[1]).isCloseTo(-500, withinPercentage(10));
      assertThat(found[2]).isCloseTo(weights[2][2999], within(0.4));
      assertThat(found[3]).isCloseTo(4, withinPercentage(3));
      assertThat(filter.drifting().orElseThrow()).containsExactly(false, false, true, false);
      double[] x = series.rows()[5];
      assertThat(filter.predict(x)).isCloseTo(Baselines.dot(found, x), within(1e-12));
    }
  }
}
