package io.gaintrack;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import io.gaintrack.internal.VectorSupport;
import io.gaintrack.testing.ChildJvm;
import io.gaintrack.testing.DriftingStream;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class BackendTest {
  private static final String VECTOR_API = "--add-modules=jdk.incubator.vector";

  /** Uses every algorithm on the default back end. */
  static final class Probe {
    public static void main(String[] args) {
      for (String name : Algorithm.names()) {
        try (var filter = Estimator.create(Algorithm.of(name, Map.of()), 3)) {
          Setup.feed(filter, DriftingStream.of(3, 10, 0.1, 1));
          System.out.println(name + " ran on " + filter.backend());
        }
      }
    }

    private Probe() {}
  }

  @ParameterizedTest
  @CsvSource({
    "-XX:+UseFMA, start java with --add-modules jdk.incubator.vector",
    VECTOR_API + " -XX:TieredStopAtLevel=1, C2",
    VECTOR_API + " -Xint, C2",
    VECTOR_API + " -XX:-UseFMA, FMA"
  })
  void fallsBackToScalarWithOneWarning(String flags, String cause) throws Exception {
    String output = ChildJvm.run(List.of(flags.split(" ")), Probe.class);
    assertThat(output)
        .containsOnlyOnce("slower scalar back end")
        .contains(cause, "k1 ran on SCALAR")
        .doesNotContain("SIMD");
  }

  /**
   * Until C2 turns a kernel into machine vectors, each vector is an object on the heap. So a run
   * that allocates nothing has used them, and it must give the bits that the interpreter gave.
   */
  @Tag("kernel")
  @ParameterizedTest
  @ValueSource(strings = {"lms", "nlms", "k1", "k2", "idbd", "ls"})
  void simdKernelsReallyRunAndKeepTheirBitsOnceCompiled(String name) {
    assertThat(Backend.best()).isEqualTo(Backend.SIMD);
    assertThat(VectorSupport.bits()).isBetween(128, Integer.getInteger("test.maxVectorBits", 2048));
    var threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    var data = DriftingStream.of(83, 300, 0.3, 1);
    var algorithm = (Definition) Algorithm.of(name, Map.of());
    for (Precision precision :
        algorithm.hasFloat() ? Precision.values() : new Precision[] {Precision.DOUBLE}) {
      try (var filter = Estimator.create(algorithm, 83, Backend.SIMD, precision)) {
        double[] cold = Setup.feed(filter, data);
        double[] errors = new double[cold.length];
        long allocated = Long.MAX_VALUE;
        for (int round = 0; round < 5000 && allocated > 0; round++) {
          filter.reset();
          long before = threads.getCurrentThreadAllocatedBytes();
          for (int t = 0; t < errors.length; t++) {
            errors[t] = filter.update(data.x()[t], data.y()[t]);
          }
          allocated = threads.getCurrentThreadAllocatedBytes() - before;
          assertThat(errors).isEqualTo(cold);
        }
        assertThat(allocated).isZero();
      }
    }
  }
}
