package io.gaintrack.internal.cli;

import static io.gaintrack.internal.cli.Samples.args;
import static io.gaintrack.internal.cli.Samples.column;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.gaintrack.testing.SharedData;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

class TrackJobsTest {
  @TempDir Path folder;

  private static Cli track(String input, String flags, Object... more) {
    return Cli.runWithInput(input, args("track - " + flags, more));
  }

  private static String table(String header, int from, int to, IntFunction<String> row) {
    return header
        + "\n"
        + IntStream.range(from, to).mapToObj(row).collect(Collectors.joining("\n"))
        + "\n";
  }

  /** Three shops with their own levels and slopes, and noise of sd 1. */
  private static String shops(int from, int to) {
    return table(
        "outlet,week,price,y",
        from,
        to,
        t -> {
          var random = new SplittableRandom(t);
          double price = 5 + random.nextGaussian();
          return "s"
              + t % 3
              + ","
              + t / 3
              + ","
              + price
              + ","
              + (100 * (t % 3) - (1 + t % 3) * price + random.nextGaussian());
        });
  }

  @Test
  void groupsAreNotedAndThenKeptApart() throws IOException {
    assertThat(track(shops(0, 600), "--target y").err())
        .contains("\"outlet\" looks like the key", "--by");
    Path report = folder.resolve("r.html");
    JsonNode json = track(shops(0, 600), "--target y --by outlet --json --report", report).json();
    assertThat(json.at("/settled/rmse").asDouble()).isBetween(0.9, 1.15);
    assertThat(json.at("/groups/2/weights/price").asDouble()).isCloseTo(-3, within(0.3));
    assertThat(json.get("worstGroups")).hasSize(3);
    assertThat(Files.readString(report)).contains("Each group, from the worst", "<td>s2</td>");
  }

  @Test
  void oneFileHoldsAllGroupsAndEachGoesOnFromItsOwnTime() {
    String flags = "--target y --by outlet --time week --lags 2 --horizon 2 --out - ";
    Path model = folder.resolve("m");
    List<String> whole = column(track(shops(0, 90), flags).out(), "prediction");
    track(shops(0, 61), flags + "--save", model);
    Cli rest = track(shops(30, 90), "--time week --out - --resume", model);
    assertThat(rest.err()).contains("passed over 31 rows");
    assertThat(column(rest.out(), "prediction"))
        .isEqualTo(whole.subList(whole.size() - 29 - 6, whole.size()));
    assertThat(Cli.run(args("inspect --json", model)).json().get("keys")).hasSize(3);
    Cli predicted =
        Cli.runWithInput("outlet,price\nnew,5\ns1,5\n", args("predict - --model", model));
    assertThat(column(predicted.out(), "group")).containsOnly("s1");
    assertThat(predicted.err()).contains("no group \"new\"");
  }

  @Test
  void aGroupThatDivergesIsNamedAndLeftOut() {
    String table = table("k,x,y", 0, 80, t -> t % 2 == 0 ? "calm,1,1" : "wild,1000,1");
    Cli run = track(table, "--target y --by k --algorithm lms --mu 0.5 --json");
    assertThat(run.err()).contains("in \"wild\" lms diverged");
    assertThat(run.json().at("/divergedGroups/0").asString()).isEqualTo("wild");
    assertThat(run.json().get("rows").asInt()).isEqualTo(40);
  }

  @Test
  void textIsNotedAndThenEncoded() {
    var random = new Random(1);
    String table =
        table(
            "day,temp,y",
            0,
            400,
            _ -> {
              int day = random.nextInt(7);
              double temp = random.nextGaussian();
              return "d"
                  + day
                  + ","
                  + temp
                  + ","
                  + (50 + 5 * day + 2 * temp + random.nextGaussian());
            });
    assertThat(track(table, "--target y").err()).contains("--categories").doesNotContain("--by");
    JsonNode json = track(table, "--target y --categories day --json").json();
    assertThat(json.at("/settled/rmse").asDouble()).isBetween(0.9, 1.25);
    assertThat(json.get("weights")).hasSize(9);
    assertThat(json.at("/weights/day=d4").asDouble() - json.at("/weights/day=d1").asDouble())
        .isCloseTo(15, within(1.0));
    Cli few = track(table, "--target y --categories day --levels 4 --weights --out -");
    assertThat(few.err()).contains("over 4 levels");
    assertThat(few.out().lines().findFirst().orElseThrow()).endsWith("w_temp,w_intercept,w_day");
  }

  @Test
  void lostRowsAreNotedAndThenFilled() {
    String table =
        table("a,b,y", 0, 100, t -> (t % 3 == 0 ? "" : t % 7) + "," + t % 5 + "," + t % 2);
    assertThat(track(table, "--target y").err()).contains("34 of 100 rows", "--fill");
    JsonNode json = track(table, "--target y --fill --json").json();
    assertThat(json.get("rows").asInt()).isEqualTo(100);
    assertThat(json.get("filled").asInt()).isEqualTo(34);
  }

