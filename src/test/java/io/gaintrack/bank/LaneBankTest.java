package io.gaintrack.bank;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.gaintrack.Algorithm;
import io.gaintrack.Backend;
import io.gaintrack.Precision;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** The algorithms that run with a filter in each SIMD lane. */
@Tag("kernel")
class LaneBankTest {
  private static final Hardware SIMD = Hardware.of(Backend.SIMD);

  @ParameterizedTest
  @CsvSource({
    "lms, DOUBLE", "nlms, DOUBLE", "k1, DOUBLE", "k2, DOUBLE", "idbd, DOUBLE", "ls, DOUBLE",
    "kalman, DOUBLE", "lms, FLOAT", "nlms, FLOAT", "k1, FLOAT", "k2, FLOAT", "idbd, FLOAT"
  })
  void keepsTheContract(String name, Precision precision) throws IOException {
    var contract = BankContract.of(name, 5, precision, SIMD);
    contract.agreesWithEstimators();
    contract.keepsItsBitsInAnyBlocksAndAcrossACheckpoint();
    contract.isolatesADivergedFilter();
  }

  @ParameterizedTest
  @EnumSource(Precision.class)
  void transposesRowsOfAnyLength(Precision precision) {
    for (int n : new int[] {1, 2, 3, 8, 17, 20, 128}) {
      BankContract.of("nlms", n, precision, SIMD).agreesWithEstimators(Streams.of(19, n, 18));
    }
  }

  /** A long block is learned on trust, and undone if a filter's errors show a bad value. */
  @ParameterizedTest
  @CsvSource({"lms, DOUBLE", "k1, DOUBLE", "k2, FLOAT", "idbd, DOUBLE", "kalman, DOUBLE"})
  void aBadValueAnywhereInALongBlockLeavesNoTrace(String name, Precision precision)
      throws IOException {
    var random = new Random(1);
    int filters = 150;
    try (Bank bank =
        Bank.create(Streams.settings(name, filters), 3, precision, SIMD.withThreads(2))) {
      Streams data = Streams.of(filters, 3, 70);
      // A filter that has diverged gives NaN whatever its input.
      double[][] x = data.x(0);
      double[] y = data.y(0);
      double huge = precision == Precision.FLOAT ? 1e38 : 1e300;
      y[5] = huge;
      for (double input : new double[] {2, huge, huge}) {
        x[5] = new double[] {input, input, input};
        bank.update(x, y);
      }
      assertThat(bank.divergedAt(5)).isPresent();
      byte[] before = Streams.state(bank);
      for (int trial = 0; trial < 12; trial++) {
        int filter = trial < 2 ? 5 : random.nextInt(filters);
        int step = trial % 3 == 0 ? 69 : random.nextInt(70);
        boolean target = trial % 4 == 3;
        double[] values = target ? data.each().get(filter).y() : data.each().get(filter).x()[step];
        int index = target ? step : 1;
        values[index] =
            trial % 5 == 0
                ? Double.NaN
                : precision == Precision.FLOAT ? 1e39 : Double.POSITIVE_INFINITY;
        String place =
            (target ? "the target" : "input 1") + " of filter " + filter + " in row " + step;
        assertThatIllegalArgumentException()
            .isThrownBy(() -> data.inOneBlock(bank))
            .withMessageStartingWith(place);
        assertThatIllegalArgumentException()
            .isThrownBy(() -> data.laneMajor(bank, Arena.ofAuto()))
            .withMessageStartingWith(place);
        assertThat(Streams.state(bank)).isEqualTo(before);
        values[index] = 1;
      }
    }
  }

  @Test
  void kalmanTakesADriftForEachWeight() {
    List<Algorithm> settings =
        IntStream.range(0, 9)
            .mapToObj(f -> Algorithm.kalman(f, 0, 0.5).with("rho", 0.1 * f))
            .toList();
    new BankContract(settings, 3, Precision.DOUBLE, SIMD).agreesWithEstimators();
  }

  @Test
  void aNeighboursLargeMetaStepsChangeNoBit() {
    Algorithm calm = Algorithm.k1(0.01);
    Streams data = Streams.of(1, 5, 300);
    try (Bank alone = Bank.create(List.of(calm, calm), 5, Precision.DOUBLE, SIMD);
        Bank beside = Bank.create(List.of(calm, Algorithm.k1(3)), 5, Precision.DOUBLE, SIMD)) {
      assertThat(data.inOneBlock(beside)[0]).isEqualTo(data.inOneBlock(alone)[0]);
    }
  }

  /** After x = 1 and y = 4, h = 1 and θ = 2. The next step then has u = μδ, whatever its size. */
  @ParameterizedTest
  @CsvSource({"DOUBLE, 1e-15, 590", "FLOAT, 2.5e-7, 55"})
  void theMetaStepIsTheExponential(Precision precision, double tolerance, double reach) {
    int filters = 401;
    double[] u = new double[filters];
    double[] y = new double[filters];
    for (int f = 0; f < filters; f++) {
      y[f] = (float) (2 + Math.pow(f / 200.0 - 1, 5) * reach);
      u[f] = y[f] - 2;
    }
    var settings = IntStream.range(0, filters).mapToObj(_ -> Algorithm.k1(1)).toList();
    double[][] x =
        IntStream.range(0, filters).mapToObj(_ -> new double[] {1}).toArray(double[][]::new);
    try (Bank bank = Bank.create(settings, 1, precision, SIMD)) {
      bank.updateShared(new double[] {1}, 4);
      bank.update(x, y);
      for (int f = 0; f < filters; f++) {
        try (var filter = bank.estimator(f)) {
          // Rounding u itself costs |u| ulps.
          assertThat(Math.abs(filter.gains()[0] / Math.exp(u[f]) - 1))
              .as("u = %s", u[f])
              .isLessThan(tolerance * (1 + Math.abs(u[f])));
        }
      }
    }
  }

  @Test
  void aGainThatOverflowsIsDivergence() {
    try (Bank bank = Bank.create(List.of(Algorithm.k1(1)), 1, Precision.DOUBLE, SIMD)) {
      bank.updateShared(new double[] {1}, 4);
      assertThat(bank.updateShared(new double[] {1}, 2000)[0]).isNaN();
      assertThat(bank.divergedAt(0)).hasValue(2);
    }
  }
}
