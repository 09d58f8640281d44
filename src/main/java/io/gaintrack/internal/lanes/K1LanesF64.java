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

/** K1, equations (10) to (15). The state is θ, p, h. */
final class K1LanesF64 extends AdaptiveLanesF64 {
  K1LanesF64(Workspace space) {
    super(space, Rule.Kind.K1);
  }

  @Override
  void adapt(MemorySegment rows, long at) {
    // (13) βᵢ += μδxᵢhᵢ
    stepGains(DELTA, rows, at, memory, THETA + 2 * plane);
  }

  @Override
  void advance(MemorySegment rows, long at, long next) {
    MemorySegment memory = offHeap(this.memory);
    rows = offHeap(rows);
    DoubleVector scale = fromMemorySegment(SPECIES, memory, SCALE * STRIDE, ORDER);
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
      DoubleVector minusK = fromMemorySegment(SPECIES, gains, i, ORDER).mul(scale).mul(x);
      DoubleVector theta = fromMemorySegment(SPECIES, weights, i, ORDER);
      DoubleVector h = fromMemorySegment(SPECIES, traces, i, ORDER);
      theta = minusK.fma(minusDelta, theta);
      dot = theta.fma(fromMemorySegment(SPECIES, nextInputs, i, ORDER), dot);
      // (15) hᵢ = (hᵢ + kᵢδ)[1 − kᵢxᵢ]⁺, where kᵢxᵢ < 1 as it is one term of xᵀPx/D
      h = minusK.fma(minusDelta, h).mul(minusK.fma(x, broadcast(SPECIES, 1)));
      theta.intoMemorySegment(weights, i, ORDER);
      h.intoMemorySegment(traces, i, ORDER);
    }
    DoubleVector y = fromMemorySegment(SPECIES, rows, next + plane, ORDER);
    y.sub(dot).intoMemorySegment(memory, DELTA * STRIDE, ORDER);
  }
}
