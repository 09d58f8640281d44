package io.gaintrack.internal.diagonal;

import static io.gaintrack.internal.engine.Planes.H;
import static io.gaintrack.internal.engine.Planes.P;
import static io.gaintrack.internal.engine.Planes.THETA;
import static io.gaintrack.internal.runtime.LanesF64.EXACT;
import static io.gaintrack.internal.runtime.LanesF64.ORDER;
import static io.gaintrack.internal.runtime.LanesF64.SPECIES;
import static io.gaintrack.internal.runtime.LanesF64.STRIDE;
import static io.gaintrack.internal.runtime.Segments.offHeap;
import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromMemorySegment;

import io.gaintrack.internal.runtime.LanesF64;
import io.gaintrack.internal.runtime.Wide;
import io.gaintrack.internal.runtime.Workspace;
import java.lang.foreign.MemorySegment;
import jdk.incubator.vector.DoubleVector;

/** K1 in two passes a step: the gains, then the weights and traces with the next dot product. */
public final class SimdK1F64 extends SimdDiagonalF64 {
  private final GainStepF64 gainStep = new GainStepF64();
  private final @Wide double mu;
  private final @Wide double noise;

  public SimdK1F64(Workspace space, @Wide double mu, @Wide double noise) {
    super(space, 3, 0, noise);
    this.mu = mu;
    this.noise = noise;
  }

  @Override
  public boolean learn(MemorySegment x, long at, @Wide double y, @Wide double delta) {
    @Wide
    double d = noise + gainStep.apply(planes.get(P), bytes(), mu * delta, x, at, planes.get(H), 0);
    defer(x, at, 1 / d, delta);
    return Double.isFinite(d);
  }

  @Override
  protected @Wide double advance(
      MemorySegment last, long lastAt, double scale, double delta, MemorySegment x, long at) {
    last = offHeap(last);
    x = offHeap(x);
    MemorySegment theta = offHeap(planes.get(THETA));
    MemorySegment p = offHeap(planes.get(P));
    MemorySegment h = offHeap(planes.get(H));
    DoubleVector minusDelta = broadcast(SPECIES, -delta);
    DoubleVector one = broadcast(SPECIES, 1);
    DoubleVector dot = EXACT.cast(DoubleVector.zero(SPECIES));
    for (long i = 0, end = bytes(); i < end; i += STRIDE) {
      DoubleVector lastX = EXACT.cast(fromMemorySegment(SPECIES, last, lastAt + i, ORDER));
      DoubleVector minusK =
          EXACT.cast(fromMemorySegment(SPECIES, p, i, ORDER)).mul(-scale).mul(lastX);
      DoubleVector weight = minusK.fma(minusDelta, fromMemorySegment(SPECIES, theta, i, ORDER));
      DoubleVector trace = minusK.fma(minusDelta, fromMemorySegment(SPECIES, h, i, ORDER));
      dot = weight.fma(fromMemorySegment(SPECIES, x, at + i, ORDER), dot);
      weight.intoMemorySegment(theta, i, ORDER);
      // The paper's [·]⁺ never acts here: kᵢxᵢ is one term of a sum that is under 1.
      trace.mul(minusK.fma(lastX, one)).intoMemorySegment(h, i, ORDER);
    }
    dot.intoArray(lanes, 0);
    return LanesF64.sum(lanes, 0);
  }
}
