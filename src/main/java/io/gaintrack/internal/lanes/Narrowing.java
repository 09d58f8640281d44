package io.gaintrack.internal.lanes;

import static io.gaintrack.internal.runtime.LanesF64.COUNT;
import static io.gaintrack.internal.runtime.LanesF64.ORDER;
import static io.gaintrack.internal.runtime.LanesF64.SPECIES;
import static io.gaintrack.internal.runtime.LanesF64.STRIDE;
import static io.gaintrack.internal.runtime.Segments.offHeap;
import static jdk.incubator.vector.DoubleVector.fromMemorySegment;

import io.gaintrack.internal.runtime.LanesF32;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorShuffle;
import jdk.incubator.vector.VectorSpecies;

/** Rounds float64 data to float32. */
final class Narrowing {
  private static final VectorSpecies<Float> FLOATS = LanesF32.SPECIES;
  private static final VectorShuffle<Float> SWAP_HALVES =
      VectorShuffle.fromOp(FLOATS, lane -> lane ^ COUNT);
  private static final VectorMask<Float> UPPER_HALF = upperHalf();

  private Narrowing() {}

  private static VectorMask<Float> upperHalf() {
    float[] marks = new float[2 * COUNT];
    Arrays.fill(marks, COUNT, marks.length, 1);
    return FloatVector.fromArray(FLOATS, marks, 0).eq(1);
  }

  /**
   * Makes each float32 vector from two float64 ones, which lie {@code gap} bytes apart. Stores of
   * half vectors would spoil a profile that all float32 kernels share.
   *
   * @param step the bytes from one pair to the next
   */
  static void copy(
      MemorySegment source,
      long from,
      long gap,
      long step,
      int vectors,
      MemorySegment target,
      long to) {
    source = offHeap(source);
    target = offHeap(target);
    for (int i = 0; i < vectors; i++) {
      long at = from + i * step;
      DoubleVector first = fromMemorySegment(SPECIES, source, at, ORDER);
      DoubleVector second = fromMemorySegment(SPECIES, source, at + gap, ORDER);
      FloatVector low = (FloatVector) first.convertShape(VectorOperators.D2F, FLOATS, 0);
      FloatVector high = (FloatVector) second.convertShape(VectorOperators.D2F, FLOATS, 0);
      low.blend(high.rearrange(SWAP_HALVES), UPPER_HALF)
          .intoMemorySegment(target, to + i * STRIDE, ORDER);
    }
  }
}
