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
import io.gaintrack.internal.runtime.RealF64;
import io.gaintrack.internal.runtime.Wide;
import io.gaintrack.internal.runtime.Workspace;
import java.lang.foreign.MemorySegment;
import jdk.incubator.vector.DoubleVector;

/** Autostep in three passes: the normalisers, the step sizes, and the weights with the next θ·x. */
public final class SimdAutostepF64 extends SimdDiagonalF64 {
  private final GainStepF64 gainStep = new GainStepF64();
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
  public boolean learn(MemorySegment x, long at, @Wide double y, @Wide double delta) {
    normalise(x, at, RealF64.of(delta));
    @Wide double excess = Math.max(gainStep.apply(planes.get(P), bytes(), mu, x, at, ratios, 0), 1);
    defer(x, at, 1 / excess, delta);
    return Double.isFinite(excess);
  }

  private void normalise(MemorySegment x, long at, double delta) {
    x = offHeap(x);
    MemorySegment out = offHeap(ratios);
    MemorySegment alpha = offHeap(planes.get(P));
    MemorySegment h = offHeap(planes.get(H));
    MemorySegment v = offHeap(planes.get(ScalarAutostepF64.V));
    for (long i = 0, end = bytes(); i < end; i += STRIDE) {
      DoubleVector xi = EXACT.cast(fromMemorySegment(SPECIES, x, at + i, ORDER));
      DoubleVector deltaH = EXACT.cast(fromMemorySegment(SPECIES, h, i, ORDER)).mul(delta);
      DoubleVector size = deltaH.mul(xi).abs();
      DoubleVector vi = EXACT.cast(fromMemorySegment(SPECIES, v, i, ORDER));
      DoubleVector rate = EXACT.cast(fromMemorySegment(SPECIES, alpha, i, ORDER)).mul(xi).mul(xi);
      vi = rate.mul(1 / ScalarAutostepF64.TAU).fma(size.sub(vi), vi);
      vi = vi.blend(size, vi.lt(size));
      vi.intoMemorySegment(v, i, ORDER);
      deltaH.div(vi).blend(0, size.eq(0)).intoMemorySegment(out, i, ORDER);
    }
  }

  @Override
  protected @Wide double advance(
      MemorySegment last, long lastAt, double scale, double delta, MemorySegment x, long at) {
    last = offHeap(last);
    x = offHeap(x);
    MemorySegment theta = offHeap(planes.get(THETA));
    MemorySegment alpha = offHeap(planes.get(P));
    MemorySegment h = offHeap(planes.get(H));
    DoubleVector shrink = broadcast(SPECIES, scale == 0 ? 1 : scale);
    DoubleVector error = broadcast(SPECIES, delta);
    DoubleVector dot = EXACT.cast(DoubleVector.zero(SPECIES));
    for (long i = 0, end = bytes(); i < end; i += STRIDE) {
      DoubleVector lastX = EXACT.cast(fromMemorySegment(SPECIES, last, lastAt + i, ORDER));
      DoubleVector step = EXACT.cast(fromMemorySegment(SPECIES, alpha, i, ORDER));
      DoubleVector k = step.mul(scale).mul(lastX);
      step.mul(shrink).intoMemorySegment(alpha, i, ORDER);
      DoubleVector weight = k.fma(error, EXACT.cast(fromMemorySegment(SPECIES, theta, i, ORDER)));
      dot = weight.fma(EXACT.cast(fromMemorySegment(SPECIES, x, at + i, ORDER)), dot);
      weight.intoMemorySegment(theta, i, ORDER);
      DoubleVector trace = EXACT.cast(fromMemorySegment(SPECIES, h, i, ORDER));
      k.fma(error, trace.sub(k.mul(lastX).mul(trace))).intoMemorySegment(h, i, ORDER);
    }
    dot.intoArray(lanes, 0);
    return LanesF64.sum(lanes, 0);
  }
}
