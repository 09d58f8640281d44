package io.gaintrack.internal.diagonal;

import static io.gaintrack.internal.engine.Planes.H;
import static io.gaintrack.internal.engine.Planes.P;
import static io.gaintrack.internal.engine.Planes.THETA;
import static io.gaintrack.internal.runtime.LanesF64.ORDER;
import static io.gaintrack.internal.runtime.LanesF64.SPECIES;
import static io.gaintrack.internal.runtime.LanesF64.STRIDE;
import static io.gaintrack.internal.runtime.Segments.slice;
import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromMemorySegment;

import io.gaintrack.internal.engine.PlainSteps;
import io.gaintrack.internal.runtime.Wide;
import io.gaintrack.internal.runtime.Workspace;
import java.lang.foreign.MemorySegment;
import jdk.incubator.vector.DoubleVector;
import org.jspecify.annotations.Nullable;

/** K1 in two passes a step: the gains, then the weights and traces with the next dot product. */
public final class SimdK1F64 extends SimdDiagonalF64 {
  private final @Wide double mu;
  private final @Wide double noise;

  public SimdK1F64(Workspace space, @Wide double mu, @Wide double noise) {
    super(space, 3, 0, noise);
    this.mu = mu;
    this.noise = noise;
  }

  @Override
  public boolean learn(MemorySegment x, long at, @Wide double y, @Wide double error) {
    @Wide double d = noise + adaptGains(mu * error);
    defer(1 / d, error);
    return Double.isFinite(d);
  }

  @Override
  protected void adapt(int part) {
    GainStepF64.apply(
        planes.get(P),
        from(part),
        from(part + 1),
        rate,
        row,
        rowAt,
        planes.get(H),
        0,
        sums,
        slot(part, FIRST_SUM));
  }

  @Override
  public @Nullable PlainSteps plainSteps() {
    return ShortStepsF64.of(this, planes, mu, noise);
  }

  @Override
  protected void advance(int part) {
    long from = from(part);
    long bytes = from(part + 1) - from;
    MemorySegment last = slice(lastRow, lastRowAt + from, bytes);
    MemorySegment x = slice(row, rowAt + from, bytes);
    MemorySegment theta = slice(planes.memory(), planes.offset(THETA) + from, bytes);
    MemorySegment p = slice(planes.memory(), planes.offset(P) + from, bytes);
    MemorySegment h = slice(planes.memory(), planes.offset(H) + from, bytes);
    DoubleVector minusDelta = broadcast(SPECIES, -delta);
    DoubleVector minusScale = broadcast(SPECIES, -scale);
    DoubleVector one = broadcast(SPECIES, 1);
    DoubleVector dot = DoubleVector.zero(SPECIES);
    for (long i = 0; i < bytes; i += STRIDE) {
      DoubleVector lastX = fromMemorySegment(SPECIES, last, i, ORDER);
      DoubleVector minusK = fromMemorySegment(SPECIES, p, i, ORDER).mul(minusScale).mul(lastX);
      DoubleVector weight = minusK.fma(minusDelta, fromMemorySegment(SPECIES, theta, i, ORDER));
      DoubleVector trace = minusK.fma(minusDelta, fromMemorySegment(SPECIES, h, i, ORDER));
      dot = weight.fma(fromMemorySegment(SPECIES, x, i, ORDER), dot);
      weight.intoMemorySegment(theta, i, ORDER);
      // The paper's [·]⁺ never acts here: kᵢxᵢ is one term of a sum that is under 1.
      trace.mul(minusK.fma(lastX, one)).intoMemorySegment(h, i, ORDER);
    }
    dot.intoArray(sums, slot(part, FIRST_SUM));
  }
}
