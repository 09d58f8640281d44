package io.gaintrack.internal.auto.wide;

import io.gaintrack.internal.runtime.Kernels;
import io.gaintrack.internal.runtime.Workspace;
import java.lang.foreign.MemorySegment;

/**
 * Products with a block of four float32 rows, computed in float64. The rows start at byte {@code
 * at} and lie {@code stride} bytes apart. A pass covers the columns {@code from} to {@code to},
 * which are whole vectors. An instance serves one thread.
 */
interface WindowPasses {
  int BLOCK = 4;

  static WindowPasses create(Workspace space) {
    return space.simd()
        ? Kernels.apart(WindowPasses.class, new SimdWindowPasses())
        : new ScalarWindowPasses();
  }

  /** Adds each column's squares to {@code sums}. */
  void addSquares(MemorySegment rows, long at, long stride, int from, int to, MemorySegment sums);

  /**
   * Four products in one reading of the rows: vectors[k] += Σ c[k][first + i]·rowᵢ for k under 3,
   * and dots[i] = rowᵢ·vectors[3].
   */
  void multiply(
      MemorySegment rows,
      long at,
      long stride,
      int from,
      int to,
      MemorySegment[] vectors,
      double[][] c,
      int first,
      double[] dots);
}
