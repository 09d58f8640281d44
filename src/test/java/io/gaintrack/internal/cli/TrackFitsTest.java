package io.gaintrack.internal.cli;

import static io.gaintrack.internal.cli.Samples.args;
import static io.gaintrack.internal.cli.Samples.column;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

/** Row weights, windows and smoothing on the command line. */
class TrackFitsTest {
  @TempDir Path folder;

  private static Cli track(String input, String flags, Object... more) {
    return Cli.runWithInput(input, args("track - " + flags, more));
  }

  /** The slope of x rises from 0 by 0.01 a row. Row 8 has no target. */
  private static String rising(int from, int to) {
    var table = new StringBuilder("day,shop,kind,x,y\n");
    for (int t = from; t < to; t++) {
      var random = new SplittableRandom(t);
      double x = random.nextGaussian();
      String y = t == 7 ? "" : String.valueOf(0.01 * t * x + 0.1 * random.nextGaussian());
      table.append("d%d,s%d,k%d,%s,%s\n".formatted(t, t % 2, t % 4, x, y));
    }
    return table.toString();
  }

  @Test
  void aWeightedWindowIsSavedAndShown() {
    Path model = folder.resolve("m");
    track(
        "w,y\n1,1e15\n1,10\n",
        "--target y --algorithm rls --window 2 --row-weight w --save",
        model);
    JsonNode json = track("w,y\n3,2\n0,99\n", "--json --resume", model).json();
    assertThat(json.at("/weights/intercept").asDouble())
        .isCloseTo((10 + 3 * 2) / 4.0, within(1e-12));
    assertThat(json.at("/parameters/window/0").asInt()).isEqualTo(2);
    assertThat(json.get("rowWeight").asString()).isEqualTo("w");
  }

  @Test
  void aWeightedComparisonHasOnlyMethodsThatWeigh() {
    JsonNode ranking =
        track("w,y\n2,1\n3,2\n", "--target y --algorithm ls --row-weight w --compare --json")
            .json()
            .at("/comparison/ranking");
    assertThat(ranking.findValuesAsString("algorithm")).contains("rls").doesNotContain("auto");
  }

  @Test
  void smoothedPathsAreWrittenAndDrawnButNotScored() throws IOException {
    Path paths = folder.resolve("p.csv");
    Path report = folder.resolve("r.html");
    String flags = "--target y --time day --features x --algorithm auto-kalman --json ";
    JsonNode json = track(rising(0, 200), flags + "--smooth", paths, "--report", report).json();
    assertThat(json.get("rmse")).isEqualTo(track(rising(0, 200), flags).json().get("rmse"));
    assertThat(json.at("/smoothed/rows").asInt()).isEqualTo(199);
    assertThat(json.at("/smoothed/noise").asDouble()).isCloseTo(0.01, within(0.004));
    String csv = Files.readString(paths);
    assertThat(csv).startsWith("row,time,w_x,se_x,w_intercept,se_intercept");
    assertThat(column(csv, "row")).hasSize(199).doesNotContain("8");
    assertThat(column(csv, "time").get(99)).isEqualTo("d100");
    assertThat(Double.parseDouble(column(csv, "w_x").get(99))).isCloseTo(1, within(0.1));
    assertThat(Files.readString(report)).contains("Smoothed weights", "Smoothed weight of x");
  }

  @Test
  void resumedGroupsAreSmoothedOverAllTheirRows() throws IOException {
    Path whole = folder.resolve("whole.csv");
    Path rest = folder.resolve("rest.csv");
    Path model = folder.resolve("m");
    String flags = "--target y --features x --by shop --categories kind --algorithm ls --smooth";
    track(rising(0, 60), flags, whole);
    assertThat(track(rising(0, 40), flags + " --save", model).out()).contains("Groups smoothed: 2");
    JsonNode json = track(rising(40, 60), "--json --resume", model, "--smooth", rest).json();
    assertThat(json.at("/smoothed/s0/rows").asInt()).isEqualTo(30);
    List<String> expected = column(Files.readString(whole), "w_kind=k2");
    assertThat(column(Files.readString(rest), "w_kind=k2").subList(0, 10))
        .isEqualTo(expected.subList(20, 30))
        .doesNotContain("");
    assertThat(expected.subList(30, 59)).containsOnly("");
  }

  @Test
  void aModelThatKeptNoRowsCannotBeSmoothed() {
    Path model = folder.resolve("m");
    track(rising(0, 9), "--target y --algorithm ls --save", model);
    Cli run = track(rising(9, 20), "--smooth --resume", model);
    assertThat(run.exit()).isEqualTo(2);
    assertThat(run.err()).contains("saved without --smooth");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--row-weight a | line 2: the row is refused: its weight is 2.0, but auto cannot weight",
        "--window 5 | needs an --algorithm",
        "--algorithm ls --window 5 | has no parameter 'window'",
        "--algorithm rls --window 5 --forgetting 0.9 | forgetting must be 1",
        "--smooth | choose an algorithm from",
        "--algorithm ls --smooth --standardize | cannot be smoothed",
        "--algorithm ls --smooth - | needs the name of a file"
      })
  void badUsageIsNamed(String flags, String message) {
    Cli run = track("a,b,y\n2,1,2\n1,2,3\n", "--target y " + flags);
    assertThat(run.exit()).isEqualTo(2);
    assertThat(run.err()).contains(message);
  }
}
