package io.gaintrack.internal.random;

import static io.gaintrack.internal.runtime.LanesF64.COUNT;
import static io.gaintrack.internal.runtime.LanesF64.STRIDE;
import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.hipparchus.distribution.continuous.NormalDistribution;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RandomTest {
  /** The known answers of Random123 (D. E. Shaw Research): counter, key, output. */
  @ParameterizedTest
  @CsvSource({
    "0 0 0 0, 0 0, 6627e8d5 e169c58d bc57ac4c 9b00dbd8",
    "ffffffff ffffffff ffffffff ffffffff, ffffffff ffffffff, 408f276d 41c83b0e a20bc7c6 6d5451fd",
    "243f6a88 85a308d3 13198a2e 03707344, a4093822 299f31d0, d16cfe09 94fdcceb 5001e420 24126ea1"
  })
  void philoxGivesThePublishedVectors(String counter, String key, String output) {
    int[] words = words(counter);
    Philox.scramble((long) words(key)[1] << 32 | Integer.toUnsignedLong(words(key)[0]), words);
    assertThat(words).isEqualTo(words(output));
  }

  private static int[] words(String hex) {
    return Arrays.stream(hex.split(" ", -1))
        .mapToInt(w -> Integer.parseUnsignedInt(w, 16))
        .toArray();
  }

  /** Seeded results are promised, so the way from words to normals must never change. */
  @Test
  void theFirstNormalsOfSeedZeroComeFromTheFirstPublishedVector() {
    double[] normals = draw(0, Draw.INPUTS, 0, 0, 4);
    double first = Math.sqrt(-2 * Math.log((0x6627e8d5L + 0.5) / 0x1p32));
    double second = Math.sqrt(-2 * Math.log((0xe169c58dL + 0.5) / 0x1p32));
    double a = 2 * Math.PI * (0xbc57ac4cL + 0.5) / 0x1p32;
    double b = 2 * Math.PI * (0x9b00dbd8L + 0.5) / 0x1p32;
    double[] expected = {
      first * Math.sin(a), second * Math.sin(b), -first * Math.cos(a), -second * Math.cos(b)
    };
    assertThat(normals).containsExactly(expected, within(1e-14));
  }

  private static double[] draw(long seed, Draw draw, long step, int replication, int count) {
    double[] out = new double[count];
    new ScalarNormals(seed).fill(draw, step, replication, out);
    return out;
  }

  @Test
  void normalsPassKolmogorovSmirnov() {
    double[] sorted = Arrays.stream(draw(7, Draw.INPUTS, 3, 5, 200_000)).sorted().toArray();
    var normal = new NormalDistribution();
    double distance = 0;
    for (int i = 0; i < sorted.length; i++) {
      double share = (i + 0.5) / sorted.length;
      distance = Math.max(distance, Math.abs(normal.cumulativeProbability(sorted[i]) - share));
    }
    // The 1% point
    assertThat(distance * Math.sqrt(sorted.length)).isLessThan(1.63);
    assertThat(Arrays.stream(sorted).map(z -> z * z * z * z).average().orElseThrow())
        .isCloseTo(3, within(0.1));
  }

  @Test
  void eachPartOfTheCounterAndKeyGivesUnrelatedNormals() {
    int count = 40_000;
    double[] base = draw(1, Draw.INPUTS, 1, 1, count);
    double[][] others = {
      draw(2, Draw.INPUTS, 1, 1, count),
      draw(1 + (1L << 32), Draw.INPUTS, 1, 1, count),
      draw(1, Draw.DISTURBANCES, 1, 1, count),
      draw(1, Draw.INPUTS, 2, 1, count),
      draw(1, Draw.INPUTS, 1 + (1L << 32), 1, count),
      draw(1, Draw.INPUTS, 1, 2, count),
      IntStream.range(0, count).mapToDouble(i -> base[(i + count / 4) % count]).toArray()
    };
    for (double[] other : others) {
      double sum = IntStream.range(0, count).mapToDouble(i -> base[i] * other[i]).sum();
      assertThat(sum / Math.sqrt(count)).isBetween(-4.0, 4.0);
    }
  }

  @Tag("kernel")
  @Test
  void vectorNormalsAreTheScalarOnes() {
    var random = new SplittableRandom(1);
    for (int count : new int[] {1, 2, 3, 4, 5, 6, 20, 33, 1023, 1024, 1025, 5001}) {
      long seed = random.nextLong();
      long step = random.nextLong(1L << 50);
      int replication = random.nextInt(Integer.MAX_VALUE);
      double[] actual = new double[count];
      new VectorNormals(seed, Arena.ofAuto()).fill(Draw.DISTURBANCES, step, replication, actual);
      assertThat(actual)
          .containsExactly(draw(seed, Draw.DISTURBANCES, step, replication, count), within(1e-13));
    }
  }

  @Tag("kernel")
  @ParameterizedTest
  @CsvSource({"1, 0", "1, 1", "6, 3", "20, 5", "7, 7"})
  void eachLaneIsOneReplication(int n, int drifting) {
    var system = new Drift(n, drifting, 0.7, 1.5, -3);
    Arena arena = Arena.ofAuto();
    var lanes = new LaneSource(system, arena);
    MemorySegment row = arena.allocate((n + 1 + LaneSource.OVERHANG) * STRIDE);
    for (int lane = 0; lane < COUNT; lane++) {
      var alone = new RowSource(system, false, arena);
      alone.start(11 + lane);
      lanes.start(11);
      double[] x = new double[n];
      for (int step = 0; step < 4; step++) {
        double y = alone.next(x);
        lanes.next(row, 0);
        for (int i = 0; i <= n; i++) {
          assertThat(row.getAtIndex(JAVA_DOUBLE, (long) i * COUNT + lane))
              .isCloseTo(i < n ? x[i] : y, within(1e-11));
        }
      }
    }
  }
}
