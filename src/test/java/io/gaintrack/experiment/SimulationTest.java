package io.gaintrack.experiment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.gaintrack.Algorithm;
import io.gaintrack.Backend;
import io.gaintrack.Estimator;
import io.gaintrack.Precision;
import io.gaintrack.bank.Hardware;
import io.gaintrack.internal.random.Drift;
import io.gaintrack.internal.random.RowSource;
import io.gaintrack.testing.OpenClDevice;
import java.lang.foreign.Arena;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class SimulationTest {
  private static final Problem SMALL = new Problem(5, 2, 0.5, 1.5, 250, 97);
  private static final Hardware SCALAR = Hardware.of(Backend.SCALAR);
  private static final Hardware SIMD = Hardware.of(Backend.SIMD);

  private static List<Algorithm> named(String... names) {
    return Arrays.stream(names).map(name -> Algorithm.of(name, Map.of())).toList();
  }

  private static List<Outcome> run(Simulation simulation, Hardware hardware) {
    return simulation.run(hardware, _ -> {}).outcomes();
  }

  private static void assertAgree(List<Outcome> actual, List<Outcome> expected, double relative) {
    assertThat(actual).hasSameSizeAs(expected);
    for (int i = 0; i < actual.size(); i++) {
      assertThat(actual.get(i).diverged()).isEqualTo(expected.get(i).diverged());
      assertThat(actual.get(i).rmse())
          .as("%s", actual.get(i).algorithm())
          .isCloseTo(expected.get(i).rmse(), withinPercentage(100 * relative));
    }
  }

  @Test
  void theFiguresAreThoseOfAPlainLoop() {
    Algorithm k1 = Algorithm.k1(0.01);
    double[] rmse = new double[11];
    double[] squares = new double[250];
    var source = new RowSource(new Drift(5, 2, 0.5, 1.5, 42), false, Arena.ofAuto());
    for (int replication = 0; replication < 11; replication++) {
      source.start(replication);
      try (var filter = Estimator.create(k1, 5, Backend.SCALAR, Precision.DOUBLE)) {
        double[] x = new double[5];
        double sum = 0;
        for (int step = 0; step < 250; step++) {
          double y = source.next(x);
          double square = Math.pow(filter.update(x, y), 2);
          squares[step] += square;
          sum += step >= 97 ? square : 0;
        }
        rmse[replication] = Math.sqrt(sum / (250 - 97));
      }
    }
    Outcome outcome = run(Simulation.of(SMALL, List.of(k1), 11, 42), SIMD).getFirst();
    double average = Arrays.stream(rmse).sum() / 11;
    double variance = Arrays.stream(rmse).map(r -> Math.pow(r - average, 2)).sum() / 10;
    assertThat(outcome.rmse()).isCloseTo(average, within(1e-10));
    assertThat(outcome.standardError()).isCloseTo(Math.sqrt(variance / 11), within(1e-10));
    long covered = 0;
    for (CurvePoint point : outcome.curve()) {
      assertThat(point.from()).isEqualTo(covered);
      covered = point.to();
      double mean =
          Arrays.stream(squares, (int) point.from(), (int) covered).average().orElseThrow();
      assertThat(point.rmse()).isCloseTo(Math.sqrt(mean / 11), within(1e-9));
    }
    assertThat(covered).isEqualTo(250);
  }

  @Test
  void aFilterThatLearnsNothingSeesTheVarianceOfTheSystem() {
    var problem = new Problem(3, 2, 0.5, 1.5, 10, 9);
    Outcome outcome =
        run(Simulation.of(problem, List.of(Algorithm.lms(1e-30)), 4000, 1), SCALAR).getFirst();
    for (CurvePoint point : outcome.curve()) {
      double expected = Math.sqrt(1.5 * 1.5 + 2 * 0.25 * point.from());
      assertThat(point.rmse()).isCloseTo(expected, withinPercentage(5));
    }
    assertThat(outcome.curve()).hasSize(10);
  }

  @Test
  void everyAlgorithmGivesTheSameRmseOnScalarAndSimd() {
    var simulation = Simulation.of(SMALL, named(Algorithm.names().toArray(String[]::new)), 2, 1);
    List<Outcome> scalar = run(simulation, SCALAR);
    assertThat(scalar).allMatch(outcome -> outcome.diverged() == 0);
    assertAgree(run(simulation, SIMD), scalar, 1e-6);
  }

  @Tag("kernel")
  @ParameterizedTest
  @CsvSource({"DOUBLE, 1e-9", "FLOAT, 1e-4"})
  void lanesAgreeWithScalar(Precision precision, double tolerance) {
    var simulation = Simulation.of(SMALL, named("nlms", "k1", "k2"), 19, -5);
    assertAgree(run(simulation.withPrecision(precision), SIMD), run(simulation, SCALAR), tolerance);
  }

  @ParameterizedTest
  @CsvSource({"k1, DOUBLE, 1e-9", "k2, DOUBLE, 1e-9", "k1, FLOAT, 1e-4"})
  void openClAgreesWithScalar(String name, Precision precision, double tolerance) {
    Algorithm base = named(name).getFirst();
    var simulation = Simulation.of(SMALL, List.of(base, base.with("mu", 0.002)), 19, -5);
    assertAgree(
        run(simulation.withPrecision(precision), OpenClDevice.require()),
        run(simulation, SCALAR),
        tolerance);
  }

  @ParameterizedTest
  @EnumSource(Backend.class)
  void threadsRangesAndOtherSettingsChangeNoBit(Backend backend) {
    Hardware hardware = backend == Backend.OPENCL ? OpenClDevice.require() : Hardware.of(backend);
    var settings = List.of(Algorithm.k1(0.001), Algorithm.k1(0.3), Algorithm.k1(0.01));
    var simulation = Simulation.of(SMALL, settings, 21, 9);
    List<Outcome> expected = run(simulation, hardware.withThreads(1));
    assertThat(run(simulation, hardware.withThreads(2))).isEqualTo(expected);
    assertThat(run(simulation, hardware.withThreads(7))).isEqualTo(expected);
    Tally outer = simulation.run(13, 21, hardware).merge(simulation.run(0, 3, hardware));
    assertThat(outer.merge(simulation.run(3, 13, hardware)).results().outcomes())
        .isEqualTo(expected);
    assertThat(run(Simulation.of(SMALL, settings.subList(2, 3), 21, 9), hardware))
        .containsExactly(expected.get(2));
  }

  @Test
  void aTallyKnowsWhichReplicationsItHolds() {
    var simulation = Simulation.of(SMALL, named("lms"), 4, 0);
    Tally half = simulation.run(0, 2, SCALAR);
    assertThatIllegalStateException().isThrownBy(half::results).withMessageContaining("2");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> half.merge(simulation.run(1, 4, SCALAR)))
        .withMessageContaining("replication 1");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> half.merge(Simulation.of(SMALL, named("lms"), 4, 1).run(2, 4, SCALAR)))
        .withMessageContaining("different simulations");
  }

  @ParameterizedTest
  @EnumSource(names = {"SCALAR", "SIMD"})
  void divergedRunsAreCountedAndLeftOut(Backend backend) {
    // The second grows past the limit, and the third overflows.
    var settings = List.of(Algorithm.nlms(1), Algorithm.nlms(3), Algorithm.nlms(1e6));
    Results results = Simulation.of(SMALL, settings, 3, 0).run(Hardware.of(backend), _ -> {});
    assertThat(results.outcomes()).extracting(Outcome::diverged).containsExactly(0, 3, 3);
    assertThat(results.outcomes().get(1).rmse()).isNaN();
    assertThat(results.best().get("nlms").parameter()).isEqualTo(1);
  }

  @Test
  void progressRisesToOne() {
    var shares = new ArrayList<Double>();
    Simulation.of(SMALL, named("k1", "rls"), 9, 0).run(SIMD.withThreads(1), shares::add);
    assertThat(shares).hasSizeGreaterThan(2).isSorted();
    assertThat(shares.getLast()).isCloseTo(1, within(1e-9));
  }

  @Test
  void anInterruptStopsAnEndlessRun() {
    var endless = Simulation.of(new Problem(5, 1, 1, 1, 1L << 40, 0), named("lms"), 1000, 0);
    Thread caller = Thread.currentThread();
    assertThatThrownBy(() -> endless.run(SCALAR.withThreads(3), _ -> caller.interrupt()))
        .isInstanceOf(CancellationException.class);
    assertThat(Thread.interrupted()).isTrue();
  }
}
