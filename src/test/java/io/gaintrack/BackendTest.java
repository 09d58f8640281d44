package io.gaintrack;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import io.gaintrack.testing.ChildJvm;
import io.gaintrack.testing.DriftingStream;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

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

  @Test
  @EnabledOnOs(architectures = {"amd64", "x86_64"})
  void warnsOfVectorsTooNarrowForMasks() throws Exception {
    assertThat(ChildJvm.run(List.of(VECTOR_API, "-XX:MaxVectorSize=16"), Probe.class))
        .containsOnlyOnce("raise -XX:MaxVectorSize")
        .contains("k1 ran on SIMD");
  }

  /** Fills confined segments, as programs do, and learns from 1,000 blocks of them. */
  static final class ConfinedProbe {
    public static void main(String[] args) {
      var threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
      var random = new Random(1);
      try (var arena = Arena.ofConfined();
          var filter = Estimator.create(Algorithm.k1(1e-6), 512)) {
        MemorySegment rows = arena.allocate(JAVA_DOUBLE, 512 * 16);
        MemorySegment targets = arena.allocate(JAVA_DOUBLE, 16);
        MemorySegment errors = arena.allocate(JAVA_DOUBLE, 16);
        int allocatingBlocks = 0;
        for (int block = 0; block < 1000; block++) {
          for (int i = 0; i < 512 * 16; i++) {
            rows.setAtIndex(JAVA_DOUBLE, i, random.nextDouble() - 0.5);
          }
          long before = threads.getCurrentThreadAllocatedBytes();
          filter.updateAll(rows, targets, errors);
          allocatingBlocks += threads.getCurrentThreadAllocatedBytes() - before > 1000 ? 1 : 0;
        }
        System.out.println("blocks that allocated: " + allocatingBlocks);
      }
    }

    private ConfinedProbe() {}
  }

  /** With -Xbatch the JIT keeps pace with the steps, so the result does not depend on load. */
  @Test
  void kernelsStayCompiledInAProgramThatUsesConfinedMemory() throws Exception {
    String output = ChildJvm.run(List.of(VECTOR_API, "-Xbatch"), ConfinedProbe.class);
    assertThat(Integer.parseInt(output.replaceAll("(?s).*allocated: ", "").strip()))
        .isLessThan(600);
  }
}
