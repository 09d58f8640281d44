package io.gaintrack.internal.diagonal;

import static io.gaintrack.internal.diagonal.GainStepF64.C2;
import static io.gaintrack.internal.diagonal.GainStepF64.C3;
import static io.gaintrack.internal.diagonal.GainStepF64.C4;
import static io.gaintrack.internal.diagonal.GainStepF64.C5;
import static io.gaintrack.internal.diagonal.GainStepF64.C6;
import static io.gaintrack.internal.diagonal.GainStepF64.C7;
import static io.gaintrack.internal.diagonal.GainStepF64.SMALL;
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
import jdk.incubator.vector.VectorOperators;

/** IDBD in one pass a step: its gains share no denominator, so nothing has to wait for them. */
public final class SimdIdbdF64 extends SimdDiagonalF64 {
  private final GainStepF64 gainStep = new GainStepF64();
  private final @Wide double mu;

  public SimdIdbdF64(Workspace space, @Wide double mu) {
    super(space, 3, 0, 1.0 / space.n());
    this.mu = mu;
  }

  /** A gain that overflows takes its weight with it, and so shows in the next prediction. */
  @Override
  public boolean learn(MemorySegment x, long at, @Wide double y, @Wide double delta) {
    defer(x, at, 1, delta);
    return true;
  }

  @Override
  protected @Wide double advance(
      MemorySegment last, long lastAt, double scale, double delta, MemorySegment x, long at) {
    double c = RealF64.of(mu * delta);
    DoubleVector.zero(SPECIES).intoArray(lanes, 0);
    long done = 0;
    while (done < bytes()) {
      done = whileSmall(done, bytes(), c, last, lastAt, scale, delta, x, at);
      if (done < bytes()) {
        long end = Math.min(bytes(), done + GainStepF64.GENERAL_RUN);
        gainStep.general(planes.get(P), done, end, c, last, lastAt, planes.get(H), 0);
        done = whileSmall(done, end, 0, last, lastAt, scale, delta, x, at);
      }
    }
    return LanesF64.sum(lanes, 0);
  }

  /** The whole step, with {@link GainStepF64}'s short series; returns where that fell short. */
  private long whileSmall(
      long from,
      long end,
      double c,
      MemorySegment last,
      long lastAt,
      double scale,
      double delta,
      MemorySegment x,
      long at) {
    last = offHeap(last);
    x = offHeap(x);
    MemorySegment theta = offHeap(planes.get(THETA));
    MemorySegment p = offHeap(planes.get(P));
    MemorySegment h = offHeap(planes.get(H));
    DoubleVector one = broadcast(SPECIES, 1);
    DoubleVector dot = EXACT.cast(DoubleVector.fromArray(SPECIES, lanes, 0));
    long i = from;
    for (; i < end; i += STRIDE) {
      DoubleVector lastX = EXACT.cast(fromMemorySegment(SPECIES, last, lastAt + i, ORDER));
      DoubleVector trace = EXACT.cast(fromMemorySegment(SPECIES, h, i, ORDER));
      DoubleVector u = lastX.mul(c).mul(trace);
      DoubleVector square = u.mul(u);
      if (square.compare(VectorOperators.GT, SMALL).anyTrue()) {
        break;
      }
      DoubleVector series =
          RealF64.WIDE ? square.fma(u.fma(C7, C6), u.fma(C5, C4)) : broadcast(SPECIES, C4);
      series = square.fma(series, u.fma(C3, C2));
      DoubleVector pi = EXACT.cast(fromMemorySegment(SPECIES, p, i, ORDER));
      pi = pi.fma(square.fma(series, u), pi);
      pi = pi.blend(RealF64.MIN_GAIN, pi.lt(RealF64.MIN_GAIN));
      DoubleVector change = lastX.mul(delta).mul(pi);
      DoubleVector weight = EXACT.cast(fromMemorySegment(SPECIES, theta, i, ORDER)).add(change);
      DoubleVector decay = lastX.mul(-scale).mul(lastX).fma(pi, one);
      decay = decay.blend(0, decay.lt(0));
      dot = weight.fma(fromMemorySegment(SPECIES, x, at + i, ORDER), dot);
      pi.intoMemorySegment(p, i, ORDER);
      weight.intoMemorySegment(theta, i, ORDER);
      trace.fma(decay, change).intoMemorySegment(h, i, ORDER);
    }
    dot.intoArray(lanes, 0);
    return i;
  }
}
