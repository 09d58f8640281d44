package io.gaintrack.internal.matrix;

import static io.gaintrack.internal.matrix.LaneSums.FOLDED_BYTES;
import static io.gaintrack.internal.matrix.PanelKernels.COLUMN_BYTES;
import static io.gaintrack.internal.runtime.LaneSwaps.BIT_1;
import static io.gaintrack.internal.runtime.LaneSwaps.BIT_2;
import static io.gaintrack.internal.runtime.LaneSwaps.SWAP_1;
import static io.gaintrack.internal.runtime.LaneSwaps.SWAP_2;
import static io.gaintrack.internal.runtime.LanesF64.COUNT;
import static io.gaintrack.internal.runtime.LanesF64.ORDER;
import static io.gaintrack.internal.runtime.LanesF64.SPECIES;
import static io.gaintrack.internal.runtime.LanesF64.STRIDE;
import static io.gaintrack.internal.runtime.Segments.offHeap;
import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromMemorySegment;

import io.gaintrack.internal.runtime.RealF64;
import java.lang.foreign.MemorySegment;
import jdk.incubator.vector.DoubleVector;

/**
 * Matrix products that keep a tile of the result in registers: {@link #WIDTH} columns of four
 * vectors. Each entry takes its terms one by one and in order, as in {@link PanelKernels#sweep}.
 *
 * <p>Range checks would take as long as the arithmetic. So each operand is read through a slice of
 * constant size with a masked offset, and C2 can prove every check. Both methods are too long for
 * it to inline.
 */
final class TileKernels {
  /** A tile of 16 vectors needs the 32 registers of AVX-512. */
  private static final boolean WIDE = COUNT >= 8;

  static final int WIDTH = WIDE ? 4 : 2;

  /** The most bytes of an operand that one call covers. Its segment needs as many to spare. */
  static final long WINDOW = 32 << 10;

  private TileKernels() {}

