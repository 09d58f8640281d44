package io.gaintrack.internal.auto.narrow;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static org.assertj.core.api.Assertions.assertThat;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class ColdLanesTest {
  private static final int COUNT = 16;
  private static final int SIZE = 40;

  private static double[] run(Lanes lanes) {
    var random = new Random(1);
    Arena arena = Arena.ofAuto();
    MemorySegment p =
        arena.allocateFrom(JAVA_DOUBLE, random.doubles(Lanes.entry(SIZE, 0) * COUNT).toArray());
    MemorySegment g = arena.allocate(JAVA_DOUBLE, SIZE * COUNT);
    MemorySegment theta = arena.allocate(JAVA_DOUBLE, SIZE * COUNT);
    double[] small = random.doubles(COUNT, 0, 1e-5).toArray();
    double[] keep = random.doubles(COUNT, 0.9, 1).toArray();
    double[] out = new double[COUNT];
    for (int step = 0; step < 800; step++) {
      double[] z = random.doubles(SIZE, -1, 1).toArray();
      lanes.multiply(p, z, g);
      lanes.combine(theta, 0, keep, g, 0, small, SIZE);
      lanes.downdate(p, SIZE, g, small, keep);
      lanes.addDiagonal(p, theta, z);
      lanes.dot(theta, z, out);
    }
    return out;
  }

  @Test
  void theChangeToSimdComesOnceAndChangesNoBit() {
    var changes = new AtomicInteger();
    double[] cold =
        run(
            new ColdLanes(
                COUNT,
                () -> {
                  changes.incrementAndGet();
                  return new SimdLanes(COUNT);
                }));
    assertThat(changes).hasValue(1);
    assertThat(cold[0]).isFinite().isNotZero();
    assertThat(cold).isEqualTo(run(new ScalarLanes(COUNT)));
  }
}
