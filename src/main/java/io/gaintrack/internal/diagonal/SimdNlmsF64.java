package io.gaintrack.internal.diagonal;

import static io.gaintrack.internal.engine.Planes.THETA;
import static io.gaintrack.internal.runtime.LanesF64.ORDER;
import static io.gaintrack.internal.runtime.LanesF64.SPECIES;
import static io.gaintrack.internal.runtime.LanesF64.STRIDE;
import static io.gaintrack.internal.runtime.Segments.slice;
import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromMemorySegment;

import io.gaintrack.internal.runtime.Wide;
import io.gaintrack.internal.runtime.Workspace;
import java.lang.foreign.MemorySegment;
import jdk.incubator.vector.DoubleVector;

/** NLMS in one pass a step. */
public final class SimdNlmsF64 extends SimdDiagonalF64 {
  private static final int SQUARED_NORM = 1;

  private final @Wide double mu;
  private final @Wide double noise;

  public SimdNlmsF64(Workspace space, @Wide double mu, @Wide double noise) {
    super(space, 1, 0, mu);
    this.mu = mu;
    this.noise = noise;
  }

  @Override
  public boolean learn(MemorySegment x, long at, @Wide double y, @Wide double error) {
    @Wide double d = noise + total(SQUARED_NORM);
    @Wide double scale = mu / d;
    defer(scale, error);
    return Double.isFinite(d + scale * error);
  }

  @Override
  protected void advance(int part) {
    long from = from(part);
    long bytes = from(part + 1) - from;
    MemorySegment last = slice(lastRow, lastRowAt + from, bytes);
    MemorySegment x = slice(row, rowAt + from, bytes);
    MemorySegment theta = slice(planes.memory(), planes.offset(THETA) + from, bytes);
    DoubleVector step = broadcast(SPECIES, scale * delta);
    DoubleVector dot = DoubleVector.zero(SPECIES);
    DoubleVector squares = dot;
    for (long i = 0; i < bytes; i += STRIDE) {
      DoubleVector xi = fromMemorySegment(SPECIES, x, i, ORDER);
      DoubleVector weight = fromMemorySegment(SPECIES, theta, i, ORDER);
      weight = fromMemorySegment(SPECIES, last, i, ORDER).fma(step, weight);
      weight.intoMemorySegment(theta, i, ORDER);
      dot = weight.fma(xi, dot);
      squares = xi.fma(xi, squares);
    }
    dot.intoArray(sums, slot(part, FIRST_SUM));
    squares.intoArray(sums, slot(part, SQUARED_NORM));
  }
}
