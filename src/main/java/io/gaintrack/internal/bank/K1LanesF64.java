package io.gaintrack.internal.bank;

import static io.gaintrack.internal.simd.LanesF64.ORDER;
import static io.gaintrack.internal.simd.LanesF64.SPECIES;
import static io.gaintrack.internal.simd.LanesF64.STRIDE;
import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromMemorySegment;

import io.gaintrack.internal.Workspace;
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
    MemorySegment memory = this.memory;
    long gains = THETA + plane;
    long traces = gains + plane;
    DoubleVector scale = fromMemorySegment(SPECIES, memory, SCALE * STRIDE, ORDER);
    DoubleVector minusDelta = fromMemorySegment(SPECIES, memory, DELTA * STRIDE, ORDER).neg();
    DoubleVector dot = DoubleVector.zero(SPECIES);
    for (int input = 0, n = space.n(); input < n; input++) {
      long i = input * STRIDE;
      DoubleVector x = fromMemorySegment(SPECIES, rows, at + i, ORDER);
      DoubleVector minusK = fromMemorySegment(SPECIES, memory, gains + i, ORDER).mul(scale).mul(x);
      DoubleVector theta = fromMemorySegment(SPECIES, memory, THETA + i, ORDER);
      DoubleVector h = fromMemorySegment(SPECIES, memory, traces + i, ORDER);
      theta = minusK.fma(minusDelta, theta);
      dot = theta.fma(fromMemorySegment(SPECIES, rows, next + i, ORDER), dot);
      // (15) hᵢ = (hᵢ + kᵢδ)[1 − kᵢxᵢ]⁺, where kᵢxᵢ < 1 as it is one term of xᵀPx/D
      h = minusK.fma(minusDelta, h).mul(minusK.fma(x, broadcast(SPECIES, 1)));
      theta.intoMemorySegment(memory, THETA + i, ORDER);
      h.intoMemorySegment(memory, traces + i, ORDER);
    }
    DoubleVector y = fromMemorySegment(SPECIES, rows, next + plane, ORDER);
    y.sub(dot).intoMemorySegment(memory, DELTA * STRIDE, ORDER);
  }
}
