package io.gaintrack.internal.diagonal;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static java.lang.foreign.ValueLayout.JAVA_FLOAT;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.gaintrack.internal.runtime.RealF32;
import io.gaintrack.internal.runtime.RealF64;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("kernel")
class GainStepTest {
  private static final int N = 4096;

  private static double[] exp(double[] u) {
    try (var arena = Arena.ofShared()) {
      double[] ones = new double[u.length];
      Arrays.fill(ones, 1);
      MemorySegment p = arena.allocateFrom(JAVA_DOUBLE, ones);
      GainStepF64.apply(
          p,
          0,
          p.byteSize(),
          1,
          arena.allocateFrom(JAVA_DOUBLE, ones),
          0,
          arena.allocateFrom(JAVA_DOUBLE, u),
          0,
          new double[16],
          0);
      return p.toArray(JAVA_DOUBLE);
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-9, 0.0055, 0.03125, 0.04, 1, 590})
  void float64IsWithinTwoUlps(double range) {
    double[] u = new Random(1).doubles(N, -range, range).toArray();
    double[] actual = exp(u);
    for (int i = 0; i < N; i++) {
      double expected = StrictMath.exp(u[i]);
      assertThat(actual[i]).isCloseTo(expected, within(2 * Math.ulp(expected)));
    }
  }

  @ParameterizedTest
  @ValueSource(floats = {1e-4f, 0.03125f, 0.04f, 1, 59})
  void float32IsWithinTwoUlps(float range) {
    var random = new Random(2);
    try (var arena = Arena.ofShared()) {
      float[] ones = new float[N];
      Arrays.fill(ones, 1);
      MemorySegment p = arena.allocateFrom(JAVA_FLOAT, ones);
      MemorySegment u = arena.allocate(JAVA_FLOAT, N);
      for (int i = 0; i < N; i++) {
        RealF32.set(u, i, random.nextFloat(-range, range));
      }
      GainStepF32.apply(
          p, 0, p.byteSize(), 1, arena.allocateFrom(JAVA_FLOAT, ones), 0, u, 0, new float[32], 0);
      for (int i = 0; i < N; i++) {
        float expected = (float) StrictMath.exp(RealF32.get(u, i));
        assertThat(RealF32.get(p, i)).isCloseTo(expected, within(2 * Math.ulp(expected)));
      }
    }
  }

  @Test
  void aLargeNeighbourDoesNotChangeALanesBits() {
    double[] u = new Random(3).doubles(N, -0.005, 0.005).toArray();
    double[] alone = exp(u);
    for (int i = 0; i < N; i += 2) {
      u[i] = 5;
    }
    double[] beside = exp(u);
    for (int i = 1; i < N; i += 2) {
      assertThat(beside[i]).isEqualTo(alone[i]);
    }
  }

  @Test
  void gainsStopAtTheFloorAndOverflowOpenly() {
    double infinity = Double.POSITIVE_INFINITY;
    double floor = RealF64.MIN_GAIN;
    assertThat(exp(new double[] {-650, -1e9, -infinity, 710, 1e300, infinity, Double.NaN, 0}))
        .containsExactly(floor, floor, floor, infinity, infinity, infinity, Double.NaN, 1);
  }
}
