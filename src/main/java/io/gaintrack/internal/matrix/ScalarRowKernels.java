package io.gaintrack.internal.matrix;

import static io.gaintrack.internal.runtime.RealF64.BYTES;
import static io.gaintrack.internal.runtime.RealF64.LAYOUT;
import static io.gaintrack.internal.runtime.Segments.offHeap;

import java.lang.foreign.MemorySegment;

/** The row operations as plain loops. */
final class ScalarRowKernels implements RowKernels {
  @Override
  public void addScaled(
      MemorySegment a, long aAt, double scale, MemorySegment b, long bAt, long bytes) {
    a = offHeap(a);
    b = offHeap(b);
    for (long j = 0; j < bytes; j += BYTES) {
      a.set(LAYOUT, aAt + j, a.get(LAYOUT, aAt + j) + scale * b.get(LAYOUT, bAt + j));
    }
  }

  @Override
  public void rotate(
      MemorySegment matrix,
      long at,
      MemorySegment x,
      long from,
      long to,
      double c,
      double s,
      double pivot) {
    matrix = offHeap(matrix);
    x = offHeap(x);
    for (long j = from; j < to; j += BYTES) {
      double uj = matrix.get(LAYOUT, at + j);
      double xj = x.get(LAYOUT, j);
      matrix.set(LAYOUT, at + j, c * uj + s * xj);
      x.set(LAYOUT, j, xj - pivot * uj);
    }
  }

  @Override
  public void rotateFour(
      MemorySegment matrix,
      long at,
      MemorySegment x,
      long gap,
      long from,
      long to,
      double[] rotations) {
    for (int t = 0; t < 4; t++) {
      rotate(
          matrix,
          at,
          x.asSlice(t * gap),
          from,
          to,
          rotations[3 * t],
          rotations[3 * t + 1],
          rotations[3 * t + 2]);
    }
  }

  @Override
  public double dot(MemorySegment matrix, long at, MemorySegment x, long to) {
    matrix = offHeap(matrix);
    x = offHeap(x);
    double sum = 0;
    for (long j = 0; j < to; j += BYTES) {
      sum += matrix.get(LAYOUT, at + j) * x.get(LAYOUT, j);
    }
    return sum;
  }
}
