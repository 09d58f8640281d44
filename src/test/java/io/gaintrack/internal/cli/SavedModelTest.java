package io.gaintrack.internal.cli;

import static io.gaintrack.internal.cli.Samples.args;
import static io.gaintrack.internal.cli.Samples.column;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.gaintrack.Algorithm;
import io.gaintrack.Estimator;
import io.gaintrack.bank.Bank;
import io.gaintrack.internal.checkpoint.CheckpointWriter;
import io.gaintrack.track.Forecast;
import io.gaintrack.track.Tracker;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import tools.jackson.databind.JsonNode;

/** --save, --resume, predict and inspect. */
class SavedModelTest {
  private static final List<String> ROWS = Samples.rows(300, true);
  static final Path VERSION_1 = Path.of("src/test/resources/io/gaintrack/internal/cli");

  @TempDir Path folder;
  private Path model;

  @BeforeEach
  void name() {
    model = folder.resolve("y.model");
  }

  private Cli save(String input, String flags) {
    Cli run = Cli.runWithInput(input, args("track - " + flags + " --save", model));
    assertThat(run.exit()).as(run.err()).isZero();
    return run;
  }

  private Cli resume(String input, String flags) {
    return Cli.runWithInput(input, args("track - " + flags + " --resume", model, "--save", model));
  }

  private Cli predict(String input, Object... flags) {
    List<Object> all = new ArrayList<>(List.of("predict", "-", "--model", model));
    all.addAll(List.of(flags));
    return Cli.runWithInput(input, all.toArray());
  }

  static Stream<String> settings() {
    return Stream.concat(
        Algorithm.names().stream()
            .flatMap(name -> Stream.of(name, name + " --lags 2", name + " --lags 1 --standardize")),
        Stream.of("k1 --precision float --lags 2"));
  }

  @ParameterizedTest
  @MethodSource("settings")
  void twoHalvesGiveTheBitsOfOneRun(String setting) throws IOException {
    String flags = "--target y --out - --algorithm " + setting;
    List<String> whole = column(save(Samples.csv(ROWS), flags).out(), "prediction");
    byte[] wholeModel = Files.readAllBytes(model);
    // Row 154 lacks its target, so the second split carries a gap in the lag history.
    for (int split : new int[] {150, 154}) {
      List<String> halves = new ArrayList<>();
      halves.addAll(column(save(Samples.csv(ROWS.subList(0, split)), flags).out(), "prediction"));
      String again = split == 150 ? flags : "--out -";
      halves.addAll(
          column(resume(Samples.csv(ROWS.subList(split, 300)), again).out(), "prediction"));
      assertThat(halves).isEqualTo(whole);
      assertThat(model).hasBinaryContent(wholeModel);
    }
  }

  @Test
  void checkpointsOnTheWayChangeNothing() throws IOException {
    save(Samples.csv(ROWS), "--target y --algorithm k1");
    byte[] plain = Files.readAllBytes(model);
    save(Samples.csv(ROWS), "--target y --algorithm k1 --checkpoint-every 70");
    assertThat(model).hasBinaryContent(plain);
    Cli failed = resume(Samples.csv(ROWS) + "1,2,oops\n", "--checkpoint-every 70");
    assertThat(failed.exit()).isEqualTo(2);
    assertThat(Cli.run("inspect", model, "--json").json().get("rowsRead").asInt()).isEqualTo(580);
  }

  @Test
  void aLaterFileMayHaveItsColumnsInAnotherOrderOrNoHeader() {
    JsonNode whole =
        save("x,y\n1,2\n-9,5\n3,4\n-9,1\n2,7\n", "--target y --missing=-9 --json").json();
    for (String rest : List.of("Y;extra;X\n4;0;3\n1;0;-9\n7;0;2\n", "3,4\n-9,1\n2,7\n")) {
      save("x,y\n1,2\n-9,5\n", "--target y --missing=-9");
      assertThat(resume(rest, "--json").json().get("weights")).isEqualTo(whole.get("weights"));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "--target a",
    "--features a",
    "--ignore b",
    "--lags 2",
    "--no-intercept",
    "--standardize",
    "--algorithm k2",
    "--mu 0.5",
    "--precision float"
  })
  void aFlagThatContradictsTheModelIsRefused(String flag) {
    save(Samples.csv(ROWS), "--target y --algorithm k1");
    Cli run = resume(Samples.csv(ROWS), flag);
    assertThat(run.exit()).isEqualTo(2);
    assertThat(run.err()).contains("saved with another " + flag.replaceAll(" .*", ""));
  }

