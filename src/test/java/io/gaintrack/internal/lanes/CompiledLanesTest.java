package io.gaintrack.internal.lanes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.sun.management.ThreadMXBean;
import io.gaintrack.Algorithm;
import io.gaintrack.internal.random.Drift;
import io.gaintrack.internal.runtime.VectorSupport;
import io.gaintrack.internal.runtime.Workers;
import io.gaintrack.internal.spec.Catalog;
import java.lang.foreign.Arena;
import java.lang.foreign.ValueLayout;
import java.lang.management.ManagementFactory;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Until C2 turns a kernel into machine vectors, each vector is an object on the heap. So a run that
 * allocates next to nothing has used them, and it must give the bits of the first run.
 */
@Tag("kernel")
class CompiledLanesTest {
  private static final int STEPS = 400;

  /** One boxed vector a step would take more. */
  private static final long FEW_BYTES = 32 * STEPS;

  private static List<Rule> rules(String name, int count) {
    var parameters = Algorithm.of(name, Map.of()).parameters();
    return Collections.nCopies(count, Catalog.get(name).rule(parameters).orElseThrow());
  }

  private static void assertCompiles(boolean single, Runnable run, Supplier<double[]> result) {
    assumeTrue(
        single || VectorSupport.bits() > 128 || System.getProperty("os.arch").equals("aarch64"),
        "on x86, C2 boxes masks of two lanes");
    var threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    run.run();
    double[] first = result.get();
    assertThat(first[0]).isFinite().isNotZero();
    long allocated = Long.MAX_VALUE;
    for (int round = 0; round < 5000 && allocated > FEW_BYTES; round++) {
      long before = threads.getCurrentThreadAllocatedBytes();
      run.run();
      allocated = threads.getCurrentThreadAllocatedBytes() - before;
      assertThat(result.get()).isEqualTo(first);
    }
    assertThat(allocated).isLessThanOrEqualTo(FEW_BYTES);
  }

  @ParameterizedTest
  @CsvSource({"nlms, false", "k1, false", "k2, false", "idbd, false", "ls, false", "k1, true"})
  void aSimulation(String name, boolean single) {
    try (var runner = new LaneRunner(new Drift(7, 2, 1, 1, 0), rules(name, 2), single)) {
      double[] squares = new double[2 * runner.width()];
      assertCompiles(
          single,
          () -> {
            runner.start(0);
            for (long left = STEPS; left > 0; ) {
              left -= runner.advance(left);
            }
            runner.collect(squares);
          },
          squares::clone);
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aBankWithAStreamEach(boolean single) {
    var random = new SplittableRandom(1);
    List<Rule> rules = rules("k1", 3);
    double[] start = rules.getFirst().initialState(new double[7]);
    try (var arena = Arena.ofShared();
        var workers = new Workers(1);
        var bank = new LaneBank(rules, 7, single, workers)) {
      var rows = arena.allocateFrom(ValueLayout.JAVA_DOUBLE, random.doubles(STEPS * 21).toArray());
      var targets = rows.asSlice(0, STEPS * 3 * Double.BYTES);
      var batch = new Batch(7, 3, 3, STEPS, rows, targets, arena.allocate(targets.byteSize()));
      assertCompiles(
          single,
          () -> {
            bank.setState(0, start);
            bank.learn(batch, 0);
          },
          () -> bank.state(0));
    }
  }
}
