package io.gaintrack.internal.diagonal;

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

/** LMS in one pass a step. */
public final class SimdLmsF64 extends SimdDiagonalF64 {
  private final @Wide double stepSize;

  public SimdLmsF64(Workspace space, @Wide double mu, @Wide double noise) {
    super(space, 1, 0, mu);
    stepSize = mu / (noise + space.n());
  }

  @Override
  public boolean learn(MemorySegment x, long at, @Wide double y, @Wide double delta) {
    defer(x, at, stepSize, delta);
    return Double.isFinite(stepSize * delta);
  }

  @Override
  protected @Wide double advance(
      MemorySegment last, long lastAt, double scale, double delta, MemorySegment x, long at) {
    last = offHeap(last);
    x = offHeap(x);
    MemorySegment theta = offHeap(planes.get(THETA));
    DoubleVector step = broadcast(SPECIES, scale * delta);
    DoubleVector dot = EXACT.cast(DoubleVector.zero(SPECIES));
    for (long i = 0, end = bytes(); i < end; i += STRIDE) {
      DoubleVector weight = EXACT.cast(fromMemorySegment(SPECIES, theta, i, ORDER));
      weight = EXACT.cast(fromMemorySegment(SPECIES, last, lastAt + i, ORDER)).fma(step, weight);
      dot = weight.fma(fromMemorySegment(SPECIES, x, at + i, ORDER), dot);
      weight.intoMemorySegment(theta, i, ORDER);
    }
    dot.intoArray(lanes, 0);
    return LanesF64.sum(lanes, 0);
  }
}
