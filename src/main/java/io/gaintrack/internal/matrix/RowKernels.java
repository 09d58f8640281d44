package io.gaintrack.internal.matrix;

import io.gaintrack.internal.runtime.Kernels;
import io.gaintrack.internal.runtime.Workspace;
import java.lang.foreign.MemorySegment;

/**
 * What the factored forms do to one row of a matrix and a vector. Element j of the row is {@code at
 * + 8j} bytes into {@code matrix}; {@code from} and {@code to} are byte offsets of whole vectors.
 */
public interface RowKernels {
  static RowKernels create(Workspace space) {
    return space.simd()
        ? Kernels.apart(RowKernels.class, new SimdRowKernels())
        : new ScalarRowKernels();
  }

  /** a += scale·b, over so many bytes from the offsets. */
  void addScaled(MemorySegment a, long aAt, double scale, MemorySegment b, long bAt, long bytes);

  /** (row, x) = (c·row + s·x, x − pivot·row). */
  void rotate(
      MemorySegment matrix,
      long at,
      MemorySegment x,
      long from,
      long to,
      double c,
      double s,
      double pivot);

  /** {@link #rotate} with four vectors a gap apart, in turn. Each has its c, s and pivot. */
  void rotateFour(
      MemorySegment matrix,
      long at,
      MemorySegment x,
      long gap,
      long from,
      long to,
      double[] rotations);

  /** row·x. */
  double dot(MemorySegment matrix, long at, MemorySegment x, long to);
}
