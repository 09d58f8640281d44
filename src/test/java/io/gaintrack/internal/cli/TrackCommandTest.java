package io.gaintrack.internal.cli;

import static io.gaintrack.internal.cli.Samples.args;
import static io.gaintrack.internal.cli.Samples.column;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.gaintrack.Algorithm;
import io.gaintrack.Backend;
import io.gaintrack.Estimator;
import io.gaintrack.testing.SharedData;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import tools.jackson.databind.JsonNode;

class TrackCommandTest {
  @TempDir Path folder;

  private static Cli track(String input, String flags, Object... more) {
    return Cli.runWithInput(input, args("track - " + flags, more));
  }

  static List<String> algorithms() {
    return Algorithm.names();
  }

  @Test
  void nlmsFollowsItsEquationOnTheRawColumnsAndAnIntercept() {
    List<String> rows = Samples.rows(60, false);
    double[] w = new double[3];
    double squares = 0;
    double baselineSum = 0;
    double last = 0;
    for (String row : rows) {
      String[] cells = row.split(",", -1);
      double[] x = {Double.parseDouble(cells[0]), Double.parseDouble(cells[1]), 1};
      double y = Double.parseDouble(cells[2]);
      double error = y - (w[0] * x[0] + w[1] * x[1] + w[2]);
      for (int i = 0; i < 3; i++) {
        w[i] += 0.5 * error * x[i] / (1 + x[0] * x[0] + x[1] * x[1] + 1);
      }
      squares += error * error;
      baselineSum += Math.abs(y - last);
      last = y;
    }
    JsonNode json = track(Samples.csv(rows), "--target Y --algorithm nlms --mu 0.5 --json").json();
    assertThat(json.get("weights").propertyNames()).containsExactly("a", "b", "intercept");
    assertThat(json.get("weights").values().stream().mapToDouble(JsonNode::asDouble).toArray())
        .containsExactly(w, within(1e-12));
    assertThat(json.get("rmse").asDouble()).isCloseTo(Math.sqrt(squares / 60), within(1e-12));
    assertThat(json.at("/baseline/mae").asDouble()).isCloseTo(baselineSum / 60, within(1e-12));
    assertThat(json.at("/settled/rows").asInt()).isEqualTo(10);
  }

  @Test
  void aMissingTargetIsPredictedAndAMissingFeatureIsSkipped() {
    String table = "day,x,y\nMon,1,\nTue,1,2\nWed,NA,3\nThu,-200.0,4\nFri,1,?\nSat,2,4\n";
    Cli run = track(table, "--target y --missing=-200 --time day --algorithm nlms --out - --json");
    assertThat(column(run.out(), "row")).containsExactly("1", "2", "5", "6");
    assertThat(column(run.out(), "time")).containsExactly("Mon", "Tue", "Fri", "Sat");
    assertThat(column(run.out(), "target")).containsExactly("", "2", "", "4");
    assertThat(run.err())
        .contains("\"rows\":2,\"skipped\":4,\"missingTarget\":2,\"missingFeature\":2")
        .contains("line 4 has no value for \"x\"");
  }

  @Test
  void lagsRecoverAnAutoregression() {
    var random = new Random(3);
    var table = new StringBuilder("x,y\n");
    double[] x = new double[200];
    double[] y = new double[200];
    for (int t = 2; t < 200; t++) {
      x[t] = random.nextGaussian();
      y[t] = 0.5 * y[t - 1] - 0.25 * y[t - 2] + x[t] + 3 * x[t - 2];
      table.append(x[t] + "," + y[t] + "\n");
    }
    JsonNode json =
        track(table.toString(), "--target y --lags 2 --no-intercept --algorithm rls --json").json();
    assertThat(json.get("weights").propertyNames())
        .containsExactly("x", "y_lag1", "x_lag1", "y_lag2", "x_lag2");
    assertThat(json.get("weights").values().stream().mapToDouble(JsonNode::asDouble).toArray())
        .containsExactly(new double[] {1, 0.5, 0, -0.25, 3}, within(1e-9));
    assertThat(json.get("skipped").asInt()).isEqualTo(2);
  }

  @Test
  void standardizedWeightsAreInTheColumnsUnits() {
    var random = new Random(4);
    var table = new StringBuilder("big,small,y\n");
    for (int t = 0; t < 5000; t++) {
      double big = 1e6 + 1e4 * random.nextGaussian();
      double small = 1e-3 * random.nextGaussian();
      table.append(big + "," + small + "," + (3e-4 * big + 2000 * small + 700) + "\n");
    }
    JsonNode weights =
        track(table.toString(), "--target y --standardize --algorithm nlms --json")
            .json()
            .get("weights");
    assertThat(weights.get("big").asDouble()).isCloseTo(3e-4, withinPercentage(1));
    assertThat(weights.get("small").asDouble()).isCloseTo(2000, withinPercentage(1));
    assertThat(weights.get("intercept").asDouble()).isCloseTo(700, withinPercentage(1));
  }