  @Test
  void aFailedRunLeavesEarlierFilesWhole() throws IOException {
    save(Samples.csv(ROWS), "--target y");
    byte[] earlier = Files.readAllBytes(model);
    Path out = Files.writeString(folder.resolve("out.csv"), "earlier");
    Path bad = Files.writeString(folder.resolve("bad.csv"), Samples.csv(ROWS) + "1,2,oops\n");
    assertThat(Cli.run("track", bad, "--target", "y", "--save", model, "--out", out).exit())
        .isEqualTo(2);
    assertThat(model).hasBinaryContent(earlier);
    assertThat(out).hasContent("earlier");
    assertThat(folder.toFile().list()).hasSize(3);
  }

  @Test
  void noOutputOverwritesAnotherFile() throws IOException {
    Path data = Samples.write(folder.resolve("data.csv"), ROWS);
    Path alias = folder.resolve(".").resolve("data.csv");
    Path fresh = folder.resolve("fresh");
    save(Samples.csv(ROWS), "--target y");
    for (Object[] command :
        List.of(
            args("track --target y --out", alias, data),
            args("track --target y --save", alias, data),
            args("track --target y --report", alias, data),
            args("track --target y --out", fresh, "--save", fresh, data),
            args("track --resume", model, "--out", model, data),
            args("predict --model", model, "--out", alias, data),
            args("predict --model", model, "--out", model, data),
            args("inspect --model", model, "--out", model))) {
      Cli run = Cli.run(command);
      assertThat(run.exit()).isEqualTo(2);
      assertThat(run.err()).contains("would overwrite");
    }
    assertThat(data).hasContent(Samples.csv(ROWS));
  }

  @Test
  void predictUsesTheWeightsThatInspectShows() {
    save(Samples.csv(ROWS), "--target y --standardize --lags 1 --algorithm nlms");
    JsonNode w = Cli.run("inspect", "--model", model, "--json").json().get("weights");
    double[] last =
        Arrays.stream(ROWS.getLast().split(",")).mapToDouble(Double::parseDouble).toArray();
    double expected =
        3 * w.get("a").asDouble()
            + 5 * w.get("b").asDouble()
            + last[0] * w.get("a_lag1").asDouble()
            + last[1] * w.get("b_lag1").asDouble()
            + last[2] * w.get("y_lag1").asDouble()
            + w.get("intercept").asDouble();
    for (String table : List.of("b,a\n5,3\n", "3,5\n", "a,b,y\n3,5,100\n")) {
      String prediction = column(predict(table).out(), "prediction").getFirst();
      assertThat(Double.parseDouble(prediction)).isCloseTo(expected, within(1e-12));
    }
    assertThat(predict("1,2,3,4\n").err()).contains("4 columns");
    assertThat(predict("a,c\n1,2\n").err()).contains("no column \"b\"");
  }

  @Test
  void predictLearnsNothingAndHasTheBitsOfTrack() {
    String next = "a,b,y\n3,5,100\n3,5,100\n";
    save(Samples.csv(ROWS.subList(0, 1)), "--target y");
    List<String> predictions = column(predict(next).out(), "prediction");
    String tracked = column(resume(next, "--out -").out(), "prediction").getFirst();
    assertThat(predictions).containsExactly(tracked, tracked);
  }

  @Test
  void aTableWithoutNumbersCanBeForecastOrResumedFrom() throws IOException {
    save("y\n1\n2\n4\n8\n", "--lags 1 --no-intercept --algorithm rls");
    List<String> next = column(predict("day,y\nFriday,\n").out(), "prediction");
    assertThat(next).hasSize(1);
    assertThat(Double.parseDouble(next.getFirst())).isCloseTo(16, within(1e-9));
    byte[] saved = Files.readAllBytes(model);
    assertThat(resume("day,y\n", "--json").json().get("rows").asInt()).isZero();
    assertThat(model).hasBinaryContent(saved);
  }

  @Test
  void aLibsvmModelKeepsItsIndices() throws IOException {
    Path rows = Files.writeString(folder.resolve("rows"), "4 1:1 3:1\n");
    Cli.run(args("track --algorithm nlms --save", model, rows));
    Cli run = predict("0 1:2 8:5\n");
    assertThat(column(run.out(), "prediction")).containsExactly("3");
    assertThat(run.err()).contains("index 8 is outside 1-3");
  }

