package io.gaintrack.internal.matrix;

import static io.gaintrack.internal.matrix.PanelKernels.COLUMN_BYTES;
import static io.gaintrack.internal.matrix.PanelKernels.HEIGHT;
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
import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromMemorySegment;

import java.lang.foreign.MemorySegment;
import jdk.incubator.vector.DoubleVector;

/**
 * Adds up the lanes of many vectors at once, for four or eight lanes. A fold by h turns two vectors
 * into one: a lane without bit h adds lanes c and c ^ h of the first, and a lane with it those of
 * the second. After folds by 1, 2 and 4, lane c holds the sum of vector c.
 */
final class LaneSums {
  /** What {@link #foldFours} leaves of one vector for each row of a panel. */
  static final long FOLDED_BYTES = HEIGHT / 4 * STRIDE;

  private LaneSums() {}

  /** Folds each four vectors of {@code sums} into one of {@code folded}, and zeroes them. */
  static void foldFours(
      MemorySegment sums, long at, MemorySegment folded, long foldedAt, int fours) {
    sums = offHeap(sums);
    folded = offHeap(folded);
    DoubleVector zero = DoubleVector.zero(SPECIES);
    for (int j = 0; j < fours; j++) {
      long k = at + j * COLUMN_BYTES;
      DoubleVector v0 = fromMemorySegment(SPECIES, sums, k, ORDER);
      DoubleVector v1 = fromMemorySegment(SPECIES, sums, k + STRIDE, ORDER);
      DoubleVector v2 = fromMemorySegment(SPECIES, sums, k + 2 * STRIDE, ORDER);
      DoubleVector v3 = fromMemorySegment(SPECIES, sums, k + 3 * STRIDE, ORDER);
      v0 = v0.blend(v1, BIT_1).add(v1.blend(v0, BIT_1).rearrange(SWAP_1));
      v2 = v2.blend(v3, BIT_1).add(v3.blend(v2, BIT_1).rearrange(SWAP_1));
      v0 = v0.blend(v2, BIT_2).add(v2.blend(v0, BIT_2).rearrange(SWAP_2));
      v0.intoMemorySegment(folded, foldedAt + j * STRIDE, ORDER);
      zero.intoMemorySegment(sums, k, ORDER);
      zero.intoMemorySegment(sums, k + STRIDE, ORDER);
      zero.intoMemorySegment(sums, k + 2 * STRIDE, ORDER);
      zero.intoMemorySegment(sums, k + 3 * STRIDE, ORDER);
    }
  }

  /** Finishes the sums, and adds them times a sign to so many columns, which lie a step apart. */
  static void addTo(
      MemorySegment out, long outAt, long outStep, double sign, MemorySegment folded, int columns) {
    out = offHeap(out);
    folded = offHeap(folded);
    DoubleVector factor = broadcast(SPECIES, sign);
    for (int j = 0; j < 4 * columns; j++) {
      long k = j * (FOLDED_BYTES / 4);
      long target = outAt + (j >> 2) * outStep + (j & 3) * STRIDE;
      DoubleVector sum = fromMemorySegment(SPECIES, folded, k, ORDER);
      if (COUNT == 8) {
        DoubleVector next = fromMemorySegment(SPECIES, folded, k + STRIDE, ORDER);
        sum = sum.blend(next, BIT_4).add(next.blend(sum, BIT_4).rearrange(SWAP_4));
      }
      sum.fma(factor, fromMemorySegment(SPECIES, out, target, ORDER))
          .intoMemorySegment(out, target, ORDER);
    }
  }
}
