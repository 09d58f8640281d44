package io.gaintrack.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.gaintrack.Algorithm;
import io.gaintrack.Estimator;
import io.gaintrack.track.Forecast;
import io.gaintrack.track.Tracker;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.management.ObjectName;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.streaming.StreamingQuery;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class KeyedStreamTest {
  private static final String STORE = "spark.sql.streaming.stateStore.providerClass";

  @TempDir Path directory;

  private String path(String name) {
    return directory.resolve(name).toString();
  }

  private void send(List<Row> rows) {
    Readings.dataset(rows).coalesce(1).write().mode("append").parquet(path("in"));
  }

  private StreamingQuery start(KeyedTracker tracker) throws Exception {
    return tracker
        .track(Sessions.local().readStream().schema(Readings.SCHEMA).parquet(path("in")))
        .writeStream()
        .option("checkpointLocation", path("checkpoint"))
        .start(path("out"));
  }

  /** Starts a query, lets it take in the rows as one micro-batch, and stops it. */
  private void runOn(KeyedTracker tracker, List<Row> rows) throws Exception {
    send(rows);
    StreamingQuery query = start(tracker);
    query.processAllAvailable();
    query.stop();
  }

  private Dataset<Row> results() {
    return Sessions.local().read().parquet(path("out"));
  }

  @AfterEach
  void stopQueries() throws Exception {
    for (StreamingQuery query : Sessions.local().streams().active()) {
      query.stop();
    }
    Sessions.local().conf().unset(STORE);
  }

  @ParameterizedTest
  @ValueSource(strings = {"HDFSBacked", "RocksDB"})
  void tenThousandKeysEqualLocalEstimatorsAcrossRestarts(String store) throws Exception {
    Sessions.local()
        .conf()
        .set(
            STORE,
            "org.apache.spark.sql.execution.streaming.state." + store + "StateStoreProvider");
    Algorithm algorithm =
        store.equals("RocksDB") ? Algorithm.of("auto", Map.of()) : Algorithm.k1(0.01);
    List<Row> all = new ArrayList<>();
    for (int batch = 0; batch < 3; batch++) {
      // Half the keys sit out the middle batch.
      List<Row> rows = Readings.generate(batch == 1 ? 5_000 : 10_000, 2 * batch, 2 * batch + 2);
      runOn(Readings.tracker(algorithm).withWeights(), rows);
      all.addAll(rows);
    }
    Readings.assertEqualToLocal(results(), algorithm, all);
  }

  @Test
  void lagsAndGapsGiveTheBitsOfALocalTrackerAcrossRestarts() throws Exception {
    KeyedTracker keyed = Readings.tracker(Algorithm.auto()).withLags(2).standardized();
    var random = new Random(1);
    List<Row> rows = new ArrayList<>();
    List<Double> expected = new ArrayList<>();
    try (Tracker local =
        Tracker.builder("y", List.of("a", "b")).lags(2).standardize(true).build()) {
      for (int t = 0; t < 120; t++) {
        double a = t % 29 == 0 ? Double.NaN : random.nextGaussian();
        double y = t % 17 == 0 ? Double.NaN : random.nextGaussian();
        rows.add(row(1, t, a, y));
        Forecast forecast = local.update(new double[] {a, 0}, y);
        expected.add(forecast.missing() == null ? forecast.value() : null);
      }
    }
    runOn(keyed, rows.subList(0, 59));
    runOn(keyed, rows.subList(59, 120));

    for (Dataset<Row> tracked : List.of(results(), keyed.track(Readings.dataset(rows)))) {
      assertThat(tracked.orderBy("time").collectAsList())
          .map(row -> row.<Double>getAs("prediction"))
          .isEqualTo(expected);
    }
  }

  @Test
  void lateRowsAndDivergenceAreReportedAndTheQueryGoesOn() throws Exception {
    KeyedTracker halfWay = Readings.tracker(Algorithm.lms(1.5)).withoutIntercept();
    runOn(halfWay, List.of(row(1, 10, 1, 8.0), row(1, 99, 1, null), row(3, 1, 1e200, 1e300)));
    runOn(
        halfWay,
        List.of(
            row(1, 11, 1, 0.0),
            row(1, 9, 1, 99.0),
            row(1, 10, 1, 12.0),
            row(2, 1, 1, 2.0),
            row(3, 2, 1, 2.0)));

    assertThat(results().select("key", "time", "prediction", "status").collectAsList())
        .map(row -> row.mkString(" "))
        .containsExactlyInAnyOrder(
            "1 10 0.0 learned",
            "1 99 4.0 predicted",
            "1 9 null late",
            "1 10 4.0 learned",
            "1 11 8.0 learned",
            "2 1 0.0 learned",
            "3 1 null diverged",
            "3 2 0.0 learned");
  }

  @Test
  void aRestartWithOtherSettingsFailsAndLosesNothing() throws Exception {
    Algorithm k1 = Algorithm.k1(0.01);
    List<Row> rows = Readings.generate(1, 0, 2);
    runOn(Readings.tracker(k1).withWeights(), rows);
    List<Row> more = Readings.generate(1, 2, 4);
    send(more);

    KeyedTracker swapped = KeyedTracker.of(k1, "sensor", "t", "y", List.of("b", "a"));
    assertThatThrownBy(() -> start(swapped).processAllAvailable())
        .hasStackTraceContaining("other columns");
    assertThatThrownBy(() -> start(Readings.tracker(Algorithm.k2(0.01))).processAllAvailable())
        .hasStackTraceContaining("the checkpoint holds k1");
    start(Readings.tracker(k1).withWeights()).processAllAvailable();
    rows.addAll(more);
    Readings.assertEqualToLocal(results(), k1, rows);
  }

  @Test
  void offHeapMemoryDoesNotGrowAcrossBatches() throws Exception {
    // A covariance of 400 inputs takes 640 KB, so a single estimator left open would show.
    KeyedTracker wide =
        KeyedTracker.of(Algorithm.kalman(0.1), "sensor", "t", "y", Collections.nCopies(400, "a"));
    send(Readings.generate(6, 0, 1));
    StreamingQuery query = start(wide);
    List<Long> kilobytes = new ArrayList<>();
    for (int batch = 1; batch <= 8; batch++) {
      send(Readings.generate(6, batch, batch + 1));
      query.processAllAvailable();
      kilobytes.add(offHeapKilobytes());
    }

    assertThat(results().where("status = 'learned'").count()).isEqualTo(6 * 9);
    assertThat(kilobytes.getLast() - kilobytes.get(1)).as("%s", kilobytes).isLessThan(600);
    try (Estimator _ = Estimator.create(Algorithm.kalman(0.1), 401)) {
      assertThat(offHeapKilobytes() - kilobytes.getLast()).as("one left open").isGreaterThan(600);
    }
  }

  /** Native memory tracking counts arenas and direct buffers as "Other". */
  private static long offHeapKilobytes() throws Exception {
    Object summary =
        ManagementFactory.getPlatformMBeanServer()
            .invoke(
                new ObjectName("com.sun.management:type=DiagnosticCommand"),
                "vmNativeMemory",
                new Object[] {new String[] {"summary"}},
                new String[] {String[].class.getName()});
    Matcher other = Pattern.compile("Other \\(reserved=(\\d+)KB").matcher((String) summary);
    assertThat(other.find()).as("%s", summary).isTrue();
    return Long.parseLong(other.group(1));
  }

  private static Row row(int key, long time, double a, Double y) {
    return RowFactory.create(key, time, a, 0.0, y);
  }
}
