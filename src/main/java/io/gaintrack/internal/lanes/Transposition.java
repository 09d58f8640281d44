package io.gaintrack.internal.lanes;

import static io.gaintrack.internal.runtime.LaneSwaps.BIT_1;
import static io.gaintrack.internal.runtime.LaneSwaps.BIT_2;
import static io.gaintrack.internal.runtime.LaneSwaps.BIT_4;
import static io.gaintrack.internal.runtime.LaneSwaps.SWAP_1;
import static io.gaintrack.internal.runtime.LaneSwaps.SWAP_2;
import static io.gaintrack.internal.runtime.LaneSwaps.SWAP_4;
import static io.gaintrack.internal.runtime.LanesF64.COUNT;
import static io.gaintrack.internal.runtime.LanesF64.ORDER;
import static io.gaintrack.internal.runtime.LanesF64.SPECIES;
import static io.gaintrack.internal.runtime.LanesF64.STRIDE;
import static io.gaintrack.internal.runtime.Segments.offHeap;
import static jdk.incubator.vector.DoubleVector.fromMemorySegment;

import io.gaintrack.internal.runtime.RealF64;
import java.lang.foreign.MemorySegment;
import jdk.incubator.vector.DoubleVector;

/** Turns a row for each float64 lane into a vector for each column. */
final class Transposition {
  /** As a constant, it would let C2 set the loop up for unrolling. */
  private final long stride = STRIDE;

  /**
   * Works on squares, so it reads and writes up to a square's width past the n columns. In each,
   * the entries whose row and column differ in one bit change places, for each bit in turn.
   */
  void copy(MemorySegment source, long from, int n, MemorySegment target, long to) {
    source = offHeap(source);
    target = offHeap(target);
    long gap = (long) n * Double.BYTES;
    if (COUNT != 4 && COUNT != 8) {
      copyOneByOne(source, from, n, target, to);
      return;
    }
    for (long end = from + gap; from < end; from += stride, to += COUNT * STRIDE) {
      DoubleVector v0 = fromMemorySegment(SPECIES, source, from, ORDER);
      DoubleVector v1 = fromMemorySegment(SPECIES, source, from + gap, ORDER);
      DoubleVector moved = v1.blend(v0, BIT_1).rearrange(SWAP_1);
      v0 = v0.blend(moved, BIT_1);
      v1 = moved.blend(v1, BIT_1);
      DoubleVector v2 = fromMemorySegment(SPECIES, source, from + 2 * gap, ORDER);
      DoubleVector v3 = fromMemorySegment(SPECIES, source, from + 3 * gap, ORDER);
      moved = v3.blend(v2, BIT_1).rearrange(SWAP_1);
      v2 = v2.blend(moved, BIT_1);
      v3 = moved.blend(v3, BIT_1);
      moved = v2.blend(v0, BIT_2).rearrange(SWAP_2);
      v0 = v0.blend(moved, BIT_2);
      v2 = moved.blend(v2, BIT_2);
      moved = v3.blend(v1, BIT_2).rearrange(SWAP_2);
      v1 = v1.blend(moved, BIT_2);
      v3 = moved.blend(v3, BIT_2);
      if (COUNT == 8) {
        DoubleVector v4 = fromMemorySegment(SPECIES, source, from + 4 * gap, ORDER);
        DoubleVector v5 = fromMemorySegment(SPECIES, source, from + 5 * gap, ORDER);
        DoubleVector v6 = fromMemorySegment(SPECIES, source, from + 6 * gap, ORDER);
        DoubleVector v7 = fromMemorySegment(SPECIES, source, from + 7 * gap, ORDER);
        moved = v5.blend(v4, BIT_1).rearrange(SWAP_1);
        v4 = v4.blend(moved, BIT_1);
        v5 = moved.blend(v5, BIT_1);
        moved = v7.blend(v6, BIT_1).rearrange(SWAP_1);
        v6 = v6.blend(moved, BIT_1);
        v7 = moved.blend(v7, BIT_1);
        moved = v6.blend(v4, BIT_2).rearrange(SWAP_2);
        v4 = v4.blend(moved, BIT_2);
        v6 = moved.blend(v6, BIT_2);
        moved = v7.blend(v5, BIT_2).rearrange(SWAP_2);
        v5 = v5.blend(moved, BIT_2);
        v7 = moved.blend(v7, BIT_2);
        moved = v4.blend(v0, BIT_4).rearrange(SWAP_4);
        v0 = v0.blend(moved, BIT_4);
        v4 = moved.blend(v4, BIT_4);
        moved = v5.blend(v1, BIT_4).rearrange(SWAP_4);
        v1 = v1.blend(moved, BIT_4);
        v5 = moved.blend(v5, BIT_4);
        moved = v6.blend(v2, BIT_4).rearrange(SWAP_4);
        v2 = v2.blend(moved, BIT_4);
        v6 = moved.blend(v6, BIT_4);
        moved = v7.blend(v3, BIT_4).rearrange(SWAP_4);
        v3 = v3.blend(moved, BIT_4);
        v7 = moved.blend(v7, BIT_4);
        v4.intoMemorySegment(target, to + 4 * STRIDE, ORDER);
        v5.intoMemorySegment(target, to + 5 * STRIDE, ORDER);
        v6.intoMemorySegment(target, to + 6 * STRIDE, ORDER);
        v7.intoMemorySegment(target, to + 7 * STRIDE, ORDER);
      }
      v2.intoMemorySegment(target, to + 2 * STRIDE, ORDER);
      v3.intoMemorySegment(target, to + 3 * STRIDE, ORDER);
      v0.intoMemorySegment(target, to, ORDER);
      v1.intoMemorySegment(target, to + STRIDE, ORDER);
    }
  }

  /** Two lanes gain nothing from shuffles, and x86 has none for them. */
  private static void copyOneByOne(
      MemorySegment source, long from, int n, MemorySegment target, long to) {
    for (long lane = 0; lane < COUNT; lane++) {
      for (long i = 0; i < n; i++) {
        double value = RealF64.get(source, from, lane * n + i);
        target.set(RealF64.LAYOUT, to + i * STRIDE + lane * RealF64.BYTES, value);
      }
    }
  }
}
