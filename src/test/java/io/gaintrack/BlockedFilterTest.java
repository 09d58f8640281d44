package io.gaintrack;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static org.assertj.core.api.Assertions.assertThat;

import io.gaintrack.testing.DriftingStream;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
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
    return Estimator.readFrom(new ByteArrayInputStream(Setup.state(filter)), backend);
  }

  private static void learnBlock(Estimator filter, DriftingStream data, int from, int to, double[] errors) {
    int n = filter.size();
    MemorySegment rows = Arena.ofAuto().allocate(JAVA_DOUBLE, (long) (to - from) * n);
    for (int t = from; t < to; t++) {
      MemorySegment.copy(data.x()[t], 0, rows, JAVA_DOUBLE, 8L * (t - from) * n, n);
    }
    filter.updateAll(rows, MemorySegment.ofArray(data.y()).asSlice(8L * from, 8L * (to - from)), MemorySegment.ofArray(errors).asSlice(8L * from, 8L * (to - from)));
  }

  @ParameterizedTest
  @CsvSource({"ls, 416, 100", "rls, 23, 4200", "rls, 128, 300", "kalman, 411, 100", "full-drift, 130, 20", "auto-kalman, 404, 70", "kalman, 1061, 70"})
  void anySplitIntoBlocksWithQuestionsAndSavesBetweenGivesTheSameBits(String name, int n, int steps) throws IOException {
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
        Estimator filter = create(name, n, Backend.SIMD);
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

  /** The scalar engine follows the paper, one row at a time. */
  @ParameterizedTest
  @CsvSource({"ls, 416", "auto-kalman, 404", "kalman, 601"})
  void agreesWithTheScalarEngineWhichCanTakeOverMidway(String name, int n) throws IOException {
    var data = DriftingStream.of(n, 90, 0.1, n);
    try (Estimator scalar = create(name, n, Backend.SCALAR); Estimator simd = create(name, n, Backend.SIMD)) {
      double[] errors = new double[75];
      learnBlock(simd, data, 0, 75, errors);
      assertThat(Setup.relativeError(errors, Setup.feed(scalar, data, 0, 75))).isLessThan(1e-10);
      assertThat(Setup.relativeError(simd.gains(), scalar.gains())).isLessThan(1e-10);
      try (Estimator toScalar = copy(simd, Backend.SCALAR); Estimator toSimd = copy(scalar, Backend.SIMD)) {
        double[] expected = Setup.feed(scalar, data, 75, 90);
        assertThat(Setup.relativeError(Setup.feed(toScalar, data, 75, 90), expected)).isLessThan(1e-10);
        assertThat(Setup.relativeError(Setup.feed(toSimd, data, 75, 90), expected)).isLessThan(1e-10);
      }
      simd.reset();
      double[] again = new double[75];
      learnBlock(simd, data, 0, 75, again);
      assertThat(again).isEqualTo(errors);
    }
  }
}