  @ParameterizedTest
  @MethodSource("algorithms")
  void noPredictionSeesItsOwnOrALaterTarget(String algorithm) {
    List<String> rows = Samples.rows(80, true);
    List<String> changed = new ArrayList<>(rows);
    changed.set(69, rows.get(69).replaceFirst("[^,]*$", "9"));
    String flags = "--target y --lags 1 --standardize --out - --algorithm " + algorithm;
    Cli run = track(Samples.csv(rows), flags);
    int own = column(run.out(), "row").indexOf("70");
    List<String> before = column(run.out(), "prediction");
    List<String> after = column(track(Samples.csv(changed), flags).out(), "prediction");
    assertThat(after.subList(0, own + 1)).isEqualTo(before.subList(0, own + 1));
    assertThat(after.get(own + 1)).isNotEqualTo(before.get(own + 1));
  }

  @ParameterizedTest
  @MethodSource("algorithms")
  void intervalsAreWrittenWhereTheAlgorithmGivesThem(String algorithm) {
    var random = new Random(5);
    try (Estimator estimator = Estimator.create(Algorithm.of(algorithm, Map.of()), 2)) {
      for (int t = 0; t < 200; t++) {
        estimator.update(new double[] {random.nextGaussian(), 1}, random.nextGaussian());
      }
      Cli run =
          track(Samples.csv(Samples.rows(9, false)), "--target y --out - --algorithm " + algorithm);
      assertThat(run.out().lines().findFirst().orElseThrow())
          .isEqualTo(
              "row,target,prediction,error"
                  + (estimator.interval(new double[] {0, 1}).isPresent() ? ",lower,upper" : ""));
    }
  }

  @Test
  void hostileNamesStayText() throws IOException {
    Path report = folder.resolve("r.html");
    String table = "=t,<script>alert(1)</script>,=1+1,intercept,y\n=2+2,1,2,3,4\n@x,2,1,5,3\n";
    Cli run = track(table, "--target y --time =t --weights --out - --report", report);
    assertThat(Samples.records(run.out()).getFirst().getHeader())
        .endsWith("w_<script>alert(1)</script>", "w_=1+1", "w_intercept_2", "w_intercept");
    assertThat(column(run.out(), "time")).containsExactly("'=2+2", "'@x");
    assertThat(Files.readString(report))
        .contains("&lt;script&gt;alert")
        .doesNotContain("<script>a");
  }

  @Test
  void wideLibsvmRowsGiveTheWeightsOfTheirDenseForm() throws IOException {
    Path file = Files.writeString(folder.resolve("rows"), "1 2:1 5000:2\n3 7:1\n2 2:3 7:-1 9:4\n");
    JsonNode sparse = Cli.run(args("track --algorithm nlms --ignore f9 --json", file)).json();
    String table = "f2,f7,f5000,y\n1,0,2,1\n0,1,0,3\n3,-1,0,2\n";
    JsonNode dense = track(table, "--target y --algorithm nlms --json").json().get("weights");
    assertThat(sparse.get("weights").size()).isEqualTo(5000);
    for (String name : dense.propertyNames()) {
      assertThat(sparse.get("weights").get(name).asDouble())
          .isCloseTo(dense.get(name).asDouble(), within(1e-12));
    }
  }

  @Test
  void compareRanksEveryAlgorithmByTheScoreItGetsAlone() {
    String table = Samples.csv(Samples.rows(300, true));
    JsonNode ranking = track(table, "--target y --compare --json").json().at("/comparison/ranking");
    assertThat(ranking.findValuesAsString("algorithm")).containsAll(Algorithm.names());
    List<JsonNode> finished =
        ranking.valueStream().filter(entry -> !entry.get("diverged").asBoolean()).toList();
    assertThat(finished.stream().map(entry -> entry.get("rmse").asDouble()).toList()).isSorted();
    JsonNode alone = track(table, "--target y --algorithm k1 --mu 0.003 --json").json();
    assertThat(finished)
        .filteredOn(entry -> entry.get("algorithm").asString().equals("k1"))
        .filteredOn(entry -> entry.at("/parameters/mu/0").asDouble(0) == 0.003)
        .extracting(entry -> entry.get("rmse"))
        .containsExactly(alone.at("/settled/rmse"));
    assertThat(track(table, "--target y --compare").out())
        .contains("(last target)", "k1 --mu 0.003");
  }

  @Test
  void divergenceIsReportedBeforeItOverflows() {
    Cli run = track(Samples.csv(Samples.rows(60, false)), "--target y --algorithm lms --mu 30");
    assertThat(run.exit()).isEqualTo(1);
    assertThat(run.err()).containsPattern("line \\d+: lms diverged at step \\d+.*lower mu");
    assertThat(run.out()).isEmpty();
  }

  @Test
  void errorsThatStayHugeButFiniteAreDivergence() {
    Cli run =
        Cli.run(args("track examples/heating.csv --target heat_kw --algorithm idbd --mu 1e-4"));
    assertThat(run.exit()).isEqualTo(1);
    assertThat(run.err()).contains("idbd diverged at step", "where no target exceeds");
  }

