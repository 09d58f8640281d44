package io.gaintrack.internal.matrix;

import static io.gaintrack.internal.runtime.RealF64.BYTES;
import static io.gaintrack.internal.runtime.RealF64.LAYOUT;
import static io.gaintrack.internal.runtime.Segments.offHeap;

import java.lang.foreign.MemorySegment;

/** The row operations as plain loops. */
final class ScalarRowKernels implements RowKernels {
  @Override
  public void addRow(
      MemorySegment matrix, long at, MemorySegment x, long from, long to, double scale) {
    matrix = offHeap(matrix);
    x = offHeap(x);
    for (long j = from; j < to; j += BYTES) {
      x.set(LAYOUT, j, x.get(LAYOUT, j) + scale * matrix.get(LAYOUT, at + j));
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
  public void addToRow(MemorySegment matrix, long at, MemorySegment x, long to, double scale) {
    matrix = offHeap(matrix);
    x = offHeap(x);
    for (long j = 0; j < to; j += BYTES) {
      matrix.set(LAYOUT, at + j, matrix.get(LAYOUT, at + j) + scale * x.get(LAYOUT, j));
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
