package io.gaintrack.experiment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.gaintrack.Algorithm;
import io.gaintrack.internal.report.Paper;
import io.gaintrack.testing.SharedData;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** The references come from an independent implementation in C, with 32 runs a setting. */
class PaperTest {
  private static final Results RESULTS = Paper.simulation(8, 0).run();

  @Test
  void eachBestRmseIsWithinThreePercentOfTheReference() {
    Map.of(
            "lms", 10.63, "nlms", 10.15, "ls", 8.60, "kalman", 4.75, "k1", 5.41, "k2", 5.50, "idbd",
            6.37)
        .forEach(
            (name, rmse) ->
                assertThat(RESULTS.best().get(name).rmse())
                    .as(name)
                    .isCloseTo(rmse, withinPercentage(3)));
  }

  @Test
  void eachStableSettingIsWithinSamplingErrorOfTheReference() throws IOException {
    List<String> lines = Files.readAllLines(SharedData.path("../expected/paper-sweep.csv"));
    int compared = 0;
    for (String line : lines.subList(1, lines.size())) {
      String[] cells = line.split(",", -1);
      for (Outcome outcome : RESULTS.outcomes()) {
        if (cells[4].equals("0")
            && outcome.algorithm().name().equals(cells[0])
            && outcome.parameter() == Double.parseDouble(cells[1])) {
          double error = Double.parseDouble(cells[3]) * Math.sqrt(1.0 / 8 + 1.0 / 32);
          assertThat(outcome.rmse())
              .as(line)
              .isCloseTo(Double.parseDouble(cells[2]), within(4 * error));
          compared++;
        }
      }
    }
    assertThat(compared).isGreaterThan(50);
  }

  @Test
  void k1FindsFiveDriftingWeightsAmongTenThousand() {
    var problem = new Problem(10_000, 5, 1, 1, 60_000, 40_000);
    List<Outcome> outcomes =
        Simulation.of(problem, List.of(Algorithm.k1(0.001), Algorithm.nlms(1)), 1, 0)
            .run()
            .outcomes();
    assertThat(outcomes.get(0).rmse()).isBetween(6.3, 7.7);
    assertThat(outcomes.get(1).rmse()).isBetween(150.0, 260.0);
  }
}