  /** Column t of c += Σₖ (column k of a)·b[k, t], where b[k, t] is at bAt + k·bStep + t·bGap. */
  static void outer(
      MemorySegment c,
      long cAt,
      MemorySegment a,
      long aAt,
      MemorySegment b,
      long bAt,
      long bStep,
      long bGap,
      int steps) {
    MemorySegment tile = offHeap(c).asSlice(cAt, WIDTH * COLUMN_BYTES);
    MemorySegment columns = offHeap(a).asSlice(aAt, WINDOW);
    b = offHeap(b);
    MemorySegment bRow0 = b.asSlice(bAt, WINDOW);
    MemorySegment bRow1 = b.asSlice(bAt + bGap, WINDOW);
    MemorySegment bRow2 = WIDE ? b.asSlice(bAt + 2 * bGap, WINDOW) : bRow0;
    MemorySegment bRow3 = WIDE ? b.asSlice(bAt + 3 * bGap, WINDOW) : bRow0;
    DoubleVector c00 = DoubleVector.zero(SPECIES);
    DoubleVector c01 = c00;
    DoubleVector c02 = c00;
    DoubleVector c03 = c00;
    DoubleVector c10 = c00;
    DoubleVector c11 = c00;
    DoubleVector c12 = c00;
    DoubleVector c13 = c00;
    DoubleVector c20 = c00;
    DoubleVector c21 = c00;
    DoubleVector c22 = c00;
    DoubleVector c23 = c00;
    DoubleVector c30 = c00;
    DoubleVector c31 = c00;
    DoubleVector c32 = c00;
    DoubleVector c33 = c00;
    // The stores stand first, where C2's limit on nodes cannot fall inside one and box its vector.
    for (int round = 0; ; round++) {
      for (int t = 0; round > 0 && t < WIDTH; t++) {
        long at = t * COLUMN_BYTES;
        c00.intoMemorySegment(tile, at, ORDER);
        c01.intoMemorySegment(tile, at + STRIDE, ORDER);
        c02.intoMemorySegment(tile, at + 2 * STRIDE, ORDER);
        c03.intoMemorySegment(tile, at + 3 * STRIDE, ORDER);
        c00 = c10;
        c01 = c11;
        c02 = c12;
        c03 = c13;
        if (WIDE) {
          c10 = c20;
          c11 = c21;
          c12 = c22;
          c13 = c23;
          c20 = c30;
          c21 = c31;
          c22 = c32;
          c23 = c33;
        }
      }
      if (round > 0) {
        return;
      }
      // The columns shift in and out, in loops that C2 unrolls. Written out, the loads and stores
      // would be too many for C1 to profile.
      for (int t = 0; t < WIDTH; t++) {
        if (WIDE) {
          c30 = c20;
          c31 = c21;
          c32 = c22;
          c33 = c23;
          c20 = c10;
          c21 = c11;
          c22 = c12;
          c23 = c13;
        }
        c10 = c00;
        c11 = c01;
        c12 = c02;
        c13 = c03;
        long at = (WIDTH - 1 - t) * COLUMN_BYTES;
        c00 = fromMemorySegment(SPECIES, tile, at, ORDER);
        c01 = fromMemorySegment(SPECIES, tile, at + STRIDE, ORDER);
        c02 = fromMemorySegment(SPECIES, tile, at + 2 * STRIDE, ORDER);
        c03 = fromMemorySegment(SPECIES, tile, at + 3 * STRIDE, ORDER);
      }
      for (long k = 0, at = 0, end = steps * bStep; k < end; k += bStep, at += COLUMN_BYTES) {
        long i = at & (WINDOW - COLUMN_BYTES);
        long j = k & (WINDOW - RealF64.BYTES);
        DoubleVector a0 = fromMemorySegment(SPECIES, columns, i, ORDER);
        DoubleVector a1 = fromMemorySegment(SPECIES, columns, i + STRIDE, ORDER);
        DoubleVector a2 = fromMemorySegment(SPECIES, columns, i + 2 * STRIDE, ORDER);
        DoubleVector a3 = fromMemorySegment(SPECIES, columns, i + 3 * STRIDE, ORDER);
        DoubleVector b0 = broadcast(SPECIES, bRow0.get(RealF64.LAYOUT, j));
        c00 = a0.fma(b0, c00);
        c01 = a1.fma(b0, c01);
        c02 = a2.fma(b0, c02);
        c03 = a3.fma(b0, c03);
        DoubleVector b1 = broadcast(SPECIES, bRow1.get(RealF64.LAYOUT, j));
        c10 = a0.fma(b1, c10);
        c11 = a1.fma(b1, c11);
        c12 = a2.fma(b1, c12);
        c13 = a3.fma(b1, c13);
        if (WIDE) {
          DoubleVector b2 = broadcast(SPECIES, bRow2.get(RealF64.LAYOUT, j));
          c20 = a0.fma(b2, c20);
          c21 = a1.fma(b2, c21);
          c22 = a2.fma(b2, c22);
          c23 = a3.fma(b2, c23);
          DoubleVector b3 = broadcast(SPECIES, bRow3.get(RealF64.LAYOUT, j));
          c30 = a0.fma(b3, c30);
          c31 = a1.fma(b3, c31);
          c32 = a2.fma(b3, c32);
          c33 = a3.fma(b3, c33);
        }
      }
    }
  }

