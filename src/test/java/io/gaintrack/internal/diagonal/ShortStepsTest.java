package io.gaintrack.internal.diagonal;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import io.gaintrack.Algorithm;
import io.gaintrack.Backend;
import io.gaintrack.DivergenceException;
import io.gaintrack.Estimator;
import io.gaintrack.Precision;
import io.gaintrack.internal.runtime.VectorSupport;
import io.gaintrack.testing.Compiled;
import io.gaintrack.testing.DriftingStream;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Blocks of short rows have kernels of their own, which must agree with single updates. */
@Tag("kernel")
class ShortStepsTest {
  static Stream<Arguments> filters() {
    return Stream.of("k1", "k2", "idbd")
        .flatMap(name -> Stream.of(Precision.values()).map(p -> Arguments.of(name, p)));
  }

  private static MemorySegment rows(DriftingStream data) {
    double[] flat = Arrays.stream(data.x()).flatMapToDouble(Arrays::stream).toArray();
    return Arena.ofAuto().allocateFrom(JAVA_DOUBLE, flat);
  }

  /** The message of a divergence, which names its step; or else the whole state. */
  private static Object outcome(Estimator filter, Runnable feed) {
    try {
      feed.run();
      return Arrays.toString(filter.weights()) + Arrays.toString(filter.gains());
    } catch (DivergenceException e) {
      return e.getMessage();
    }
  }

  /** The rates run from tiny gain steps to ones that reach the floor or overflow. */
  @ParameterizedTest
  @MethodSource("filters")
  void aBlockEqualsSingleUpdatesUpToAnyDivergence(String name, Precision precision) {
    var random = new Random(name.hashCode());
    int diverged = 0;
    for (int trial = 0; trial < 24; trial++) {
      int n = 1 + random.nextInt(36);
      var data = DriftingStream.of(n, trial == 0 ? 4200 : 90, 0.5, trial);
      if (trial % 4 == 3) {
        data.y()[40] *= 1e4;
        data.x()[70][0] *= precision == Precision.FLOAT ? 1e25 : 1e160;
      }
      var algorithm = Algorithm.of(name, Map.of("mu", List.of(Math.pow(10, trial / 3.0 - 4))));
      double[] expected = new double[data.steps()];
      double[] errors = new double[data.steps()];
      try (var single = Estimator.create(algorithm, n, Backend.SIMD, precision);
          var blocked = Estimator.create(algorithm, n, Backend.SIMD, precision)) {
        Runnable oneByOne =
            () -> Arrays.setAll(expected, t -> single.update(data.x()[t], data.y()[t]));
        Runnable atOnce =
            () ->
                blocked.updateAll(
                    rows(data), MemorySegment.ofArray(data.y()), MemorySegment.ofArray(errors));
        assertThat(outcome(blocked, atOnce)).isEqualTo(outcome(single, oneByOne));
        assertThat(errors).containsExactly(expected);
        assertThat(blocked.steps()).isEqualTo(single.steps());
        diverged += single.steps() < data.steps() ? 1 : 0;
      }
    }
    assertThat(diverged).isBetween(3, 21);
  }

  @ParameterizedTest
  @MethodSource("filters")
  void compiledTheyAllocateNothingForARow(String name, Precision precision) {
    assumeFalse(precision == Precision.DOUBLE && VectorSupport.boxesDoubleMasks());
    var data = DriftingStream.of(13, 2000, 0.3, 1);
    MemorySegment rows = rows(data);
    double[] errors = new double[data.steps()];
    try (var filter = Estimator.create(Algorithm.of(name, Map.of()), 13, Backend.SIMD, precision)) {
      Compiled.assertStopsAllocating(
          data.steps(),
          () -> {
            filter.reset(new double[13]);
            filter.updateAll(rows, MemorySegment.ofArray(data.y()), MemorySegment.ofArray(errors));
          },
          errors::clone);
    }
  }
}
