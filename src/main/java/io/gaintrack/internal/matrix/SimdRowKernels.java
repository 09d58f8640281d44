package io.gaintrack.internal.matrix;

import static io.gaintrack.internal.runtime.LanesF64.COUNT;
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
    DoubleVector factor = broadcast(SPECIES, scale);
    for (long j = 0; j < bytes; j += STRIDE) {
      DoubleVector aj = fromMemorySegment(SPECIES, a, aAt + j, ORDER);
      DoubleVector bj = fromMemorySegment(SPECIES, b, bAt + j, ORDER);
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
    DoubleVector cosine = broadcast(SPECIES, c);
    DoubleVector sine = broadcast(SPECIES, s);
    DoubleVector minusPivot = broadcast(SPECIES, -pivot);
    for (long j = from; j < to; j += STRIDE) {
      DoubleVector uj = fromMemorySegment(SPECIES, matrix, at + j, ORDER);
      DoubleVector xj = fromMemorySegment(SPECIES, x, j, ORDER);
      uj.fma(minusPivot, xj).intoMemorySegment(x, j, ORDER);
      uj.fma(cosine, xj.mul(sine)).intoMemorySegment(matrix, at + j, ORDER);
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
    matrix = offHeap(matrix);
    x = offHeap(x);
    DoubleVector c0 = broadcast(SPECIES, rotations[0]);
    DoubleVector s0 = broadcast(SPECIES, rotations[1]);
    DoubleVector p0 = broadcast(SPECIES, -rotations[2]);
    DoubleVector c1 = broadcast(SPECIES, rotations[3]);
    DoubleVector s1 = broadcast(SPECIES, rotations[4]);
    DoubleVector p1 = broadcast(SPECIES, -rotations[5]);
    DoubleVector c2 = broadcast(SPECIES, rotations[6]);
    DoubleVector s2 = broadcast(SPECIES, rotations[7]);
    DoubleVector p2 = broadcast(SPECIES, -rotations[8]);
    DoubleVector c3 = broadcast(SPECIES, rotations[9]);
    DoubleVector s3 = broadcast(SPECIES, rotations[10]);
    DoubleVector p3 = broadcast(SPECIES, -rotations[11]);
    for (long j = from; j < to; j += STRIDE) {
      DoubleVector uj = fromMemorySegment(SPECIES, matrix, at + j, ORDER);
      DoubleVector x0 = fromMemorySegment(SPECIES, x, j, ORDER);
      uj.fma(p0, x0).intoMemorySegment(x, j, ORDER);
      uj = uj.fma(c0, x0.mul(s0));
      DoubleVector x1 = fromMemorySegment(SPECIES, x, gap + j, ORDER);
      uj.fma(p1, x1).intoMemorySegment(x, gap + j, ORDER);
      uj = uj.fma(c1, x1.mul(s1));
      DoubleVector x2 = fromMemorySegment(SPECIES, x, 2 * gap + j, ORDER);
      uj.fma(p2, x2).intoMemorySegment(x, 2 * gap + j, ORDER);
      uj = uj.fma(c2, x2.mul(s2));
      DoubleVector x3 = fromMemorySegment(SPECIES, x, 3 * gap + j, ORDER);
      uj.fma(p3, x3).intoMemorySegment(x, 3 * gap + j, ORDER);
      uj = uj.fma(c3, x3.mul(s3));
      uj.intoMemorySegment(matrix, at + j, ORDER);
    }
  }

  @Override
  public double dot(MemorySegment matrix, long at, MemorySegment x, long to) {
    matrix = offHeap(matrix);
    x = offHeap(x);
    DoubleVector sum = DoubleVector.zero(SPECIES);
    for (long j = 0; j < to; j += STRIDE) {
      DoubleVector xj = fromMemorySegment(SPECIES, x, j, ORDER);
      sum = fromMemorySegment(SPECIES, matrix, at + j, ORDER).fma(xj, sum);
    }
    sum.intoArray(lanes, 0);
    return LanesF64.sum(lanes, 0);
  }
}