  @Test
  void modelsSavedFromJavaAreServedAndDescribed() throws IOException {
    try (Estimator estimator = Estimator.create(Algorithm.k1(0.001), 2)) {
      estimator.reset(new double[] {2, -1});
      estimator.save(model);
    }
    assertThat(column(predict("u,v\n3,1\n").out(), "prediction")).containsExactly("5");
    assertThat(predict("u,v,w\n3,1,1\n").err()).contains("takes 2 inputs, not 3");
    assertThat(predict("u,v,w\n3,1,4\n", "--features", "w,u").out()).contains("1,,5,");
    assertThat(Cli.run("inspect", model, "--out", "-").out())
        .isEqualTo("input,weight\ncolumn1,2\ncolumn2,-1\n");
    try (Bank bank = Bank.create(List.of(Algorithm.k1(0.001), Algorithm.k1(0.002)), 7)) {
      bank.save(model);
    }
    assertThat(Cli.run("inspect", model).out()).containsPattern("filters +2\\s+size +7");
    assertThat(predict("1,2\n").exit()).isEqualTo(2);
  }

  @Test
  void aDamagedTruncatedOrNewerFileGetsAClearError() throws IOException {
    byte[] good = Files.readAllBytes(VERSION_1.resolve("track-v1.model"));
    for (int at = 0; at < good.length; at += 11) {
      byte[] flipped = good.clone();
      flipped[at] ^= 0x10;
      for (byte[] bad : List.of(flipped, Arrays.copyOf(good, at))) {
        Cli run = Cli.run("inspect", Files.write(model, bad));
        assertThat(run.exit()).isEqualTo(2);
        assertThat(run.err()).contains(model.toString()).containsPattern("damaged|truncated");
      }
    }
    try (OutputStream out = Files.newOutputStream(model)) {
      new CheckpointWriter(out, "forest").finish();
    }
    assertThat(Cli.run("inspect", model).err()).contains("\"forest\"", "newer gaintrack");
  }

  /** Each fixture was saved after the rows of its first file, and must go on as one run would. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "track-v1 | csv | --target y --algorithm k1 --lags 2 --standardize --missing=-9 --ignore b",
        "track-numbered-v1 | txt | --target 1 --algorithm nlms --no-intercept",
        "track-libsvm-v1 | svm | --algorithm ls"
      })
  void version1FilesStillOpen(String name, String extension, String flags) throws IOException {
    Path first = VERSION_1.resolve(name + "." + extension);
    Cli.run(args("track " + flags + " --save", model, first));
    JsonNode fresh = Cli.run(args("track --json --resume", model, first)).json();
    JsonNode stored =
        Cli.run(args("track --json --resume", VERSION_1.resolve(name + ".model"), first)).json();
    assertThat(stored.get("steps")).isEqualTo(fresh.get("steps"));
    for (String weight : fresh.get("weights").propertyNames()) {
      assertThat(stored.get("weights").get(weight).asDouble())
          .isCloseTo(fresh.get("weights").get(weight).asDouble(), within(1e-9));
    }
  }

  @Test
  void aTrackerAndTheCommandGoOnFromEachOthersFiles() throws IOException {
    List<String> rows = Samples.rows(300, true);
    String flags = "track - --target y --lags 2 --standardize --out - ";
    List<String> whole =
        column(Cli.runWithInput(Samples.csv(rows), args(flags)).out(), "prediction");
    Path model = folder.resolve("shared.model");
    Cli first = Cli.runWithInput(Samples.csv(rows.subList(0, 100)), args(flags + "--save", model));
    List<String> parts = new ArrayList<>(column(first.out(), "prediction"));
    try (Tracker tracker = Tracker.load(model)) {
      assertThat(tracker.features()).containsExactly("a", "b");
      for (String row : rows.subList(100, 200)) {
        double[] cells =
            Arrays.stream(row.split(",", -1))
                .mapToDouble(cell -> cell.matches("NA|") ? Double.NaN : Double.parseDouble(cell))
                .toArray();
        Forecast forecast = tracker.update(Arrays.copyOf(cells, 2), cells[2]);
        if (forecast.missing() == null) {
          parts.add(Double.toString(forecast.value()));
        }
      }
      tracker.save(model);
    }
    Cli last =
        Cli.runWithInput(Samples.csv(rows.subList(200, 300)), args(flags + "--resume", model));
    parts.addAll(column(last.out(), "prediction"));
    assertThat(parts).isEqualTo(whole);
  }
}