  @Test
  void aWildInputIsNoDivergenceThoughItsLagsBringItBack() {
    List<String> rows = new ArrayList<>(Samples.rows(200, false));
    rows.set(100, "1e7,0,1");
    Cli run = track(Samples.csv(rows), "--target y --lags 12 --algorithm k1 --mu 1e-30");
    assertThat(run.exit()).as(run.err()).isZero();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "x,y/1,2/-999,3/2,4/-999,5/3,1 | \"x\" is -999 in 2 of 5 rows; if that stands for no value",
        "x,y/1,2/2,999.9/2,4/1,999.9/3,1 | give --missing=999.9",
        "x,z,y/NA,1,2/1,,3/2,,4/3,1,5/1,,2 | \"z\" has no value in 3 of 5 rows; --ignore it",
        ",x,y/0,1,2/1,5,3 | unless given to --time or --ignore: \"column1\"",
        "x,Date,y/1,45292,2/5,45293,3 | unless given to --time or --ignore: \"Date\"",
        "d,y/2024-03-01,1/2024-02-01,2/2024-01-01,3 | \"d\" goes back in time"
      })
  void whatMaySpoilARunIsNoted(String table, String note) {
    Cli run = track(table.replace('/', '\n'), "--target y");
    assertThat(run.exit()).isZero();
    assertThat(run.err()).contains(note);
  }

  @Test
  void rareFlagsAndHeavyTailsAreNoCodesForNoValue() {
    String table = "flag,size,y\n0,1,1\n0,2,2\n-50,900,3\n0,3,1\n-50,900,2\n";
    assertThat(track(table, "--target y").err()).isEmpty();
  }

  @Test
  void anOutputNamedGzIsGzip() throws IOException {
    String table = Samples.csv(Samples.rows(9, false));
    Path packed = folder.resolve("out.csv.gz");
    track(table, "--target y --out", packed);
    try (var in = new GZIPInputStream(Files.newInputStream(packed))) {
      assertThat(in).hasContent(track(table, "--target y --out -").out());
    }
  }

  @Test
  void hugeTargetsHaveAFiniteScore() {
    JsonNode json = track("y\n3e200\n3e200\n", "--algorithm nlms --json").json();
    assertThat(json.at("/baseline/rmse").asDouble())
        .isCloseTo(3e200 / Math.sqrt(2), withinPercentage(1e-10));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--json | --target: one of \"a\", \"b\", \"y\"",
        "--target yy | Did you mean \"y\"?",
        "--target y --features a,y | both target and feature",
        "--target y --features a,1 | given twice",
        "--target 0 | Positions run from 1 to 3",
        "--target y --mu 0.1 | --mu needs an --algorithm",
        "--target y --lags -1 | lags must be",
        "--target y --lags 2000000000 | GiB",
        "--target y --lags 400000 --algorithm kalman | use an O(n) algorithm",
        "--target y --lags 9 | no row could be learned",
        "--target y --ignore a,b --no-intercept | nothing to learn",
        "--target y --checkpoint-every 5 | needs --save",
        "--target y --save no/such/folder | folder does not exist"
      })
  void badUsageIsNamed(String flags, String message) {
    Cli run = track(Samples.csv(Samples.rows(5, false)), flags);
    assertThat(run.exit()).isEqualTo(2);
    assertThat(run.err()).contains(message);
  }

  @Test
  void aRowThatTheAlgorithmRefusesIsNamed() {
    Cli run = track("x,y\n1,2\n1e30,3\n", "--target y --algorithm rls");
    assertThat(run.exit()).isEqualTo(2);
    assertThat(run.err()).contains("line 3", "\"x\" is 1.0E30");
  }

  @ParameterizedTest
  @CsvSource({
    "trump_approval.csv, --target five_thirty_eight --algorithm nlms --mu 1, 1001, 0.2281",
    "AirQualityUCI.csv, --target CO(GT) --missing=-200, 9357, ",
    "hour.csv, '--target cnt --ignore casual,registered', 17379, 101.5",
    "gas-furnace.csv, --target CO2 --lags 3, 296, ",
    "rank.train, --algorithm k1, 3005, "
  })
  void publicStreamsRunAsTheyAre(String name, String flags, int rows, Double baseline) {
    JsonNode json =
        Cli.run(args("track --json " + flags, SharedData.path("streams/" + name))).json();
    assertThat(json.get("rows").asInt() + json.get("skipped").asInt()).isEqualTo(rows);
    if (baseline != null) {
      assertThat(json.at("/settled/baseline/rmse").asDouble())
          .isCloseTo(baseline, withinPercentage(0.05));
    }
  }

  @Test
  void theExampleRunsWithoutANoteAndNamesItsBackEnd() {
    Cli run = Cli.run(args("track examples/heating.csv --target heat_kw --time date"));
    assertThat(run.err()).isEmpty();
    assertThat(run.out())
        .contains(Backend.best().name().toLowerCase(Locale.ROOT) + " back end", "730 learned");
  }
}
