package io.gaintrack.internal.lanes;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.gaintrack.Algorithm;
import io.gaintrack.internal.random.Drift;
import io.gaintrack.internal.runtime.VectorSupport;
import io.gaintrack.internal.runtime.Workers;
import io.gaintrack.internal.spec.Catalog;
import io.gaintrack.testing.Compiled;
import java.lang.foreign.Arena;
import java.lang.foreign.ValueLayout;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The kernels of banks and simulations really run. */
@Tag("kernel")
class CompiledLanesTest {
  private static final int STEPS = 400;

  /** Whole vectors of any width, and part of one. */
  private static final int FILTERS = 19;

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
    Compiled.assertStopsAllocating(FEW_BYTES, run, result);
  }

  @ParameterizedTest
  @CsvSource({
    "lms, false",
    "nlms, false",
    "k1, false",
    "k2, false",
    "idbd, false",
    "ls, false",
    "nlms, true",
    "k1, true",
    "k2, true",
    "idbd, true"
  })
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
  @CsvSource({"false, false", "true, false", "false, true", "true, true"})
  void aBankWithAStreamEach(boolean single, boolean laneMajor) {
    checkBank(single, FILTERS, laneMajor);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aBankOnOneStream(boolean single) {
    checkBank(single, 1, false);
  }

  private static void checkBank(boolean single, int streams, boolean laneMajor) {
    var random = new SplittableRandom(1);
    List<Rule> rules = rules("k1", FILTERS);
    double[] start = rules.getFirst().initialState(new double[7]);
    try (var arena = Arena.ofShared();
        var workers = new Workers(1);
        var bank = new LaneBank(rules, 7, single, workers)) {
      var rows =
          arena.allocateFrom(ValueLayout.JAVA_DOUBLE, random.doubles(STEPS * 32 * 8).toArray());
      var targets = rows.asSlice(0, (long) STEPS * streams * Double.BYTES);
      var batch =
          new Batch(
              7,
              FILTERS,
              streams,
              laneMajor ? bank.lanes() : 0,
              STEPS,
              rows,
              targets,
              arena.allocate(ValueLayout.JAVA_DOUBLE, STEPS * FILTERS));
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
