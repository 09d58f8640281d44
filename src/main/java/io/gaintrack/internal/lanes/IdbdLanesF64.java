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

/** IDBD, equations (13) and (17) to (20). The state is θ, p, h. */
final class IdbdLanesF64 extends AdaptiveLanesF64 {
  IdbdLanesF64(Workspace space) {
    super(space, Rule.Kind.IDBD);
  }

  @Override
  void adapt(MemorySegment rows, long at) {
    stepGains(DELTA, rows, at, memory, THETA + 2 * plane);
    MemorySegment memory = offHeap(this.memory);
    // (17) has no denominator: D is 1, unless the gains have overflowed.
    DoubleVector sum = fromMemorySegment(SPECIES, memory, DENOMINATOR * STRIDE, ORDER);
    sum.sub(sum).add(1).intoMemorySegment(memory, DENOMINATOR * STRIDE, ORDER);
  }

  @Override
  void advance(MemorySegment rows, long at, long next) {
    MemorySegment memory = offHeap(this.memory);
    rows = offHeap(rows);
    DoubleVector sign = fromMemorySegment(SPECIES, memory, SCALE * STRIDE, ORDER);
    // C2 would repeat a neg() in every round of the loop.
    DoubleVector minusDelta = fromMemorySegment(SPECIES, memory, DELTA * STRIDE, ORDER).mul(-1);
    DoubleVector dot = DoubleVector.zero(SPECIES);
    long plane = this.plane;
    MemorySegment inputs = slice(rows, at, plane);
    MemorySegment nextInputs = slice(rows, next, plane);
    MemorySegment weights = slice(memory, THETA, plane);
    MemorySegment gains = slice(memory, THETA + plane, plane);
    MemorySegment traces = slice(memory, THETA + 2 * plane, plane);
    for (long i = 0; i < plane; i += STRIDE) {
      DoubleVector x = fromMemorySegment(SPECIES, inputs, i, ORDER);
      DoubleVector minusK = fromMemorySegment(SPECIES, gains, i, ORDER).mul(sign).mul(x);
      DoubleVector change = minusK.mul(minusDelta);
      DoubleVector theta = fromMemorySegment(SPECIES, weights, i, ORDER).add(change);
      dot = theta.fma(fromMemorySegment(SPECIES, nextInputs, i, ORDER), dot);
      // (20) hᵢ = hᵢ[1 − kᵢxᵢ]⁺ + kᵢδ
      DoubleVector kept = minusK.fma(x, broadcast(SPECIES, 1));
      DoubleVector h = fromMemorySegment(SPECIES, traces, i, ORDER);
      h.fma(kept.blend(0, kept.lt(0)), change).intoMemorySegment(traces, i, ORDER);
      theta.intoMemorySegment(weights, i, ORDER);
    }
    DoubleVector y = fromMemorySegment(SPECIES, rows, next + plane, ORDER);
    y.sub(dot).intoMemorySegment(memory, DELTA * STRIDE, ORDER);
  }
}
