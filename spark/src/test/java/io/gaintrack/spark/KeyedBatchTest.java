package io.gaintrack.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.gaintrack.Algorithm;
import io.gaintrack.Backend;
import io.gaintrack.Precision;
import io.gaintrack.track.Forecast;
import io.gaintrack.track.Tracker;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class KeyedBatchTest {
  /** The gain is μx / (1 + n), so with x = 1 each step moves the weight half way to the target. */
  private static final KeyedTracker HALF_WAY =
      KeyedTracker.of(Algorithm.lms(1), "k", "t", "y", List.of("x")).withoutIntercept();

  private static Dataset<Row> table(String values) {
    return Sessions.local().sql("SELECT * FROM VALUES " + values + " AS v(k, t, x, y)");
  }

  private static List<String> lines(Dataset<Row> results, String... columns) {
    return results.selectExpr(columns).collectAsList().stream().map(r -> r.mkString(" ")).toList();
  }

  @Test
  void tenThousandKeysEqualLocalEstimators() {
    Algorithm k1 = Algorithm.k1(0.01);
    List<Row> rows = Readings.generate(10_000, -3, 5);
    Readings.assertEqualToLocal(
        Readings.tracker(k1).withWeights().track(Readings.dataset(rows)), k1, rows);
  }

  @Test
  void noAlgorithmCarriesAnythingOverFromTheKeyBefore() {
    List<Row> rows = Readings.generate(12, 0, 150);
    for (String name : Algorithm.names()) {
      Algorithm algorithm = Algorithm.of(name, Map.of());
      Readings.assertEqualToLocal(
          Readings.tracker(algorithm).withWeights().track(Readings.dataset(rows)), algorithm, rows);
    }
  }

  @Test
  void theEverydayJobsGiveTheBitsOfALocalTracker() {
    var random = new Random(1);
    List<Row> rows = new ArrayList<>();
    List<Double> expected = new ArrayList<>();
    try (Tracker local =
        Tracker.builder("y", List.of("x"))
            .lags(1)
            .horizon(3)
            .known(List.of("day"))
            .categories(List.of("day"))
            .levels(4)
            .fill(true)
            .build()) {
      for (int t = 0; t < 80; t++) {
        double x = t % 11 == 5 ? Double.NaN : random.nextGaussian();
        double y = t % 7 + random.nextGaussian();
        double weight = t % 13 == 0 ? 0 : 1;
        rows.add(RowFactory.create("k", t, x, t % 7, weight, y));
        Forecast forecast = local.update(new double[] {x}, List.of("" + t % 7), y, weight);
        expected.add(forecast.missing() == null ? forecast.value() : null);
      }
    }
    var schema = StructType.fromDDL("k STRING, t INT, x DOUBLE, day INT, w DOUBLE, y DOUBLE");
    Dataset<Row> tracked =
        KeyedTracker.of(Algorithm.auto(), "k", "t", "y", List.of("x"))
            .withLags(1)
            .withHorizon(3, List.of("day"))
            .withCategories(List.of("day"), 4)
            .filled()
            .withRowWeight("w")
            .track(Sessions.local().createDataFrame(rows, schema));

    assertThat(tracked.orderBy("time").collectAsList())
        .map(row -> row.<Double>getAs("prediction"))
        .isEqualTo(expected);
  }

  @Test
  void badRowsAreNamedAndLeaveTheEstimatorAlone() {
    Dataset<Row> rows =
        table(
            """
            ('a', 1, '1', '8'), ('a', 2, 'oops', '99'), ('a', 3, NULL, '99'), ('a', 4, 'inf', '99'),
            ('a', 5, '1', NULL), ('a', 6, '1', '-inf'), ('a', NULL, '1', '99'), (NULL, 7, '1', '99'),
            ('a', 8, '1', '8')""");

    assertThat(lines(HALF_WAY.track(rows), "time", "prediction", "status", "message"))
        .containsExactlyInAnyOrder(
            "1 0.0 learned null",
            "2 null skipped 'x' is missing or not a number",
            "3 null skipped 'x' is missing or not a number",
            "4 null skipped 'x' is infinite",
            "5 4.0 predicted 'y' is missing or not a number",
            "6 null skipped 'y' is infinite",
            "null null skipped 't' is missing, or is neither a number nor an ISO 8601 time",
            "7 null skipped 'k' is missing",
            "8 4.0 learned null");
  }

  @Test
  void aKeyThatDivergesStartsAfreshAndDisturbsNoOther() {
    Dataset<Row> rows =
        table(
            """
            (1, 1, 1d, 8d), (1, 2, 1e200d, 1e300d), (1, 3, 1d, 2d), (1, 4, 1d, 2d),
            (2, 1, 1d, 8d), (2, 2, 1d, 8d)""");

    assertThat(lines(HALF_WAY.track(rows), "key", "time", "prediction", "status"))
        .containsExactlyInAnyOrder(
            "1 1 0.0 learned",
            "1 2 null diverged",
            "1 3 0.0 learned",
            "1 4 1.0 learned",
            "2 1 0.0 learned",
            "2 2 4.0 learned");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          TIMESTAMP'2026-01-01 00:00:00.000001'     | TIMESTAMP'2026-01-01 00:00:00.000002'
          TIMESTAMP_NTZ'1969-01-01 00:00:00.000001' | TIMESTAMP_NTZ'1969-01-01 00:00:00.000002'
          DATE'1999-12-31'                          | DATE'2000-01-01'
          -0.5d                                     | -0.25d
          1.00000000000000000001BD                  | 1.00000000000000000002BD
          '9.5'                                     | '10'
          '1700000000000000001'                     | '1700000000000000002'
          '2026-01-01T12:00:00+05:00'               | '2026-01-01T08:00:00Z'
          """)
  void everyKindOfTimeOrdersTheRows(String earlier, String later) {
    Dataset<Row> rows = table("(1, " + later + ", 1, 2), (1, " + earlier + ", 1, 8)");
    assertThat(lines(HALF_WAY.track(rows), "target", "prediction"))
        .containsExactlyInAnyOrder("8.0 0.0", "2.0 4.0");
  }

  @Test
  void rowsOfEqualTimeDoNotDependOnTheirArrival() {
    for (String values : List.of("(1, 1, 1, 8), (1, 1, 2, 2)", "(1, 1, 2, 2), (1, 1, 1, 8)")) {
      assertThat(lines(HALF_WAY.track(table(values)), "target", "prediction"))
          .containsExactlyInAnyOrder("8.0 0.0", "2.0 8.0");
    }
  }

  @Test
  void takesAwkwardNamesACompoundKeyAndFloat32() {
    Dataset<Row> rows =
        table(
                "(struct(1, 'a'), 1, 1, 0.1d), (struct(1, 'b'), 2, 1, 0.1d), (struct(1, 'a'), 3, 1, 0)")
            .toDF("time", "key", "PT08.S1(CO)", "a`b");
    KeyedTracker tracker =
        KeyedTracker.of(Algorithm.lms(1), "time", "KEY", "a`b", List.of("PT08.S1(CO)"))
            .on(Backend.SCALAR, Precision.FLOAT)
            .withoutIntercept();

    assertThat(lines(tracker.track(rows), "time", "prediction"))
        .containsExactlyInAnyOrder("1 0.0", "2 0.0", "3 " + (double) 0.05f);
  }

  @Test
  void mistakesAreRefusedBeforeAnyTaskRuns() {
    Dataset<Row> rows = table("(1, 1, 1, 1)");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> HALF_WAY.track(rows.drop("x")))
        .withMessage("expected one column named 'x' among k, t, y");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> HALF_WAY.track(table("(1, 1, array(1), 1)")))
        .withMessageContaining("'x' is of type array<int>");
    assertThatIllegalArgumentException()
        .isThrownBy(
            () -> KeyedTracker.of(Algorithm.lms(1), "k", "t", "y", List.of("Y")).track(rows))
        .withMessageContaining("cannot also be a feature");
    assertThatIllegalArgumentException()
        .isThrownBy(
            () ->
                KeyedTracker.of(Algorithm.kalman(1, 2, 3), "k", "t", "y", List.of("x")).track(rows))
        .withMessageContaining("drift");
  }
}
