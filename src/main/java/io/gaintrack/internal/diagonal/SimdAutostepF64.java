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

import io.gaintrack.internal.runtime.RealF64;
import io.gaintrack.internal.runtime.Wide;
import io.gaintrack.internal.runtime.Workspace;
import java.lang.foreign.MemorySegment;
import jdk.incubator.vector.DoubleVector;

/** Autostep in three passes: the normalisers, the step sizes, and the weights with the next θ·x. */
public final class SimdAutostepF64 extends SimdDiagonalF64 {
  private final @Wide double mu;

  /** δhᵢ/vᵢ, between the first two passes. */
  private final MemorySegment ratios;

  public SimdAutostepF64(Workspace space, @Wide double mu) {
    super(space, 4, 0, ScalarAutostepF64.INITIAL_STEP);
    this.mu = mu;
    ratios = space.vector();
  }

  @Override
  public boolean skipsZeros() {
    return false;
  }

  @Override
  public boolean learn(MemorySegment x, long at, @Wide double y, @Wide double error) {
    delta = RealF64.of(error);
    @Wide double excess = Math.max(adaptGains(mu), 1);
    defer(1 / excess, error);
    return Double.isFinite(excess);
  }

  private void normalise(int part) {
    long from = from(part);
    long bytes = from(part + 1) - from;
    MemorySegment x = slice(row, rowAt + from, bytes);
    MemorySegment out = slice(ratios, from, bytes);
    DoubleVector error = broadcast(SPECIES, delta);
    MemorySegment alpha = slice(planes.memory(), planes.offset(P) + from, bytes);
    MemorySegment h = slice(planes.memory(), planes.offset(H) + from, bytes);
    MemorySegment v = slice(planes.get(ScalarAutostepF64.V), from, bytes);
    for (long i = 0; i < bytes; i += STRIDE) {
      DoubleVector xi = fromMemorySegment(SPECIES, x, i, ORDER);
      DoubleVector deltaH = fromMemorySegment(SPECIES, h, i, ORDER).mul(error);
      DoubleVector size = deltaH.mul(xi).abs();
      DoubleVector vi = fromMemorySegment(SPECIES, v, i, ORDER);
      DoubleVector share = fromMemorySegment(SPECIES, alpha, i, ORDER).mul(xi).mul(xi);
      vi = share.mul(1 / ScalarAutostepF64.TAU).fma(size.sub(vi), vi);
      vi = vi.blend(size, vi.lt(size));
      vi.intoMemorySegment(v, i, ORDER);
      deltaH.div(vi).blend(0, size.eq(0)).intoMemorySegment(out, i, ORDER);
    }
  }

  @Override
  protected void adapt(int part) {
    normalise(part);
    GainStepF64.apply(
        planes.get(P),
        from(part),
        from(part + 1),
        rate,
        row,
        rowAt,
        ratios,
        0,
        sums,
        slot(part, FIRST_SUM));
  }

  @Override
  protected void advance(int part) {
    long from = from(part);
    long bytes = from(part + 1) - from;
    MemorySegment last = slice(lastRow, lastRowAt + from, bytes);
    MemorySegment x = slice(row, rowAt + from, bytes);
    MemorySegment theta = slice(planes.memory(), planes.offset(THETA) + from, bytes);
    MemorySegment alpha = slice(planes.memory(), planes.offset(P) + from, bytes);
    MemorySegment h = slice(planes.memory(), planes.offset(H) + from, bytes);
    DoubleVector sharedGain = broadcast(SPECIES, scale);
    DoubleVector shrink = broadcast(SPECIES, scale == 0 ? 1 : scale);
    DoubleVector error = broadcast(SPECIES, delta);
    DoubleVector dot = DoubleVector.zero(SPECIES);
    for (long i = 0; i < bytes; i += STRIDE) {
      DoubleVector lastX = fromMemorySegment(SPECIES, last, i, ORDER);
      DoubleVector step = fromMemorySegment(SPECIES, alpha, i, ORDER);
      DoubleVector k = step.mul(sharedGain).mul(lastX);
      step.mul(shrink).intoMemorySegment(alpha, i, ORDER);
      DoubleVector weight = k.fma(error, fromMemorySegment(SPECIES, theta, i, ORDER));
      dot = weight.fma(fromMemorySegment(SPECIES, x, i, ORDER), dot);
      weight.intoMemorySegment(theta, i, ORDER);
      DoubleVector trace = fromMemorySegment(SPECIES, h, i, ORDER);
      k.fma(error, trace.sub(k.mul(lastX).mul(trace))).intoMemorySegment(h, i, ORDER);
    }
    dot.intoArray(sums, slot(part, FIRST_SUM));
  }
}
