package io.gaintrack.internal.auto;

import static org.assertj.core.api.Assertions.assertThat;

import io.gaintrack.Algorithm;
import io.gaintrack.experiment.Outcome;
import io.gaintrack.experiment.Problem;
import io.gaintrack.experiment.Simulation;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The untuned methods against tuned ones. {@link Survey} prints the same on more streams. */
class AccuracyTest {
  private static double[] rmse(Problem problem, int replications, Algorithm... algorithms) {
    return Simulation.of(problem, List.of(algorithms), replications, 1).run().outcomes().stream()
        .mapToDouble(Outcome::rmse)
        .toArray();
  }

  @Test
  void onThePapersProblemTheyMatchTheBestTunedFilters() {
    double[] rmse =
        rmse(
            Problem.PAPER,
            8,
            Algorithm.autoKalman(),
            Problem.PAPER.kalman(0),
            Algorithm.autoK1(),
            Algorithm.k1(0.001));
    assertThat(rmse[0]).isLessThan(1.03 * rmse[1]);
    assertThat(rmse[2]).isLessThan(1.02 * rmse[3]);
  }

  @Test
  void underSlowDriftTheyStayNearTheNoise() {
    var slow = new Problem(20, 5, 0.01, 1, 30_000, 20_000);
    assertThat(DoubleStream.of(rmse(slow, 4, Algorithm.autoKalman(), Algorithm.autoK1())))
        .allMatch(rmse -> rmse < 1.05);
  }

  @Test
  void autoK1FindsFiveDriftingWeightsAmongThousands() {
    var wide = new Problem(2000, 5, 1, 1, 20_000, 15_000);
    assertThat(rmse(wide, 1, Algorithm.autoK1())[0]).isLessThan(8);
  }

  @Test
  void autoBeatsHindsightOnTheHeldOutFamilies() {
    double[] ratios =
        Arrays.stream(Family.values())
            .filter(family -> family.heldOut)
            .flatMapToDouble(family -> Survey.ratios(family, 1000, 4))
            .toArray();
    assertThat(Survey.geometricMean(ratios)).isLessThan(0.95);
    assertThat(DoubleStream.of(ratios)).allMatch(ratio -> ratio < 1.05);
  }

  @ParameterizedTest
  @EnumSource(names = "BROAD", mode = EnumSource.Mode.EXCLUDE)
  void autoKeepsUpWithHindsightOnTheMedianStreamOfEachFamily(Family family) {
    assertThat(Survey.ratios(family, 2000, 3).sorted().toArray()[1]).isLessThan(1.05);
  }

  @ParameterizedTest
  @EnumSource
  void wideAutoKeepsUpWithTunedNlms(WideFamily family) {
    assertThat(Survey.ratio(family.generate(1000, 1500, 600))).isLessThan(1.05);
  }

  @Test
  void autoLearnsADailyCycleThatNoInputExplains() {
    var s = new Signals(1, 3000);
    double[] shape = new Signals(2, 24).white();
    var series = Series.of("cycle", s.column(t -> shape[t % 24] + 0.1 * s.normal()), s.white());
    // Repeating yesterday's value would score 0.14, and anything blind to the cycle about 1.
    double[] errors = series.errors(Algorithm.auto());
    assertThat(Math.sqrt(Arrays.stream(errors, 500, 3000).map(e -> e * e).sum() / 2500))
        .isLessThan(0.2);
  }
}
