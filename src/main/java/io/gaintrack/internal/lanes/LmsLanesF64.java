package io.gaintrack.internal.lanes;

import static io.gaintrack.internal.runtime.LanesF64.ORDER;
import static io.gaintrack.internal.runtime.LanesF64.SPECIES;
import static io.gaintrack.internal.runtime.LanesF64.STRIDE;
import static io.gaintrack.internal.runtime.Segments.offHeap;
import static io.gaintrack.internal.runtime.Segments.slice;
import static jdk.incubator.vector.DoubleVector.fromMemorySegment;

import io.gaintrack.internal.runtime.Workspace;
import java.lang.foreign.MemorySegment;
import jdk.incubator.vector.DoubleVector;

/** LMS and NLMS, equations (4) and (5). The state is θ. */
final class LmsLanesF64 extends SteppedLanesF64 {
  private final boolean normalized;

  LmsLanesF64(Workspace space, Rule.Kind kind) {
    super(space, kind, 0);
    normalized = kind == Rule.Kind.NLMS;
  }

  @Override
  void advance(MemorySegment rows, long at, long next) {
    MemorySegment memory = offHeap(this.memory);
    rows = offHeap(rows);
    DoubleVector step =
        fromMemorySegment(SPECIES, memory, MU * STRIDE, ORDER)
            .mul(fromMemorySegment(SPECIES, memory, DELTA * STRIDE, ORDER).neg())
            .mul(fromMemorySegment(SPECIES, memory, SCALE * STRIDE, ORDER));
    DoubleVector dot = DoubleVector.zero(SPECIES);
    DoubleVector norm = DoubleVector.zero(SPECIES);
    long plane = this.plane;
    MemorySegment inputs = slice(rows, at, plane);
    MemorySegment nextInputs = slice(rows, next, plane);
    MemorySegment weights = slice(memory, THETA, plane);
    for (long i = 0; i < plane; i += STRIDE) {
      DoubleVector x = fromMemorySegment(SPECIES, inputs, i, ORDER);
      DoubleVector theta = x.fma(step, fromMemorySegment(SPECIES, weights, i, ORDER));
      DoubleVector nextX = fromMemorySegment(SPECIES, nextInputs, i, ORDER);
      dot = theta.fma(nextX, dot);
      norm = nextX.fma(nextX, norm);
      theta.intoMemorySegment(weights, i, ORDER);
    }
    DoubleVector y = fromMemorySegment(SPECIES, rows, next + plane, ORDER);
    y.sub(dot).intoMemorySegment(memory, DELTA * STRIDE, ORDER);
    DoubleVector noise = fromMemorySegment(SPECIES, memory, NOISE * STRIDE, ORDER);
    if (normalized) {
      noise.add(norm).intoMemorySegment(memory, DENOMINATOR * STRIDE, ORDER);
    } else {
      noise.add(space.n()).intoMemorySegment(memory, DENOMINATOR * STRIDE, ORDER);
    }
  }
}
