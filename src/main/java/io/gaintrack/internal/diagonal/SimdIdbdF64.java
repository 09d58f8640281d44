package io.gaintrack.internal.diagonal;

import static io.gaintrack.internal.diagonal.GainStepF64.C2;
import static io.gaintrack.internal.diagonal.GainStepF64.C3;
import static io.gaintrack.internal.diagonal.GainStepF64.C4;
import static io.gaintrack.internal.diagonal.GainStepF64.C5;
import static io.gaintrack.internal.diagonal.GainStepF64.SMALL;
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
import io.gaintrack.internal.runtime.RealF64;
import io.gaintrack.internal.runtime.Wide;
import io.gaintrack.internal.runtime.Workspace;
import java.lang.foreign.MemorySegment;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorOperators;
import org.jspecify.annotations.Nullable;

/** IDBD in one pass a step: its gains share no denominator, so nothing has to wait for them. */
public final class SimdIdbdF64 extends SimdDiagonalF64 {
  private static final int UNUSED_SUM = 1;

  private final @Wide double mu;

  public SimdIdbdF64(Workspace space, @Wide double mu) {
    super(space, 3, 0, 1.0 / space.n());
    this.mu = mu;
  }

  /** A gain that overflows takes its weight with it, and so shows in the next prediction. */
  @Override
  public boolean learn(MemorySegment x, long at, @Wide double y, @Wide double error) {
    defer(1, error);
    return true;
  }

  @Override
  public @Nullable PlainSteps plainSteps() {
    return ShortStepsF64.of(this, planes, mu, 0);
  }

  @Override
  protected void advance(int part) {
    double c = RealF64.of(mu * delta);
    int slot = slot(part, FIRST_SUM);
    DoubleVector.zero(SPECIES).intoArray(sums, slot);
    for (long done = from(part), end = from(part + 1); done < end; ) {
      done = whileSmall(done, end, c, slot);
      if (done < end) {
        long to = Math.min(end, done + GainStepF64.GENERAL_RUN);
        GainStepF64.general(
            planes.get(P),
            done,
            to,
            c,
            lastRow,
            lastRowAt,
            planes.get(H),
            0,
            sums,
            slot(part, UNUSED_SUM));
        done = whileSmall(done, to, 0, slot);
      }
    }
  }

  /** The whole step, with {@link GainStepF64}'s short series; returns where that fell short. */
  private long whileSmall(long from, long to, double c, int slot) {
    long bytes = to - from;
    MemorySegment last = slice(lastRow, lastRowAt + from, bytes);
    MemorySegment x = slice(row, rowAt + from, bytes);
    MemorySegment theta = slice(planes.memory(), planes.offset(THETA) + from, bytes);
    MemorySegment p = slice(planes.memory(), planes.offset(P) + from, bytes);
    MemorySegment h = slice(planes.memory(), planes.offset(H) + from, bytes);
    DoubleVector error = broadcast(SPECIES, delta);
    DoubleVector minusScale = broadcast(SPECIES, -scale);
    DoubleVector one = broadcast(SPECIES, 1);
    DoubleVector dot = DoubleVector.fromArray(SPECIES, sums, slot);
    long i = 0;
    for (; i < bytes; i += STRIDE) {
      DoubleVector lastX = fromMemorySegment(SPECIES, last, i, ORDER);
      DoubleVector trace = fromMemorySegment(SPECIES, h, i, ORDER);
      DoubleVector u = lastX.mul(c).mul(trace);
      DoubleVector square = u.mul(u);
      if (square.compare(VectorOperators.GT, SMALL).anyTrue()) {
        break;
      }
      DoubleVector series = RealF64.WIDE ? u.fma(C5, C4) : broadcast(SPECIES, C4);
      series = square.fma(series, u.fma(C3, C2));
      DoubleVector pi = fromMemorySegment(SPECIES, p, i, ORDER);
      pi = pi.fma(square.fma(series, u), pi);
      pi = pi.blend(RealF64.MIN_GAIN, pi.lt(RealF64.MIN_GAIN));
      DoubleVector change = lastX.mul(error).mul(pi);
      DoubleVector weight = fromMemorySegment(SPECIES, theta, i, ORDER).add(change);
      DoubleVector decay = lastX.mul(minusScale).mul(lastX).fma(pi, one);
      decay = decay.blend(0, decay.lt(0));
      dot = weight.fma(fromMemorySegment(SPECIES, x, i, ORDER), dot);
      pi.intoMemorySegment(p, i, ORDER);
      weight.intoMemorySegment(theta, i, ORDER);
      trace.fma(decay, change).intoMemorySegment(h, i, ORDER);
    }
    dot.intoArray(sums, slot);
    return from + i;
  }
}
