package io.gaintrack.internal.matrix;

import static io.gaintrack.internal.runtime.LanesF64.COUNT;
import static io.gaintrack.internal.runtime.LanesF64.EXACT;
import static io.gaintrack.internal.runtime.LanesF64.ORDER;
import static io.gaintrack.internal.runtime.LanesF64.SPECIES;
import static io.gaintrack.internal.runtime.LanesF64.STRIDE;
import static io.gaintrack.internal.runtime.Segments.offHeap;
import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromMemorySegment;

import io.gaintrack.internal.runtime.LanesF64;
import java.lang.foreign.MemorySegment;
import jdk.incubator.vector.DoubleVector;

/** The row operations on the Vector API. */
final class SimdRowKernels implements RowKernels {
  private final double[] lanes = new double[COUNT];

  @Override
  public void addScaled(
      MemorySegment a, long aAt, double scale, MemorySegment b, long bAt, long bytes) {
    a = offHeap(a);
    b = offHeap(b);
    DoubleVector factor = EXACT.cast(broadcast(SPECIES, scale));
    for (long j = 0; j < bytes; j += STRIDE) {
      DoubleVector aj = EXACT.cast(fromMemorySegment(SPECIES, a, aAt + j, ORDER));
      DoubleVector bj = EXACT.cast(fromMemorySegment(SPECIES, b, bAt + j, ORDER));
      bj.fma(factor, aj).intoMemorySegment(a, aAt + j, ORDER);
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
    DoubleVector cosine = EXACT.cast(broadcast(SPECIES, c));
    DoubleVector sine = EXACT.cast(broadcast(SPECIES, s));
    DoubleVector minusPivot = EXACT.cast(broadcast(SPECIES, -pivot));
    for (long j = from; j < to; j += STRIDE) {
      DoubleVector uj = EXACT.cast(fromMemorySegment(SPECIES, matrix, at + j, ORDER));
      DoubleVector xj = EXACT.cast(fromMemorySegment(SPECIES, x, j, ORDER));
      uj.fma(minusPivot, xj).intoMemorySegment(x, j, ORDER);
      uj.fma(cosine, xj.mul(sine)).intoMemorySegment(matrix, at + j, ORDER);
    }
  }

  @Override
  public double dot(MemorySegment matrix, long at, MemorySegment x, long to) {
    matrix = offHeap(matrix);
    x = offHeap(x);
    DoubleVector sum = EXACT.cast(DoubleVector.zero(SPECIES));
    for (long j = 0; j < to; j += STRIDE) {
      DoubleVector xj = EXACT.cast(fromMemorySegment(SPECIES, x, j, ORDER));
      sum = EXACT.cast(fromMemorySegment(SPECIES, matrix, at + j, ORDER)).fma(xj, sum);
    }
    sum.intoArray(lanes, 0);
    return LanesF64.sum(lanes, 0);
  }
}
