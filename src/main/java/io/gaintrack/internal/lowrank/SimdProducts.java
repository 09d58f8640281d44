package io.gaintrack.internal.lowrank;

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

/** {@link ScalarProducts}, with a vector of each of the four rows in registers. */
final class SimdProducts implements Products {
  private final double[] lanes = new double[BLOCK * COUNT];

  @Override
  public void dots(
      MemorySegment a,
      long at,
      long stride,
      MemorySegment x,
      long xAt,
      long length,
      double[] out,
      int first) {
    a = offHeap(a);
    x = offHeap(x);
    long at1 = at + stride;
    long at2 = at1 + stride;
    long at3 = at2 + stride;
    DoubleVector sum0 = DoubleVector.zero(SPECIES);
    DoubleVector sum1 = sum0;
    DoubleVector sum2 = sum0;
    DoubleVector sum3 = sum0;
    for (long i = 0; i < length; i += STRIDE) {
      DoubleVector xi = fromMemorySegment(SPECIES, x, xAt + i, ORDER);
      sum0 = fromMemorySegment(SPECIES, a, at + i, ORDER).fma(xi, sum0);
      sum1 = fromMemorySegment(SPECIES, a, at1 + i, ORDER).fma(xi, sum1);
      sum2 = fromMemorySegment(SPECIES, a, at2 + i, ORDER).fma(xi, sum2);
      sum3 = fromMemorySegment(SPECIES, a, at3 + i, ORDER).fma(xi, sum3);
    }
    sum0.intoArray(lanes, 0);
    sum1.intoArray(lanes, COUNT);
    sum2.intoArray(lanes, 2 * COUNT);
    sum3.intoArray(lanes, 3 * COUNT);
    for (int row = 0; row < BLOCK; row++) {
      out[first + row] = LanesF64.sum(lanes, row * COUNT);
    }
  }

  @Override
  public void combine(
      MemorySegment a,
      long at,
      long stride,
      MemorySegment x,
      long xAt,
      long length,
      double[] c,
      int first) {
    a = offHeap(a);
    x = offHeap(x);
    long at1 = at + stride;
    long at2 = at1 + stride;
    long at3 = at2 + stride;
    DoubleVector c0 = broadcast(SPECIES, c[first]);
    DoubleVector c1 = broadcast(SPECIES, c[first + 1]);
    DoubleVector c2 = broadcast(SPECIES, c[first + 2]);
    DoubleVector c3 = broadcast(SPECIES, c[first + 3]);
    for (long i = 0; i < length; i += STRIDE) {
      DoubleVector a0 = fromMemorySegment(SPECIES, a, at + i, ORDER);
      DoubleVector a1 = fromMemorySegment(SPECIES, a, at1 + i, ORDER);
      DoubleVector a2 = fromMemorySegment(SPECIES, a, at2 + i, ORDER);
      DoubleVector a3 = fromMemorySegment(SPECIES, a, at3 + i, ORDER);
      DoubleVector xi = fromMemorySegment(SPECIES, x, xAt + i, ORDER);
      a3.fma(c3, a2.fma(c2, a1.fma(c1, a0.fma(c0, xi)))).intoMemorySegment(x, xAt + i, ORDER);
    }
  }

  @Override
  public void addOuter(
      MemorySegment a,
      long at,
      long stride,
      MemorySegment x,
      long xAt,
      long length,
      double[] c,
      int first) {
    a = offHeap(a);
    x = offHeap(x);
    long at1 = at + stride;
    long at2 = at1 + stride;
    long at3 = at2 + stride;
    DoubleVector c0 = broadcast(SPECIES, c[first]);
    DoubleVector c1 = broadcast(SPECIES, c[first + 1]);
    DoubleVector c2 = broadcast(SPECIES, c[first + 2]);
    DoubleVector c3 = broadcast(SPECIES, c[first + 3]);
    for (long i = 0; i < length; i += STRIDE) {
      DoubleVector xi = fromMemorySegment(SPECIES, x, xAt + i, ORDER);
      DoubleVector a0 = fromMemorySegment(SPECIES, a, at + i, ORDER);
      DoubleVector a1 = fromMemorySegment(SPECIES, a, at1 + i, ORDER);
      DoubleVector a2 = fromMemorySegment(SPECIES, a, at2 + i, ORDER);
      DoubleVector a3 = fromMemorySegment(SPECIES, a, at3 + i, ORDER);
      xi.fma(c0, a0).intoMemorySegment(a, at + i, ORDER);
      xi.fma(c1, a1).intoMemorySegment(a, at1 + i, ORDER);
      xi.fma(c2, a2).intoMemorySegment(a, at2 + i, ORDER);
      xi.fma(c3, a3).intoMemorySegment(a, at3 + i, ORDER);
    }
  }
}
