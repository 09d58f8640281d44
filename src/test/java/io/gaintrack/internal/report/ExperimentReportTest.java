package io.gaintrack.internal.report;

import static java.lang.Double.NaN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.gaintrack.Algorithm;
import io.gaintrack.Backend;
import io.gaintrack.experiment.CurvePoint;
import io.gaintrack.experiment.Outcome;
import io.gaintrack.experiment.Problem;
import io.gaintrack.experiment.Results;
import io.gaintrack.experiment.Simulation;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ExperimentReportTest {
  private static Outcome outcome(Algorithm algorithm, double rmse, double error, int diverged) {
    List<CurvePoint> curve =
        List.of(new CurvePoint(0, 20_000, 2 * rmse), new CurvePoint(20_000, 30_000, rmse));
    return new Outcome(algorithm, rmse, error, diverged, Double.isNaN(rmse) ? List.of() : curve);
  }

  private static Results results(Outcome... outcomes) {
    List<Algorithm> algorithms = List.of(outcomes).stream().map(Outcome::algorithm).toList();
    return new Results(
        Simulation.of(Problem.PAPER, algorithms, 8, 1), Backend.SCALAR, List.of(outcomes));
  }

  private static void assertReads(List<Double> read, double... expected) {
    assertThat(read.stream().mapToDouble(value -> value).toArray())
        .containsExactly(expected, within(0.06));
  }

  @Test
  void thePaperPageHasTheFiguresWithErrorBarsAndPublishedValues() throws Exception {
    Parsed page =
        Parsed.of(
            ExperimentReport.paper(
                results(
                    outcome(Algorithm.nlms(1), 10, 0.5, 0),
                    outcome(Algorithm.nlms(0.5), 12, 1, 0),
                    outcome(Algorithm.k1(0.001), 7, 0.25, 0),
                    outcome(Algorithm.k1(0.004), 6, 0.25, 0))));

    String figure3 = "Best RMSE of each algorithm";
    assertReads(page.readOff(figure3, "@class='column'"), 10, 10.30, 6, 5.41);
    assertReads(page.readOff(figure3, "@class='error'"), 9.5, 10.5, 5.75, 6.25);
    assertReads(page.readOff("RMSE of nlms", "@class='error'"), 11, 13, 9.5, 10.5);
    assertReads(page.readOff("RMSE of nlms", "@stroke-dasharray"), 10.30);
    assertReads(page.readOff("RMSE of all algorithms", "@class='line'"), 12, 10, 7, 6);
    assertReads(page.readOff("Learning curves", "@class='line'"), 20, 10, 12, 6);
  }

  @Test
  void divergenceIsMarkedAndNeverHidden() throws Exception {
    Parsed page =
        Parsed.of(
            ExperimentReport.simulation(
                results(
                    outcome(Algorithm.k1(0.001), 6, 0.1, 0),
                    outcome(Algorithm.k1(0.002), 7, 0.1, 2),
                    outcome(Algorithm.k1(0.003), 90, NaN, 7),
                    outcome(Algorithm.k1(0.004), NaN, NaN, 8))));

    assertThat(page.texts("//dd")).containsExactly("6 ± 0.1", "17 of 32");
    assertThat(page.texts("//circle[@fill='#fff']/title"))
        .containsExactly("k1 mu 0.002: RMSE 7 ± 0.1, 2 diverged");
    assertThat(page.texts("//text[title]/text()")).containsExactly("↑", "×");
    assertThat(page.texts("//tr[last()]/td")).containsExactly("k1 mu 0.004", "–", "–", "8");
  }

  @Test
  void aLongSweepShowsAFewCurvesThatIncludeTheBest() throws Exception {
    Outcome[] outcomes =
        IntStream.rangeClosed(1, 40)
            .mapToObj(i -> outcome(Algorithm.k1(i), 50 + Math.abs(i - 17), 0.1, 0))
            .toArray(Outcome[]::new);
    Parsed page = Parsed.of(ExperimentReport.simulation(results(outcomes)));

    assertThat(page.texts("//text[tspan]/text()")).hasSize(6).contains(" mu 1", " mu 17", " mu 40");
    assertThat(page.texts("//tr[td]")).hasSize(40);
  }

  @Test
  void oneRunOrNoSurvivorStillGivesAPage() throws Exception {
    for (double rmse : new double[] {5, 0, NaN}) {
      Results results = results(outcome(Algorithm.k1(1), rmse, NaN, Double.isNaN(rmse) ? 8 : 0));
      for (String html :
          List.of(ExperimentReport.simulation(results), ExperimentReport.paper(results))) {
        assertThat(html).doesNotContain("NaN");
        assertThat(Parsed.of(html).texts("//p[@class='warning']"))
            .hasSize(Double.isNaN(rmse) ? 1 : 0);
      }
    }
  }
}
