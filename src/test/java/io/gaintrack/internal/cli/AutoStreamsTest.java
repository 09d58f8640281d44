package io.gaintrack.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.gaintrack.testing.SharedData;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

/** track with its default algorithm, on real streams. */
class AutoStreamsTest {
  /** Each bound is within 2% of the figure in the docs, and under that of the last target. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          trump_approval.csv | 0.215  | --target five_thirty_eight
          gas-furnace.csv    | 0.2632 | --target CO2 --lags 3
          hour.csv           | 61.98  | --target cnt --features hr,workingday,weathersit,temp,atemp,hum,windspeed
          AirQualityUCI.csv  | 0.292  | --target CO(GT) --missing=-200 --features 4,7,9,11,12,T,RH,AH
          """)
  void meetsItsTargetAfterFiftyRows(String file, double target, String flags) {
    var args = new ArrayList<Object>(List.of("track", SharedData.path("streams/" + file)));
    args.addAll(List.of((flags + " --out -").split(" ", -1)));
    Cli run = Cli.run(args.toArray());
    assertThat(run.exit()).as(run.err()).isZero();
    List<String> lines = run.out().lines().toList();
    int error = List.of(lines.getFirst().split(",", -1)).indexOf("error");
    double meanSquare =
        lines.stream()
            .skip(1)
            .map(line -> line.split(",", -1)[error])
            .filter(cell -> !cell.isEmpty())
            .skip(50)
            .mapToDouble(cell -> Math.pow(Double.parseDouble(cell), 2))
            .average()
            .orElseThrow();
    assertThat(Math.sqrt(meanSquare)).isLessThan(target);
  }

  @Test
  void missingCellsAreCountedAndPoisonNothing() {
    var csv = new StringBuilder("x,y\n1,\n");
    for (String missing : List.of("", "NA", "NaN", "null", "?")) {
      for (int x = 0; x < 10; x++) {
        csv.append(x).append(',').append(2 * x + 1).append('\n');
      }
      csv.append(missing).append(",500\n7,").append(missing).append('\n');
    }
    JsonNode json =
        Cli.runWithInput(csv.toString(), "track", "-", "--target", "y", "--json").json();
    assertThat(json.get("rows").asInt()).isEqualTo(50);
    assertThat(json.get("skipped").asInt()).isEqualTo(11);
    assertThat(json.get("weights").get("x").asDouble()).isBetween(1.9999, 2.0001);
    assertThat(json.get("weights").get("intercept").asDouble()).isBetween(0.9999, 1.0001);
  }
}
