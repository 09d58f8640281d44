package io.gaintrack.internal.auto.wide;

import static io.gaintrack.internal.runtime.LanesF64.COUNT;
import static io.gaintrack.internal.runtime.LanesF64.ORDER;
import static io.gaintrack.internal.runtime.LanesF64.SPECIES;
import static io.gaintrack.internal.runtime.Segments.offHeap;
import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromMemorySegment;
import static jdk.incubator.vector.VectorOperators.F2D;

import io.gaintrack.internal.runtime.LanesF64;
import java.lang.foreign.MemorySegment;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.Vector;
import jdk.incubator.vector.VectorShape;
import jdk.incubator.vector.VectorSpecies;

/** {@link ScalarWindowPasses}, with a vector of each of the four rows in registers. */
final class SimdWindowPasses implements WindowPasses {
  /** As many floats as a vector has doubles. */
  private static final VectorSpecies<Float> FLOATS =
      VectorSpecies.of(float.class, VectorShape.forBitSize(COUNT * Float.SIZE));

  /** The build pins each FloatVector to the full width, so these go by a cast of their own. */
  private static final Class<? extends Vector<Float>> HALF = FLOATS.vectorType();

  private final double[] lanes = new double[BLOCK * COUNT];

  @Override
  public void addSquares(
      MemorySegment rows, long at, long stride, int from, int to, MemorySegment sums) {
    rows = offHeap(rows);
    sums = offHeap(sums);
    long at1 = at + stride;
    long at2 = at1 + stride;
    long at3 = at2 + stride;
    for (long j = from; j < to; j += COUNT) {
      long i = j * Double.BYTES;
      DoubleVector a0 =
          (DoubleVector)
              HALF.cast(FLOATS.fromMemorySegment(rows, at + j * Float.BYTES, ORDER))
                  .convertShape(F2D, SPECIES, 0);
      DoubleVector a1 =
          (DoubleVector)
              HALF.cast(FLOATS.fromMemorySegment(rows, at1 + j * Float.BYTES, ORDER))
                  .convertShape(F2D, SPECIES, 0);
      DoubleVector a2 =
          (DoubleVector)
              HALF.cast(FLOATS.fromMemorySegment(rows, at2 + j * Float.BYTES, ORDER))
                  .convertShape(F2D, SPECIES, 0);
      DoubleVector a3 =
          (DoubleVector)
              HALF.cast(FLOATS.fromMemorySegment(rows, at3 + j * Float.BYTES, ORDER))
                  .convertShape(F2D, SPECIES, 0);
      DoubleVector sum = fromMemorySegment(SPECIES, sums, i, ORDER);
      a3.fma(a3, a2.fma(a2, a1.fma(a1, a0.fma(a0, sum)))).intoMemorySegment(sums, i, ORDER);
    }
  }

  @Override
  public void multiply(
      MemorySegment rows,
      long at,
      long stride,
      int from,
      int to,
      MemorySegment[] vectors,
      double[][] c,
      int first,
      double[] dots) {
    rows = offHeap(rows);
    MemorySegment p = offHeap(vectors[0]);
    MemorySegment q = offHeap(vectors[1]);
    MemorySegment r = offHeap(vectors[2]);
    MemorySegment s = offHeap(vectors[3]);
    long at1 = at + stride;
    long at2 = at1 + stride;
    long at3 = at2 + stride;
    DoubleVector p0 = broadcast(SPECIES, c[0][first]);
    DoubleVector p1 = broadcast(SPECIES, c[0][first + 1]);
    DoubleVector p2 = broadcast(SPECIES, c[0][first + 2]);
    DoubleVector p3 = broadcast(SPECIES, c[0][first + 3]);
    DoubleVector q0 = broadcast(SPECIES, c[1][first]);
    DoubleVector q1 = broadcast(SPECIES, c[1][first + 1]);
    DoubleVector q2 = broadcast(SPECIES, c[1][first + 2]);
    DoubleVector q3 = broadcast(SPECIES, c[1][first + 3]);
    DoubleVector r0 = broadcast(SPECIES, c[2][first]);
    DoubleVector r1 = broadcast(SPECIES, c[2][first + 1]);
    DoubleVector r2 = broadcast(SPECIES, c[2][first + 2]);
    DoubleVector r3 = broadcast(SPECIES, c[2][first + 3]);
    DoubleVector dot0 = DoubleVector.zero(SPECIES);
    DoubleVector dot1 = dot0;
    DoubleVector dot2 = dot0;
    DoubleVector dot3 = dot0;
    for (long j = from; j < to; j += COUNT) {
      long i = j * Double.BYTES;
      DoubleVector a0 =
          (DoubleVector)
              HALF.cast(FLOATS.fromMemorySegment(rows, at + j * Float.BYTES, ORDER))
                  .convertShape(F2D, SPECIES, 0);
      DoubleVector a1 =
          (DoubleVector)
              HALF.cast(FLOATS.fromMemorySegment(rows, at1 + j * Float.BYTES, ORDER))
                  .convertShape(F2D, SPECIES, 0);
      DoubleVector a2 =
          (DoubleVector)
              HALF.cast(FLOATS.fromMemorySegment(rows, at2 + j * Float.BYTES, ORDER))
                  .convertShape(F2D, SPECIES, 0);
      DoubleVector a3 =
          (DoubleVector)
              HALF.cast(FLOATS.fromMemorySegment(rows, at3 + j * Float.BYTES, ORDER))
                  .convertShape(F2D, SPECIES, 0);
      DoubleVector pi = fromMemorySegment(SPECIES, p, i, ORDER);
      DoubleVector qi = fromMemorySegment(SPECIES, q, i, ORDER);
      DoubleVector ri = fromMemorySegment(SPECIES, r, i, ORDER);
      DoubleVector si = fromMemorySegment(SPECIES, s, i, ORDER);
      a3.fma(p3, a2.fma(p2, a1.fma(p1, a0.fma(p0, pi)))).intoMemorySegment(p, i, ORDER);
      a3.fma(q3, a2.fma(q2, a1.fma(q1, a0.fma(q0, qi)))).intoMemorySegment(q, i, ORDER);
      a3.fma(r3, a2.fma(r2, a1.fma(r1, a0.fma(r0, ri)))).intoMemorySegment(r, i, ORDER);
      dot0 = a0.fma(si, dot0);
      dot1 = a1.fma(si, dot1);
      dot2 = a2.fma(si, dot2);
      dot3 = a3.fma(si, dot3);
    }
    dot0.intoArray(lanes, 0);
    dot1.intoArray(lanes, COUNT);
    dot2.intoArray(lanes, 2 * COUNT);
    dot3.intoArray(lanes, 3 * COUNT);
    for (int row = 0; row < BLOCK; row++) {
      dots[row] = LanesF64.sum(lanes, row * COUNT);
    }
  }
}