  @Test
  void forecastsStandOnTheirTargetsRowsAndTheOpenOnesFollow() {
    Cli run =
        track(table("y", 0, 20, t -> "" + 3 * t), "--horizon 4 --lags 1 --algorithm rls --out -");
    assertThat(column(run.out(), "row")).startsWith("5").endsWith("20", "21", "22", "23", "24");
    assertThat(column(run.out(), "target")).endsWith("57", "", "", "", "");
    assertThat(Double.parseDouble(column(run.out(), "prediction").getLast()))
        .isCloseTo(69, within(1e-6));
    assertThat(run.err()).contains("target 4 rows before");
  }

  @Test
  void bikesADayAheadBeatTheDayAndTheWeekBefore() {
    Cli run =
        Cli.run(
            args(
                "track --target cnt --horizon 24 --lags 168 --out - --json",
                SharedData.path("wide/bike-hours.csv.gz")));
    double[] y =
        column(run.out(), "target").stream()
            .filter(cell -> !cell.isEmpty())
            .mapToDouble(Double::parseDouble)
            .toArray();
    double week =
        Math.sqrt(
            IntStream.range(168, y.length)
                .mapToDouble(t -> Math.pow(y[t] - y[t - 168], 2))
                .average()
                .orElseThrow());
    JsonNode json = JsonMapper.shared().readTree(run.err().lines().toList().getLast());
    assertThat(json.get("rmse").asDouble())
        .isLessThan(week)
        .isLessThan(json.at("/baseline/rmse").asDouble());
    assertThat(json.at("/settled/coverage").asDouble()).isBetween(0.93, 0.97);
  }

  @ParameterizedTest
  @CsvSource({
    "2024-01-%02d, 1, 10",
    "%02d/01/2024, 1, 10",
    "%d, 1, 10",
    "2024-01-%02d, 7, 10",
    "2024-01-%02d, 7, 2",
    "2024-01-%02d, 7, 0"
  })
  void aResumedRunLearnsNoRowTwiceAndLosesNone(String format, int rowsADay, int overlap) {
    IntFunction<String> row = t -> format.formatted(1 + t / rowsADay) + "," + t % 3 + "," + t;
    String flags = "--target y --time t --lags 1 --algorithm rls --json ";
    Path model = folder.resolve("m");
    track(table("t,x,y", 0, 18, row), flags + "--save", model);
    JsonNode resumed =
        track(table("t,x,y", 18 - overlap, 30, row), flags + "--resume", model).json();
    assertThat(resumed.path("passedOver").asInt(0)).isEqualTo(overlap);
    assertThat(resumed.get("weights"))
        .isEqualTo(track(table("t,x,y", 0, 30, row), flags).json().get("weights"));
  }

  @ParameterizedTest
  @CsvSource({
    "23:59, 00:00, 0, cannot be set against",
    "Mon, Tue, 0, cannot be set against",
    "02/03/2024, 01/04/2024, 2, before or after"
  })
  void timesThatDoNotCompareAreNeverGuessedAt(String last, String next, int exit, String message) {
    Path model = folder.resolve("m");
    track("t,y\n" + last + ",1\n", "--target y --time t --save", model);
    Cli run = track("t,y\n" + next + ",2\n", "--time t --resume", model);
    assertThat(run.exit()).isEqualTo(exit);
    assertThat(run.err()).contains(message).doesNotContain("passed over 1");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--known a | needs --horizon", "--horizon 0 | 1 or more",
            "--horizon 2 --known y | no feature or category",
        "--categories y | second role", "--by a --compare | cannot take --by",
            "--by y | cannot name the target",
        "--horizon 2000000000 | horizon must be", "--categories a --levels 2000000000 | GiB",
            "--row-weight a --algorithm rls | line 3: the row is refused: its weight is -1"
      })
  void badUsageIsNamed(String flags, String message) {
    Cli run = track("a,b,y\n0,1,2\n-1,2,3\n", "--target y " + flags);
    assertThat(run.exit()).isEqualTo(2);
    assertThat(run.err()).contains(message);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "kalman --lags 260",
        "ls --lags 260 --fill --standardize --horizon 2",
        "rls --lags 130 --fill"
      })
  void aFileInBlocksGivesWhatAPipeDoesUpToABadLine(String flags) throws IOException {
    var random = new Random(1);
    String table =
        table(
            "t,x,y",
            0,
            420,
            t -> t + "," + random.nextGaussian() + "," + (t == 390 ? "" : random.nextGaussian()));
    String all = "--target y --time t --out - --algorithm " + flags;
    for (String text : List.of(table, table.replace("\n333,", "\n333,1x"))) {
      Cli pipe = track(text, all);
      Path file = Files.writeString(folder.resolve("rows.csv"), text);
      Cli blocks = Cli.run(args("track " + all, file));
      assertThat(column(pipe.out(), "row")).hasSizeGreaterThan(50);
      assertThat(blocks.out()).isEqualTo(pipe.out());
      assertThat(blocks.err().replace(file.toString(), "standard input")).isEqualTo(pipe.err());
    }
  }
}
