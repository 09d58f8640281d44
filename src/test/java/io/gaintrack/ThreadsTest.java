package io.gaintrack;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.gaintrack.testing.DriftingStream;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** One wide filter on several threads. */
class ThreadsTest {
  private static Estimator k1(int n, int threads) {
    return Estimator.create(Algorithm.k1(0.001), n, Backend.SIMD, Precision.DOUBLE, threads);
  }

  @ParameterizedTest
  @CsvSource({
    "lms, 16384, DOUBLE",
    "nlms, 33001, FLOAT",
    "k1, 65536, DOUBLE",
    "k1, 70001, FLOAT",
    "k2, 40000, DOUBLE",
    "idbd, 16391, DOUBLE",
    "autostep, 20000, DOUBLE"
  })
  void neitherThreadsNorBlocksNorSparseRowsChangeABit(String name, int n, Precision precision)
      throws IOException {
    var algorithm = Algorithm.of(name, Map.of());
    var random = new Random(n);
    var data = DriftingStream.of(n, 24, 0.01, n);
    for (int t = 0; t < data.steps(); t += 3) {
      double density = t % 2 == 0 ? 0.001 : 0.5;
      double[] x = data.x()[t];
      Arrays.setAll(x, i -> random.nextDouble() < density ? x[i] : 0);
    }
    try (var one = Estimator.create(algorithm, n, Backend.SIMD, precision);
        var scalar = Estimator.create(algorithm, n, Backend.SCALAR, precision);
        var many = Estimator.create(algorithm, n, Backend.SIMD, precision, 2 + random.nextInt(7))) {
      double[] expected = Setup.feed(one, data);
      assertThat(Setup.relativeError(expected, Setup.feed(scalar, data)))
          .isLessThan(precision == Precision.FLOAT ? 1e-3 : 1e-9);
      for (int from = 0, to; from < data.steps(); from = to) {
        to = from < 8 ? from + 1 : Math.min(data.steps(), from + 1 + random.nextInt(20));
        assertThat(from < 8 ? sparse(many, data, from) : block(many, data, from, to))
            .isEqualTo(Arrays.copyOfRange(expected, from, to));
      }
      assertThat(Setup.state(many)).isEqualTo(Setup.state(one));
    }
  }

  private static double[] sparse(Estimator filter, DriftingStream data, int t) {
    double[] x = data.x()[t];
    int[] indices = IntStream.range(0, x.length).filter(i -> x[i] != 0).toArray();
    double[] values = Arrays.stream(indices).mapToDouble(i -> x[i]).toArray();
    return new double[] {filter.update(indices, values, data.y()[t])};
  }

  private static double[] block(Estimator filter, DriftingStream data, int from, int to) {
    double[] rows = Arrays.stream(data.x(), from, to).flatMapToDouble(Arrays::stream).toArray();
    double[] errors = new double[to - from];
    filter.updateAll(
        Arena.ofAuto().allocateFrom(JAVA_DOUBLE, rows),
        MemorySegment.ofArray(Arrays.copyOfRange(data.y(), from, to)),
        MemorySegment.ofArray(errors));
    return errors;
  }

  private static List<Thread> helpersBesides(List<Thread> others) {
    return Thread.getAllStackTraces().keySet().stream()
        .filter(thread -> thread.getName().startsWith("gaintrack-") && !others.contains(thread))
        .toList();
  }

  @Test
  void helpersStartOnlyForAWideRowSleepWhenIdleAndEndOnClose() throws InterruptedException {
    assumeTrue(Runtime.getRuntime().availableProcessors() > 1);
    List<Thread> others = helpersBesides(List.of());
    try (var narrow = k1(4096, 2)) {
      narrow.update(new double[4096], 1);
      assertThat(helpersBesides(others)).isEmpty();
    }
    Thread helper;
    try (var wide = k1(65_536, 2)) {
      wide.update(new double[65_536], 1);
      assertThat(helpersBesides(others)).hasSize(1);
      helper = helpersBesides(others).getFirst();
      for (int wait = 0; wait < 3000 && helper.getState() == Thread.State.RUNNABLE; wait++) {
        Thread.sleep(10);
      }
      assertThat(helper.getState()).isEqualTo(Thread.State.TIMED_WAITING);
    }
    assertThat(helper.isAlive()).isFalse();
  }

  @Test
  void noThreadsAreRefused() {
    assertThatIllegalArgumentException().isThrownBy(() -> k1(3, 0)).withMessageContaining("thread");
  }
}
