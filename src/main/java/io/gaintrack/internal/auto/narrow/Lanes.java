package io.gaintrack.internal.auto.narrow;

import io.gaintrack.internal.runtime.Kernels;
import io.gaintrack.internal.runtime.Workspace;
import java.lang.foreign.MemorySegment;
import java.util.function.Supplier;

/**
 * Arithmetic on several filters at once, one in each lane. A block holds rows of {@link #count}
 * numbers; a symmetric matrix is a block of its lower triangle, row by row. Factors come one for
 * each lane.
 */
interface Lanes {
  static Lanes create(Workspace space, int count) {
    if (count == 1 || !space.simd() || count % space.lanes() != 0) {
      return new ScalarLanes(count);
    }
    Supplier<Lanes> simd = () -> Kernels.apart(Lanes.class, new SimdLanes(count));
    return ColdLanes.WANTED ? new ColdLanes(count, simd) : simd.get();
  }

  /** The row of a matrix block that holds entry (i, j). */
  static long entry(long i, long j) {
    return i >= j ? i * (i + 1) / 2 + j : j * (j + 1) / 2 + i;
  }

  int count();

  /** out = Σᵢ zᵢ·blockᵢ. */
  void dot(MemorySegment block, double[] z, double[] out);

  /** to = a·to + b·from, over so many rows from the given ones. */
  void combine(
      MemorySegment to,
      long toRow,
      double[] a,
      MemorySegment from,
      long fromRow,
      double[] b,
      int rows);

  /** g = Pz. */
  void multiply(MemorySegment p, double[] z, MemorySegment g);

  /** P = (P − a·ggᵀ)·growth, for a matrix of this size. */
  void downdate(MemorySegment p, int size, MemorySegment g, double[] a, double[] growth);

  /** Pᵢᵢ += qᵢ·scaleᵢ. */
  void addDiagonal(MemorySegment p, MemorySegment q, double[] scale);
}