  /**
   * The dot products of four rows of a with the rows of b, as far as {@link LaneSums#foldFours}
   * takes them: one vector of c for each row of b.
   *
   * @param step the bytes in a vector. As a constant, it would let C2 unroll the loop and spill.
   */
  static void inner(
      MemorySegment c,
      long cAt,
      MemorySegment a,
      long aAt,
      long aGap,
      MemorySegment b,
      long bAt,
      long bGap,
      long step,
      int steps) {
    c = offHeap(c);
    MemorySegment aRow0 = offHeap(a).asSlice(aAt, WINDOW);
    MemorySegment aRow1 = offHeap(a).asSlice(aAt + aGap, WINDOW);
    MemorySegment aRow2 = offHeap(a).asSlice(aAt + 2 * aGap, WINDOW);
    MemorySegment aRow3 = offHeap(a).asSlice(aAt + 3 * aGap, WINDOW);
    b = offHeap(b);
    MemorySegment bRow0 = b.asSlice(bAt, WINDOW);
    MemorySegment bRow1 = b.asSlice(bAt + bGap, WINDOW);
    MemorySegment bRow2 = WIDE ? b.asSlice(bAt + 2 * bGap, WINDOW) : bRow0;
    MemorySegment bRow3 = WIDE ? b.asSlice(bAt + 3 * bGap, WINDOW) : bRow0;
    DoubleVector c00 = DoubleVector.zero(SPECIES);
    DoubleVector c01 = c00;
    DoubleVector c02 = c00;
    DoubleVector c03 = c00;
    DoubleVector c10 = c00;
    DoubleVector c11 = c00;
    DoubleVector c12 = c00;
    DoubleVector c13 = c00;
    DoubleVector c20 = c00;
    DoubleVector c21 = c00;
    DoubleVector c22 = c00;
    DoubleVector c23 = c00;
    DoubleVector c30 = c00;
    DoubleVector c31 = c00;
    DoubleVector c32 = c00;
    DoubleVector c33 = c00;
    for (long k = 0, end = steps * step; k < end; k += step) {
      long i = k & (WINDOW - STRIDE);
      DoubleVector a0 = fromMemorySegment(SPECIES, aRow0, i, ORDER);
      DoubleVector a1 = fromMemorySegment(SPECIES, aRow1, i, ORDER);
      DoubleVector a2 = fromMemorySegment(SPECIES, aRow2, i, ORDER);
      DoubleVector a3 = fromMemorySegment(SPECIES, aRow3, i, ORDER);
      DoubleVector b0 = fromMemorySegment(SPECIES, bRow0, i, ORDER);
      c00 = a0.fma(b0, c00);
      c01 = a1.fma(b0, c01);
      c02 = a2.fma(b0, c02);
      c03 = a3.fma(b0, c03);
      DoubleVector b1 = fromMemorySegment(SPECIES, bRow1, i, ORDER);
      c10 = a0.fma(b1, c10);
      c11 = a1.fma(b1, c11);
      c12 = a2.fma(b1, c12);
      c13 = a3.fma(b1, c13);
      if (WIDE) {
        DoubleVector b2 = fromMemorySegment(SPECIES, bRow2, i, ORDER);
        c20 = a0.fma(b2, c20);
        c21 = a1.fma(b2, c21);
        c22 = a2.fma(b2, c22);
        c23 = a3.fma(b2, c23);
        DoubleVector b3 = fromMemorySegment(SPECIES, bRow3, i, ORDER);
        c30 = a0.fma(b3, c30);
        c31 = a1.fma(b3, c31);
        c32 = a2.fma(b3, c32);
        c33 = a3.fma(b3, c33);
      }
    }
    c00 = c00.blend(c01, BIT_1).add(c01.blend(c00, BIT_1).rearrange(SWAP_1));
    c02 = c02.blend(c03, BIT_1).add(c03.blend(c02, BIT_1).rearrange(SWAP_1));
    c00 = c00.blend(c02, BIT_2).add(c02.blend(c00, BIT_2).rearrange(SWAP_2));
    c00.intoMemorySegment(c, cAt, ORDER);
    c10 = c10.blend(c11, BIT_1).add(c11.blend(c10, BIT_1).rearrange(SWAP_1));
    c12 = c12.blend(c13, BIT_1).add(c13.blend(c12, BIT_1).rearrange(SWAP_1));
    c10 = c10.blend(c12, BIT_2).add(c12.blend(c10, BIT_2).rearrange(SWAP_2));
    c10.intoMemorySegment(c, cAt + FOLDED_BYTES, ORDER);
    if (WIDE) {
      c20 = c20.blend(c21, BIT_1).add(c21.blend(c20, BIT_1).rearrange(SWAP_1));
      c22 = c22.blend(c23, BIT_1).add(c23.blend(c22, BIT_1).rearrange(SWAP_1));
      c20 = c20.blend(c22, BIT_2).add(c22.blend(c20, BIT_2).rearrange(SWAP_2));
      c20.intoMemorySegment(c, cAt + 2 * FOLDED_BYTES, ORDER);
      c30 = c30.blend(c31, BIT_1).add(c31.blend(c30, BIT_1).rearrange(SWAP_1));
      c32 = c32.blend(c33, BIT_1).add(c33.blend(c32, BIT_1).rearrange(SWAP_1));
      c30 = c30.blend(c32, BIT_2).add(c32.blend(c30, BIT_2).rearrange(SWAP_2));
      c30.intoMemorySegment(c, cAt + 3 * FOLDED_BYTES, ORDER);
    }
  }
}
