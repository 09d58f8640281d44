package io.gaintrack.internal.bank;

import static io.gaintrack.internal.simd.LanesF64.ORDER;
import static io.gaintrack.internal.simd.LanesF64.SPECIES;
import static io.gaintrack.internal.simd.LanesF64.STRIDE;
import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromMemorySegment;

import io.gaintrack.internal.Workspace;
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
    // (17) has no denominator: D is 1, unless the gains have overflowed.
    DoubleVector sum = fromMemorySegment(SPECIES, memory, DENOMINATOR * STRIDE, ORDER);
    sum.sub(sum).add(1).intoMemorySegment(memory, DENOMINATOR * STRIDE, ORDER);
  }

  @Override
  void advance(MemorySegment rows, long at, long next) {
    MemorySegment memory = this.memory;
    long gains = THETA + plane;
    long traces = gains + plane;
    DoubleVector sign = fromMemorySegment(SPECIES, memory, SCALE * STRIDE, ORDER);
    DoubleVector minusDelta = fromMemorySegment(SPECIES, memory, DELTA * STRIDE, ORDER).neg();
    DoubleVector dot = DoubleVector.zero(SPECIES);
    for (int input = 0, n = space.n(); input < n; input++) {
      long i = input * STRIDE;
      DoubleVector x = fromMemorySegment(SPECIES, rows, at + i, ORDER);
      DoubleVector minusK = fromMemorySegment(SPECIES, memory, gains + i, ORDER).mul(sign).mul(x);
      DoubleVector change = minusK.mul(minusDelta);
      DoubleVector theta = fromMemorySegment(SPECIES, memory, THETA + i, ORDER).add(change);
      dot = theta.fma(fromMemorySegment(SPECIES, rows, next + i, ORDER), dot);
      // (20) hᵢ = hᵢ[1 − kᵢxᵢ]⁺ + kᵢδ
      DoubleVector kept = minusK.fma(x, broadcast(SPECIES, 1));
      DoubleVector h = fromMemorySegment(SPECIES, memory, traces + i, ORDER);
      h.fma(kept.blend(0, kept.lt(0)), change).intoMemorySegment(memory, traces + i, ORDER);
      theta.intoMemorySegment(memory, THETA + i, ORDER);
    }
    DoubleVector y = fromMemorySegment(SPECIES, rows, next + plane, ORDER);
    y.sub(dot).intoMemorySegment(memory, DELTA * STRIDE, ORDER);
  }
}
