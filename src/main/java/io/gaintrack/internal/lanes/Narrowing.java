package io.gaintrack.internal.lanes;

import static io.gaintrack.internal.runtime.LanesF64.EXACT;
import static io.gaintrack.internal.runtime.LanesF64.ORDER;
import static io.gaintrack.internal.runtime.LanesF64.SPECIES;
import static io.gaintrack.internal.runtime.LanesF64.STRIDE;
import static io.gaintrack.internal.runtime.Segments.offHeap;
import static jdk.incubator.vector.DoubleVector.fromMemorySegment;

import java.lang.foreign.MemorySegment;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorShape;
import jdk.incubator.vector.VectorSpecies;

/** Rounds float64 data to float32. */
final class Narrowing {
  private static final VectorSpecies<Float> HALF =
      VectorSpecies.of(float.class, VectorShape.forBitSize(SPECIES.vectorBitSize() / 2));

  private Narrowing() {}

  /** Turns consecutive float64 vectors into half vectors of float32, {@code stride} bytes apart. */
  static void copy(
      MemorySegment source, long from, int vectors, MemorySegment target, long to, long stride) {
    source = offHeap(source);
    target = offHeap(target);
    for (int i = 0; i < vectors; i++) {
      EXACT
          .cast(fromMemorySegment(SPECIES, source, from + i * STRIDE, ORDER))
          .convertShape(VectorOperators.D2F, HALF, 0)
          .intoMemorySegment(target, to + i * stride, ORDER);
    }
  }
}
