package io.gaintrack;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.gaintrack.testing.DriftingStream;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class EstimatorContractTest {
  private static final int N = 16;
  private static final DriftingStream DATA = DriftingStream.of(N, 60, 0.5, 1);
  private static final double[] NOT_FINITE = {
    Double.NaN, Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY
  };

  @ParameterizedTest
  @MethodSource("io.gaintrack.Setup#all")
  void badRowsAreRefusedWithTheStateUntouched(Setup setup) throws IOException {
    try (var clean = setup.create(N);
        var filter = setup.create(N)) {
      for (int t = 0; t < 9; t++) {
        double bad = NOT_FINITE[t % 3];
        double[] good = DATA.x()[t];
        double[] x = good.clone();
        x[t] = bad;
        var refused = assertThatIllegalArgumentException();
        refused
            .isThrownBy(() -> filter.update(x, 1))
            .withMessageContaining("x[" + t + "] is " + bad);
        refused.isThrownBy(() -> filter.predict(x)).withMessageContaining("x[" + t + "]");
        refused.isThrownBy(() -> filter.update(good, bad)).withMessageContaining("y is " + bad);
        refused
            .isThrownBy(() -> filter.update(new double[N + 1], 1))
            .withMessageContaining("17 values");
        refused.isThrownBy(() -> filter.reset(x)).withMessageContaining("weights[" + t + "]");
        refused
            .isThrownBy(() -> filter.update(new int[] {2}, new double[] {bad}, 1))
            .withMessageContaining("values[0]");
        refused
            .isThrownBy(() -> filter.update(new int[] {N}, new double[] {1}, 1))
            .withMessageContaining("outside 0..15");
        refused
            .isThrownBy(() -> filter.update(new int[] {3, 3}, new double[] {1, 1}, 1))
            .withMessageContaining("ascend");
        refused
            .isThrownBy(() -> filter.update(new int[] {3}, new double[0], 1))
            .withMessageContaining("0 values");
        assertThat(filter.update(good, DATA.y()[t])).isEqualTo(clean.update(good, DATA.y()[t]));
      }
      assertThat(Setup.state(filter)).isEqualTo(Setup.state(clean));
    }
  }

  @ParameterizedTest
  @MethodSource("io.gaintrack.Setup#all")
  void aBlockWithOneBadValueIsRefusedWhole(Setup setup) throws IOException {
    try (var clean = setup.create(N);
        var filter = setup.create(N);
        var arena = Arena.ofConfined()) {
      // Short blocks are checked first and long ones undone, so try both.
      for (int count : new int[] {1, 3, 60}) {
        for (int badRow : new int[] {0, count / 2, count - 1}) {
          filter.update(DATA.x()[badRow], 1);
          clean.update(DATA.x()[badRow], 1);
          MemorySegment rows =
              arena.allocateFrom(
                  JAVA_DOUBLE,
                  Arrays.stream(DATA.x(), 0, count).flatMapToDouble(Arrays::stream).toArray());
          MemorySegment targets = arena.allocateFrom(JAVA_DOUBLE, Arrays.copyOf(DATA.y(), count));
          MemorySegment errors = arena.allocate(JAVA_DOUBLE, count);
          var refused = assertThatIllegalArgumentException();
          refused
              .isThrownBy(() -> filter.updateAll(rows.asSlice(8), targets, errors))
              .withMessageContaining("rows has");
          refused
              .isThrownBy(() -> filter.updateAll(rows, targets, errors.asReadOnly()))
              .withMessageContaining("writable");
          rows.setAtIndex(JAVA_DOUBLE, (long) badRow * N + 7, NOT_FINITE[badRow % 3]);
          refused
              .isThrownBy(() -> filter.updateAll(rows, targets, errors))
              .withMessageContaining("row " + badRow + ", column 7");
          targets.setAtIndex(JAVA_DOUBLE, badRow, Double.NaN);
          refused
              .isThrownBy(() -> filter.updateAll(rows, targets, errors))
              .withMessageContaining("target of row " + badRow);
          assertThat(Setup.state(filter)).isEqualTo(Setup.state(clean));
        }
      }
    }
  }

  @ParameterizedTest
  @MethodSource("io.gaintrack.Setup#all")
  void resetStartsAfreshFromTheGivenWeights(Setup setup) {
    try (var filter = setup.create(N)) {
      double[] first = Setup.feed(filter, DATA);
      double[] initial = IntStream.range(0, N).asDoubleStream().toArray();
      filter.reset(initial);
      assertThat(filter.weights()).containsExactly(initial, within(1e-12));
      double[] ones = new double[N];
      Arrays.fill(ones, 1);
      assertThat(filter.predict(ones)).isCloseTo(120, within(1e-10));
      filter.reset();
      assertThat(filter.steps()).isZero();
      assertThat(Setup.feed(filter, DATA)).containsExactly(first);
    }
  }

  @ParameterizedTest
  @MethodSource("io.gaintrack.Setup#all")
  void useAfterCloseIsAClearError(Setup setup) {
    var filter = setup.create(N);
    filter.update(DATA.x()[0], 1);
    filter.close();
    filter.close();
    MemorySegment none = MemorySegment.ofArray(new double[0]);
    for (Runnable use :
        List.<Runnable>of(
            filter::weights,
            filter::gains,
            filter::reset,
            () -> filter.predict(DATA.x()[0]),
            () -> filter.update(DATA.x()[0], 1),
            () -> filter.updateAll(none, none, none))) {
      assertThatIllegalStateException().isThrownBy(use::run).withMessage("the estimator is closed");
    }
  }

  static Stream<Setup> unstable() {
    return Setup.all()
        .filter(s -> List.of("lms", "nlms", "k1", "k2", "idbd").contains(s.algorithm().name()))
        .map(s -> new Setup(s.algorithm().with("mu", 50), s.backend(), s.precision()));
  }

  @ParameterizedTest
  @MethodSource("unstable")
  void divergenceNamesItsStepAndLastsUntilReset(Setup setup) {
    var data = DriftingStream.of(N, 3000, 3, 2);
    try (var filter = setup.create(N)) {
      assertThatThrownBy(
              () -> {
                for (int t = 0; t < data.steps(); t++) {
                  assertThat(filter.update(data.x()[t], data.y()[t])).isFinite();
                }
              })
          .isInstanceOfSatisfying(
              DivergenceException.class, e -> assertThat(e.step()).isEqualTo(filter.steps() + 1))
          .hasMessageContaining("diverged at step " + (filter.steps() + 1) + ": lower mu");
      assertThatThrownBy(filter::weights).isInstanceOf(DivergenceException.class);
      assertThatThrownBy(() -> Setup.state(filter)).isInstanceOf(DivergenceException.class);
      filter.reset();
      assertThat(filter.update(data.x()[0], 2)).isEqualTo(2);
    }
  }

  @ParameterizedTest
  @MethodSource("unstable")
  void quietInputsLeaveNoSubnormalWeights(Setup unstable) {
    Algorithm algorithm = Algorithm.of(unstable.algorithm().name(), Map.of());
    algorithm = algorithm.name().endsWith("lms") ? algorithm : algorithm.with("mu", 1e-9);
    var data = DriftingStream.of(4, 100, 0.1, 3);
    try (var filter = Estimator.create(algorithm, 4, unstable.backend(), unstable.precision())) {
      Setup.feed(filter, data);
      for (int t = 0; t < 30_000; t++) {
        filter.update(data.x()[t % 100], 0);
      }
      assertThat(filter.weights()).containsOnly(0);
    }
  }

  @Test
  void float32RefusesWhatItCannotHold() {
    try (var filter = Estimator.create(Algorithm.k1(0.001), 2, Backend.best(), Precision.FLOAT)) {
      assertThatIllegalArgumentException()
          .isThrownBy(() -> filter.update(new double[] {0, 1e60}, 1))
          .withMessageStartingWith("x[1] is 1.0E60, which is too large for float32");
      assertThat(filter.weights()).containsOnly(0);
    }
  }

  @Test
  void impossibleEstimatorsAreRefusedAtOnce() {
    var refused = assertThatIllegalArgumentException();
    refused
        .isThrownBy(() -> Estimator.create(Algorithm.kalman(1), 1_000_000))
        .withMessageContaining("4.0 TB")
        .withMessageContaining("O(n)");
    refused.isThrownBy(() -> Estimator.create(Algorithm.k1(1), Integer.MAX_VALUE));
    refused
        .isThrownBy(() -> Estimator.create(Algorithm.k1(1), 0))
        .withMessageContaining("at least 1");
    refused
        .isThrownBy(() -> Estimator.create(Algorithm.kalman(1, 2), 3))
        .withMessageContaining("1 or 3");
    refused
        .isThrownBy(() -> Estimator.create(Algorithm.kalman(1), 3, Backend.SIMD, Precision.FLOAT))
        .withMessageContaining("double precision");
    refused
        .isThrownBy(() -> Estimator.create(Algorithm.k1(1), 3, Backend.OPENCL, Precision.DOUBLE))
        .withMessageContaining("banks");
  }
}
