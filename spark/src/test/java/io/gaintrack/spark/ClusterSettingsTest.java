package io.gaintrack.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.gaintrack.Algorithm;
import io.gaintrack.experiment.Problem;
import io.gaintrack.experiment.Simulation;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.apache.spark.SparkEnv;
import org.apache.spark.serializer.KryoSerializer;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.streaming.StreamingQuery;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Both jobs under Kryo, and streams that run for long. */
class ClusterSettingsTest {
  private static final String ZONE = "spark.sql.session.timeZone";

  /** LMS with mu 1 and x = 1 moves the weight half way to the target. */
  private static final KeyedTracker HALF_WAY =
      KeyedTracker.of(Algorithm.lms(1), "k", "t", "y", List.of("x")).withoutIntercept();

  private static SparkSession spark;

  @TempDir Path directory;

  @BeforeAll
  static void startWithKryo() {
    SparkSession.getDefaultSession()
        .foreach(
            shared -> {
              shared.stop();
              return null;
            });
    spark =
        Sessions.on("local[2]")
            .config("spark.serializer", KryoSerializer.class.getName())
            .getOrCreate();
    assertThat(SparkEnv.get().serializer()).isInstanceOf(KryoSerializer.class);
  }

  @AfterAll
  static void stop() {
    spark.stop();
  }

  @Test
  void theSweepGivesTheLocalBits() {
    var problem = new Problem(7, 3, 1, 1, 100, 20);
    var simulation = Simulation.of(problem, List.of(Algorithm.k1(0.004), problem.kalman(0)), 40, 1);
    assertThat(SparkSweep.run(spark, simulation, 3)).isEqualTo(simulation.run());
    assertThat(Printed.by(new SweepJob(), List.of("--steps", "30", "--json")).out())
        .contains("\"rmse\"");
  }

  /** New York's clocks skipped from 02:00 to 03:00 on that day. */
  @ParameterizedTest
  @ValueSource(
      strings = {"t", "cast(t as timestamp_ntz)", "if(y = 16, '2026-03-08T04:10:00+01:00', t)"})
  void aChangeOfTheClocksReordersNothing(String time) {
    spark.conf().set(ZONE, "America/New_York");
    try {
      Dataset<Row> rows =
          spark.sql(
              "select 1 k, "
                  + time
                  + " t, 1 x, y from values ('2026-03-08 03:10:00', 16), ('2026-03-08 02:30:00.5', 8), ('2026-03-08 03:20', 0) as r(t, y)");
      assertThat(HALF_WAY.track(rows).select("target", "prediction").collectAsList())
          .map(row -> row.mkString(" "))
          .containsExactlyInAnyOrder("8.0 0.0", "16.0 4.0", "0.0 10.0");
    } finally {
      spark.conf().set(ZONE, "UTC");
    }
  }

  @Test
  void aTimeInVersion1StateBecomesWallClockTime() {
    ZoneId zone = ZoneId.of("America/New_York");
    var fiveHours = BigDecimal.valueOf(5 * 3600_000_000L);
    assertThat(WallClock.fromVersion1(fiveHours, "1970-01-01 00:10", zone)).isZero();
    for (Object other : List.of("1970-01-01 00:10Z", "1970", 12L)) {
      assertThat(WallClock.fromVersion1(fiveHours, other, zone)).isEqualTo(fiveHours);
    }
  }

  /** The file appears whole, as a stream needs. */
  private void send(String name, String rows, Duration age) throws Exception {
    Path file = Files.writeString(directory.resolve(name), "k,t,x,y\n" + rows);
    Files.setLastModifiedTime(file, FileTime.from(Instant.now().minus(age)));
    Files.move(file, Files.createDirectories(directory.resolve("in")).resolve(name));
  }

  private Printed stream(String... more) {
    List<String> args =
        new ArrayList<>(
            List.of(
                directory + "/in",
                "--out",
                directory + "/out",
                "--checkpoint",
                directory + "/state"));
    args.addAll(
        List.of(
            "--key k --time t --target y --features x --no-intercept --format csv --algorithm lms --mu 1"
                .split(" ")));
    args.addAll(List.of(more));
    return Printed.by(new TrackJob(), args);
  }

  private List<String> results() {
    return spark
        .read()
        .parquet(directory + "/out")
        .select("key", "time", "prediction")
        .collectAsList()
        .stream()
        .map(row -> row.mkString(" "))
        .toList();
  }

  @Test
  @Timeout(300)
  void followTakesNewFilesHoweverOldTheirDates() throws Exception {
    send("a.csv", "a,1,1,8\n", Duration.ZERO);
    CompletableFuture<Printed> job = CompletableFuture.supplyAsync(() -> stream("--follow"));
    while (spark.streams().active().length == 0 && !job.isDone()) {
      Thread.sleep(50);
    }
    StreamingQuery query = spark.streams().active()[0];
    query.processAllAvailable();
    send("b.csv", "a,2,1,8\n", Duration.ofDays(400));
    query.processAllAvailable();
    query.stop();
    assertThat(job.get().out()).containsPattern("learned +2");
    assertThat(results()).containsExactlyInAnyOrder("a 1 0.0", "a 2 4.0");
  }

  @Test
  @Timeout(300)
  void aKeyThatIsSilentPastItsTimeToLiveStartsAfresh() throws Exception {
    List<String> files = List.of("a,1,1,8\nb,1,1,8\n", "b,2,1,8\n", "a,3,1,8\nb,3,1,8\n");
    for (int i = 0; i < files.size(); i++) {
      send(i + ".csv", files.get(i), Duration.ofMinutes(10 - i));
    }
    Printed printed = stream("--ttl", "1ms", "--option", "maxFilesPerTrigger=1");
    assertThat(printed.exitCode()).as(printed.err()).isZero();
    assertThat(results())
        .containsExactlyInAnyOrder("a 1 0.0", "b 1 0.0", "b 2 4.0", "a 3 0.0", "b 3 6.0");
    assertThat(stream("--ttl", "7").err()).contains("such as 30d");
    assertThatIllegalArgumentException().isThrownBy(() -> HALF_WAY.withTimeToLive(Duration.ZERO));
  }
}
