package io.gaintrack.internal.auto.wide;

import static io.gaintrack.internal.runtime.LanesF64.COUNT;
import static io.gaintrack.internal.runtime.LanesF64.ORDER;
import static io.gaintrack.internal.runtime.LanesF64.SPECIES;
import static io.gaintrack.internal.runtime.LanesF64.STRIDE;
import static io.gaintrack.internal.runtime.Segments.offHeap;
import static jdk.incubator.vector.DoubleVector.fromMemorySegment;

import io.gaintrack.internal.runtime.LanesF64;
import java.lang.foreign.MemorySegment;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorOperators;

/** {@link ScalarNlmsPasses}, a vector of inputs at a time. */
final class SimdNlmsPasses implements NlmsPasses {
  private final double[] lanes = new double[COUNT];

  @Override
  public double dot(MemorySegment a, MemorySegment x, long at, int length) {
    a = offHeap(a);
    x = offHeap(x);
    DoubleVector sum = DoubleVector.zero(SPECIES);
    for (long i = 0, end = (long) length * Double.BYTES; i < end; i += STRIDE) {
      DoubleVector xi = fromMemorySegment(SPECIES, x, at + i, ORDER);
      sum = fromMemorySegment(SPECIES, a, i, ORDER).fma(xi, sum);
    }
    sum.intoArray(lanes, 0);
    return LanesF64.sum(lanes, 0);
  }

  @Override
  public double aim(
      MemorySegment counts,
      MemorySegment squares,
      MemorySegment u,
      MemorySegment x,
      long at,
      int length) {
    counts = offHeap(counts);
    squares = offHeap(squares);
    u = offHeap(u);
    x = offHeap(x);
    for (long i = 0, end = (long) length * Double.BYTES; i < end; i += STRIDE) {
      DoubleVector xi = fromMemorySegment(SPECIES, x, at + i, ORDER);
      DoubleVector seen = fromMemorySegment(SPECIES, counts, i, ORDER);
      DoubleVector before = fromMemorySegment(SPECIES, squares, i, ORDER);
      DoubleVector square = xi.mul(xi);
      VectorMask<Double> zero = square.compare(VectorOperators.LE, SMALLEST);
      DoubleVector count = seen.add(1).min(MEMORY);
      DoubleVector mean = before.add(square.sub(before).div(count));
      count.blend(seen, zero).intoMemorySegment(counts, i, ORDER);
      mean.blend(before, zero).intoMemorySegment(squares, i, ORDER);
      DoubleVector direction = xi.mul(count.sub(1)).div(mean.mul(count.add(CAUTION)));
      direction.blend(0, zero).intoMemorySegment(u, i, ORDER);
    }
    return dot(u, x, at, length);
  }

  @Override
  public void addScaled(MemorySegment a, double scale, MemorySegment u, int length) {
    a = offHeap(a);
    u = offHeap(u);
    for (long i = 0, end = (long) length * Double.BYTES; i < end; i += STRIDE) {
      DoubleVector step = fromMemorySegment(SPECIES, u, i, ORDER).mul(scale);
      step.add(fromMemorySegment(SPECIES, a, i, ORDER)).intoMemorySegment(a, i, ORDER);
    }
  }
}
