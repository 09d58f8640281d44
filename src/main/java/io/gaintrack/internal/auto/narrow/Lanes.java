package io.gaintrack.internal.auto.narrow;

import io.gaintrack.internal.runtime.Workspace;
import java.lang.foreign.MemorySegment;

/**
 * Arithmetic on several filters at once, one in each lane. A block holds rows of {@link #count}
 * numbers; a symmetric matrix is a block of its lower triangle, row by row. Factors come one for
 * each lane.
 */
abstract sealed class Lanes permits ScalarLanes, SimdLanes, LaneCalls {
  final int count;

  Lanes(int count) {
    this.count = count;
  }

  static Lanes create(Workspace space, int count) {
    return count > 1 && space.simd() && count % space.lanes() == 0
        ? new LaneCalls(new SimdLanes(count))
        : new ScalarLanes(count);
  }

  /** The row of a matrix block that holds entry (i, j). */
  static long entry(long i, long j) {
    return i >= j ? i * (i + 1) / 2 + j : j * (j + 1) / 2 + i;
  }

  /** out = Σᵢ zᵢ·blockᵢ. */
  abstract void dot(MemorySegment block, double[] z, double[] out);

  /** to = a·to + b·from, over so many rows from the given ones. */
  abstract void combine(
      MemorySegment to,
      long toRow,
      double[] a,
      MemorySegment from,
      long fromRow,
      double[] b,
      int rows);

  /** g = Pz. */
  abstract void multiply(MemorySegment p, double[] z, MemorySegment g);

  /** P = (P − a·ggᵀ)·growth, for a matrix of this size. */
  abstract void downdate(MemorySegment p, int size, MemorySegment g, double[] a, double[] growth);

  /** Pᵢᵢ += qᵢ·scaleᵢ. */
  abstract void addDiagonal(MemorySegment p, MemorySegment q, double[] scale);
}
