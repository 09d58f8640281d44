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

/** NLMS in one pass a step. */
public final class SimdNlmsF64 extends SimdDiagonalF64 {
  private static final int SQUARED_NORM = LanesF64.COUNT;

  private final @Wide double mu;
  private final @Wide double noise;

  public SimdNlmsF64(Workspace space, @Wide double mu, @Wide double noise) {
    super(space, 1, 0, mu);
    this.mu = mu;
    this.noise = noise;
  }

  @Override
  public boolean learn(MemorySegment x, long at, @Wide double y, @Wide double delta) {
    @Wide double d = noise + LanesF64.sum(lanes, SQUARED_NORM);
    @Wide double scale = mu / d;
    defer(x, at, scale, delta);
    return Double.isFinite(d + scale * delta);
  }

  @Override
  protected @Wide double advance(
      MemorySegment last, long lastAt, double scale, double delta, MemorySegment x, long at) {
    last = offHeap(last);
    x = offHeap(x);
    MemorySegment theta = offHeap(planes.get(THETA));
    DoubleVector step = broadcast(SPECIES, scale * delta);
    DoubleVector dot = EXACT.cast(DoubleVector.zero(SPECIES));
    DoubleVector squares = dot;
    for (long i = 0, end = bytes(); i < end; i += STRIDE) {
      DoubleVector xi = EXACT.cast(fromMemorySegment(SPECIES, x, at + i, ORDER));
      DoubleVector weight = EXACT.cast(fromMemorySegment(SPECIES, theta, i, ORDER));
      weight = EXACT.cast(fromMemorySegment(SPECIES, last, lastAt + i, ORDER)).fma(step, weight);
      weight.intoMemorySegment(theta, i, ORDER);
      dot = weight.fma(xi, dot);
      squares = xi.fma(xi, squares);
    }
    dot.intoArray(lanes, 0);
    squares.intoArray(lanes, SQUARED_NORM);
    return LanesF64.sum(lanes, 0);
  }
}
