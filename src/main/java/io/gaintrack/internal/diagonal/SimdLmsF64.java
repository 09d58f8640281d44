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

/** LMS in one pass a step. */
public final class SimdLmsF64 extends SimdDiagonalF64 {
  private final @Wide double stepSize;

  public SimdLmsF64(Workspace space, @Wide double mu, @Wide double noise) {
    super(space, 1, 0, mu);
    stepSize = mu / (noise + space.n());
  }

  @Override
  public boolean learn(MemorySegment x, long at, @Wide double y, @Wide double error) {
    defer(stepSize, error);
    return Double.isFinite(stepSize * error);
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
    for (long i = 0; i < bytes; i += STRIDE) {
      DoubleVector weight = fromMemorySegment(SPECIES, theta, i, ORDER);
      weight = fromMemorySegment(SPECIES, last, i, ORDER).fma(step, weight);
      dot = weight.fma(fromMemorySegment(SPECIES, x, i, ORDER), dot);
      weight.intoMemorySegment(theta, i, ORDER);
    }
    dot.intoArray(sums, slot(part, FIRST_SUM));
  }
}
