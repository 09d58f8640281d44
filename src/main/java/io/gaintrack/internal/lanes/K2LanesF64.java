package io.gaintrack.internal.lanes;

import static io.gaintrack.internal.runtime.LanesF64.ORDER;
import static io.gaintrack.internal.runtime.LanesF64.SPECIES;
import static io.gaintrack.internal.runtime.LanesF64.STRIDE;
import static io.gaintrack.internal.runtime.Segments.offHeap;
import static io.gaintrack.internal.runtime.Segments.slice;
import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromMemorySegment;

import io.gaintrack.internal.runtime.Workspace;
import java.lang.foreign.MemorySegment;
import jdk.incubator.vector.DoubleVector;

/** K2, equations (10) and (16). The state is θ, p. */
final class K2LanesF64 extends AdaptiveLanesF64 {
  K2LanesF64(Workspace space) {
    super(space, Rule.Kind.K2);
  }

  @Override
  void adapt(MemorySegment rows, long at) {
    stepGains(RESIDUAL, rows, at, rows, at);
  }

  @Override
  void advance(MemorySegment rows, long at, long next) {
    MemorySegment memory = offHeap(this.memory);
    rows = offHeap(rows);
    DoubleVector scale = fromMemorySegment(SPECIES, memory, SCALE * STRIDE, ORDER);
    DoubleVector step = fromMemorySegment(SPECIES, memory, DELTA * STRIDE, ORDER).neg().mul(scale);
    DoubleVector dot = DoubleVector.zero(SPECIES);
    DoubleVector expected = fromMemorySegment(SPECIES, memory, NOISE * STRIDE, ORDER);
    DoubleVector norm = broadcast(SPECIES, 1);
    long plane = this.plane;
    MemorySegment inputs = slice(rows, at, plane);
    MemorySegment nextInputs = slice(rows, next, plane);
    MemorySegment weights = slice(memory, THETA, plane);
    MemorySegment gains = slice(memory, THETA + plane, plane);
    for (long i = 0; i < plane; i += STRIDE) {
      DoubleVector p = fromMemorySegment(SPECIES, gains, i, ORDER);
      DoubleVector x = fromMemorySegment(SPECIES, inputs, i, ORDER);
      DoubleVector theta = p.mul(step).fma(x, fromMemorySegment(SPECIES, weights, i, ORDER));
      DoubleVector nextX = fromMemorySegment(SPECIES, nextInputs, i, ORDER);
      DoubleVector square = nextX.mul(nextX);
      dot = theta.fma(nextX, dot);
      expected = p.fma(square, expected);
      norm = square.fma(square, norm);
      theta.intoMemorySegment(weights, i, ORDER);
    }
    DoubleVector delta = fromMemorySegment(SPECIES, rows, next + plane, ORDER).sub(dot);
    // (16) (δ² − R̂ − Σpⱼxⱼ²)/(1 + Σxⱼ⁴). If it or its divisor overflows, δ turns NaN.
    DoubleVector residual = delta.mul(delta).sub(expected).div(norm);
    residual.intoMemorySegment(memory, RESIDUAL * STRIDE, ORDER);
    DoubleVector poison = residual.sub(residual).add(norm.sub(norm));
    delta.add(poison).intoMemorySegment(memory, DELTA * STRIDE, ORDER);
  }
}
