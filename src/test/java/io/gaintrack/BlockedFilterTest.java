package io.gaintrack;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static org.assertj.core.api.Assertions.assertThat;

import io.gaintrack.testing.Compiled;
import io.gaintrack.testing.DriftingStream;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The O(n²) filters at sizes where they hold work back, and take rows in blocks. */
@Tag("kernel")
class BlockedFilterTest {
  private static Algorithm algorithm(String name, int n) {
    double[][] q = new double[n][n];
    for (int i = 0; i < n; i++) {
      q[i][i] = 0.01 * (1 + i % 3);
      q[i][n - 1 - i] += 0.001;
    }
    return switch (name) {
      case "kalman" -> Algorithm.kalman(new Random(n).doubles(n, 0, 0.1).toArray());
      case "full-drift" -> Algorithm.kalman(q);
      default -> Algorithm.of(name, Map.of());
    };
  }

  private static Estimator create(String name, int n, Backend backend) {
    return Estimator.create(algorithm(name, n), n, backend, Precision.DOUBLE);
  }

  private static Estimator copy(Estimator filter, Backend backend) throws IOException {
    return Estimator.readFrom(new ByteArrayInputStream(Setup.state(filter)), backend, 2);
  }

  private static void learnBlock(
      Estimator filter, DriftingStream data, int from, int to, double[] errors) {
    int n = filter.size();
    MemorySegment rows = Arena.ofAuto().allocate(JAVA_DOUBLE, (long) (to - from) * n);
    for (int t = from; t < to; t++) {
      MemorySegment.copy(data.x()[t], 0, rows, JAVA_DOUBLE, 8L * (t - from) * n, n);
    }
    filter.updateAll(
        rows,
        MemorySegment.ofArray(data.y()).asSlice(8L * from, 8L * (to - from)),
        MemorySegment.ofArray(errors).asSlice(8L * from, 8L * (to - from)));
  }

  @ParameterizedTest
  @CsvSource({
    "ls, 512, 70",
    "kalman, 555, 70",
    "full-drift, 130, 10",
    "auto-kalman, 515, 40",
    "rls, 23, 4200",
    "rls, 64, 300"
  })
  void neitherBlocksNorThreadsNorQuestionsNorSavesChangeABit(String name, int n, int steps)
      throws IOException {
    var data = DriftingStream.of(n, steps, 0.1, n);
    var random = new Random(n);
    // Zeros, and a column that is dead for a while, take other paths.
    for (int t = 0; t < steps; t++) {
      data.x()[t][t % 3] = 0;
      data.x()[t][5] *= t < steps / 2 ? 0 : 1;
    }
    try (Estimator single = create(name, n, Backend.SIMD)) {
      double[] expected = Setup.feed(single, data);
      for (int longest : new int[] {steps, 40, 9}) {
        double[] errors = new double[steps];
        Estimator filter =
            Estimator.create(
                algorithm(name, n), n, Backend.SIMD, Precision.DOUBLE, 1 + longest % 3);
        for (int from = 0, to; from < steps; from = to) {
          to = Math.min(steps, from + 1 + random.nextInt(longest));
          learnBlock(filter, data, from, to, errors);
          switch (random.nextInt(5)) {
            case 0 -> filter.interval(data.x()[random.nextInt(steps)]);
            case 1 -> filter.interval(data.x()[to % steps]);
            case 2 -> filter.weights();
            case 3 -> {
              try (Estimator saved = filter) {
                filter = copy(saved, Backend.SIMD);
              }
            }
            default -> {}
          }
        }
        assertThat(errors).isEqualTo(expected);
        assertThat(filter.gains()).isEqualTo(single.gains());
        assertThat(Setup.state(filter)).isEqualTo(Setup.state(single));
        filter.close();
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"rls, 48, 200"})
  void compiledKernelsAllocateNothingAndKeepTheirBits(String name, int n, int steps) {
    var data = DriftingStream.of(n, steps, 0.1, n);
    MemorySegment rows =
        Arena.ofAuto()
            .allocateFrom(
                JAVA_DOUBLE, Arrays.stream(data.x()).flatMapToDouble(Arrays::stream).toArray());
    MemorySegment targets = MemorySegment.ofArray(data.y());
    double[] errors = new double[steps];
    double[] zeros = new double[n];
    try (Estimator filter = create(name, n, Backend.SIMD)) {
      Compiled.assertStopsAllocating(
          1000,
          () -> {
            filter.reset(zeros);
            filter.update(data.x()[0], 1);
            filter.updateAll(rows, targets, MemorySegment.ofArray(errors));
          },
          errors::clone);
    }
  }

  /** The scalar engine follows the paper, one row at a time. */
  @ParameterizedTest
  @CsvSource({"auto-kalman, 515", "kalman, 555"})
  void agreesWithTheScalarEngineWhichCanTakeOverMidway(String name, int n) throws IOException {
    var data = DriftingStream.of(n, 45, 0.1, n);
    try (Estimator scalar = create(name, n, Backend.SCALAR);
        Estimator simd = create(name, n, Backend.SIMD)) {
      double[] errors = new double[37];
      learnBlock(simd, data, 0, 37, errors);
      assertThat(Setup.relativeError(errors, Setup.feed(scalar, data, 0, 37))).isLessThan(1e-10);
      assertThat(Setup.relativeError(simd.gains(), scalar.gains())).isLessThan(1e-10);
      try (Estimator toScalar = copy(simd, Backend.SCALAR);
          Estimator toSimd = copy(scalar, Backend.SIMD)) {
        double[] expected = Setup.feed(scalar, data, 37, 45);
        assertThat(Setup.relativeError(Setup.feed(toScalar, data, 37, 45), expected))
            .isLessThan(1e-10);
        assertThat(Setup.relativeError(Setup.feed(toSimd, data, 37, 45), expected))
            .isLessThan(1e-10);
      }
      simd.reset();
      double[] again = new double[37];
      learnBlock(simd, data, 0, 37, again);
      assertThat(again).isEqualTo(errors);
    }
  }
}
