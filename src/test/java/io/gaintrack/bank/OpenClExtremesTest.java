package io.gaintrack.bank;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.gaintrack.Algorithm;
import io.gaintrack.Backend;
import io.gaintrack.Precision;
import io.gaintrack.testing.DriftingStream;
import io.gaintrack.testing.OpenClDevice;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The device against the scalar engine, where numbers underflow, overflow or turn NaN. */
class OpenClExtremesTest {
  private static final int N = 5;

  @SuppressWarnings("ArrayRecordComponent")
  private record Outcome(double[] errors, OptionalLong divergedAt) {}

  /** Each row is the first input and the target. The other inputs are zero. */
  private static Outcome run(
      Hardware hardware, Algorithm algorithm, Precision precision, double[][] rows) {
    try (Bank bank = Bank.create(List.of(algorithm), N, precision, hardware)) {
      double[] errors = new double[rows.length];
      Arrays.setAll(errors, t -> bank.updateShared(first(rows[t][0]), rows[t][1])[0]);
      return new Outcome(errors, bank.divergedAt(0));
    }
  }

  private static double[] first(double input) {
    return Arrays.copyOf(new double[] {input}, N);
  }

  private static Outcome agreed(Algorithm algorithm, Precision precision, double[][] rows) {
    Outcome device = run(OpenClDevice.require(), algorithm, precision, rows);
    Outcome scalar = run(Hardware.of(Backend.SCALAR), algorithm, precision, rows);
    assertThat(device.divergedAt()).isEqualTo(scalar.divergedAt());
    for (int t = 0; t < scalar.divergedAt().orElse(rows.length + 1) - 1; t++) {
      assertThat(device.errors()[t])
          .as("step %d", t + 1)
          .isCloseTo(scalar.errors()[t], within(1e-4 * Math.abs(rows[t][1])));
    }
    return device;
  }

  /** μδx overflows and meets a trace of zero, so the NaN is in the gain alone. */
  @ParameterizedTest
  @ValueSource(strings = {"k1", "idbd"})
  void aNaNGainIsADivergence(String name) {
    double[][] rows = {{0, 1}, {1e100, 1e250}, {0, 1}};
    assertThat(agreed(Algorithm.of(name, Map.of()), Precision.DOUBLE, rows).divergedAt())
        .hasValue(2);
  }

  @Test
  void aProductThatOnlyFloat32OverflowsIsNoDivergence() {
    double[][] rows = {{1e15, 1e30}, {0, 1}};
    assertThat(agreed(Algorithm.k1(0.001), Precision.FLOAT, rows).divergedAt()).isEmpty();
  }

  /** The first step leaves θ = 2 and h = 1, so the second adds 95 to β. e⁹⁵ is past float32. */
  @Test
  void aSmallGainMayGrowByMoreThanFloat32Holds() {
    double[][] rows = {{1, 4}, {1, 97}, {1, 50}};
    Algorithm k1 = Algorithm.k1(1).withNoise(1e-20);
    assertThat(agreed(k1, Precision.FLOAT, rows).divergedAt()).isEmpty();
  }

  @Test
  void aSubnormalNoiseSurvivesARowOfZeros() {
    double[][] rows = {{0, 1}, {1, 2}, {1, 3}};
    Algorithm nlms = Algorithm.nlms(0.5).withNoise(1e-40);
    assertThat(agreed(nlms, Precision.FLOAT, rows).divergedAt()).isEmpty();
  }

  /** μ/d is subnormal, though the step is not. */
  @Test
  void hugeInputsStillTeach() {
    double[][] rows = {{5e18, 1}, {5e18, 1}};
    assertThat(agreed(Algorithm.nlms(0.1), Precision.FLOAT, rows).errors()[1])
        .isCloseTo(0.9, within(1e-6));
  }

  /** 1/d is subnormal. Flushed, it would stop the learning without a word. */
  @Test
  void aDenominatorPastTwoToThe126IsReported() {
    double[][] rows = {{1e19, 1}};
    assertThat(run(OpenClDevice.require(), Algorithm.nlms(0.1), Precision.FLOAT, rows).divergedAt())
        .hasValue(1);
  }

  /** Filter f has its inputs and targets scaled by powers of ten, down into the subnormals. */
  @ParameterizedTest
  @ValueSource(strings = {"lms", "nlms", "k1", "k2", "idbd"})
  void flushedSubnormalsChangeNoResult(String name) {
    double[] inputScales = {1, 1e-10, 1e-20, 1e-39};
    double[] targetScales = {1, 1e-10, 1e-20, 1e-30, 1e-37, 1e-40};
    int filters = inputScales.length * targetScales.length;
    Streams data = Streams.of(filters, N, 200);
    for (int filter = 0; filter < filters; filter++) {
      DriftingStream own = data.each().get(filter);
      for (int t = 0; t < own.steps(); t++) {
        own.y()[t] *= targetScales[filter % targetScales.length];
        for (int i = 0; i < N; i++) {
          own.x()[t][i] *= inputScales[filter / targetScales.length];
        }
      }
    }
    List<Algorithm> settings = Collections.nCopies(filters, Algorithm.of(name, Map.of()));
    try (Bank device = Bank.create(settings, N, Precision.FLOAT, OpenClDevice.require());
        Bank scalar = Bank.create(settings, N, Precision.FLOAT, Hardware.of(Backend.SCALAR))) {
      double[][] actual = data.inOneBlock(device);
      double[][] expected = data.inOneBlock(scalar);
      for (int filter = 0; filter < filters; filter++) {
        double tolerance = 1e-3 * targetScales[filter % targetScales.length] + 1e-35;
        assertThat(actual[filter]).containsExactly(expected[filter], within(tolerance));
        assertThat(device.divergedAt(filter)).isEmpty();
      }
      // The specification leaves a device free not to flush, but PoCL does as it is asked.
      if (Device.list().get(device.hardware().device()).platform().startsWith("Portable")) {
        assertThat(expected[targetScales.length - 1][0]).isNotZero();
        assertThat(Math.abs(actual[targetScales.length - 1][0])).isZero();
      }
    }
  }
}
