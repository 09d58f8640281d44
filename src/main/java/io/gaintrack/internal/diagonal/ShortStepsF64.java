package io.gaintrack.internal.diagonal;

import static io.gaintrack.internal.diagonal.GainStepF64.C2;
import static io.gaintrack.internal.diagonal.GainStepF64.C3;
import static io.gaintrack.internal.diagonal.GainStepF64.C4;
import static io.gaintrack.internal.diagonal.GainStepF64.C5;
import static io.gaintrack.internal.diagonal.GainStepF64.SMALL;
import static io.gaintrack.internal.engine.Planes.H;
import static io.gaintrack.internal.engine.Planes.P;
import static io.gaintrack.internal.engine.Planes.THETA;
import static io.gaintrack.internal.runtime.LanesF64.COUNT;
import static io.gaintrack.internal.runtime.LanesF64.ORDER;
import static io.gaintrack.internal.runtime.LanesF64.SPECIES;
import static io.gaintrack.internal.runtime.LanesF64.STRIDE;
import static io.gaintrack.internal.runtime.Segments.slice;
import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromMemorySegment;

import io.gaintrack.internal.engine.PlainSteps;
import io.gaintrack.internal.engine.Planes;
import io.gaintrack.internal.runtime.Kernels;
import io.gaintrack.internal.runtime.LanesF64;
import io.gaintrack.internal.runtime.RealF64;
import io.gaintrack.internal.runtime.Wide;
import java.lang.foreign.MemorySegment;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorOperators;
import org.jspecify.annotations.Nullable;

/**
 * K1, K2 and IDBD on short rows, with the operations of their engines in loops that start sooner.
 * Each pass is too long for C2 to inline.
 */
final class ShortStepsF64 implements PlainSteps {
  /** Over more vectors, the unrolled loops of the engines make up for their set-up. */
  private static final int MOST_VECTORS = 8;

  private static final int QUADRATIC_FORM = SimdK2F64.QUADRATIC_FORM * COUNT;
  private static final int FOURTH_POWERS = SimdK2F64.FOURTH_POWERS * COUNT;

  private final Planes planes;
  private final long bytes;
  private final double[] sums;
  private final boolean k1;
  private final boolean k2;
  private final @Wide double mu;
  private final @Wide double noise;

  /** As a constant, it would let C2 set each loop up for unrolling. */
  private final long stride = STRIDE;

  private ShortStepsF64(
      SimdDiagonalF64 engine, Planes planes, @Wide double mu, @Wide double noise) {
    this.planes = planes;
    this.mu = mu;
    this.noise = noise;
    bytes = planes.length() * RealF64.BYTES;
    sums = engine.sums;
    k1 = engine instanceof SimdK1F64;
    k2 = engine instanceof SimdK2F64;
  }

  /** Null unless the rows are short. */
  static @Nullable PlainSteps of(
      SimdDiagonalF64 engine, Planes planes, @Wide double mu, @Wide double noise) {
    return planes.length() > MOST_VECTORS * COUNT
        ? null
        : Kernels.apart(PlainSteps.class, new ShortStepsF64(engine, planes, mu, noise));
  }

  @Override
  public int take(
      MemorySegment rows,
      long at,
      int count,
      @Wide double[] targets,
      @Wide double[] errors,
      @Wide double bound) {
    for (int t = 0; t < count; t++, at += bytes) {
      @Wide double error = targets[t] - LanesF64.sum(sums, 0);
      if (!(Math.abs(error) <= bound)) {
        return t;
      }
      @Wide double fourthPowers = k2 ? LanesF64.sum(sums, FOURTH_POWERS) : 0;
      // IDBD's engine has rounded its error by the time it takes this step.
      @Wide double rate = mu * (k1 ? error : RealF64.of(error));
      if (k2) {
        @Wide double residual = error * error - noise - LanesF64.sum(sums, QUADRATIC_FORM);
        rate = mu * residual / (1 + fourthPowers);
      }
      double c = RealF64.of(rate);
      long done = adapt(rows, at, c);
      if (done < bytes) {
        GainStepF64.general(
            planes.get(P),
            done,
            bytes,
            c,
            rows,
            at,
            k2 ? rows : planes.get(H),
            k2 ? at : 0,
            sums,
            0);
      }
      @Wide double d = k1 || k2 ? noise + LanesF64.sum(sums, 0) : 1;
      if (!Double.isFinite(d + fourthPowers)) {
        errors[t] = Double.NaN;
        return t + 1;
      }
      advance(rows, at, t + 1 < count ? at + bytes : at, RealF64.of(1 / d), RealF64.of(error));
      errors[t] = error;
    }
    return count;
  }

  /** The gain step, as far as the short series serves. Returns that offset. */
  private long adapt(MemorySegment rows, long at, double c) {
    long bytes = this.bytes;
    long stride = this.stride;
    boolean k2 = this.k2;
    MemorySegment x = slice(rows, at, bytes);
    MemorySegment p = slice(planes.memory(), planes.offset(P), bytes);
    MemorySegment h = slice(planes.memory(), planes.offset(k2 ? P : H), bytes);
    DoubleVector sum = DoubleVector.zero(SPECIES);
    long i = 0;
    for (; i < bytes; i += stride) {
      DoubleVector xi = fromMemorySegment(SPECIES, x, i, ORDER);
      DoubleVector u = xi.mul(c);
      if (k2) {
        u = u.mul(xi);
      } else {
        u = u.mul(fromMemorySegment(SPECIES, h, i, ORDER));
      }
      DoubleVector square = u.mul(u);
      if (square.compare(VectorOperators.GT, SMALL).anyTrue()) {
        break;
      }
      DoubleVector series = RealF64.WIDE ? u.fma(C5, C4) : broadcast(SPECIES, C4);
      series = square.fma(series, u.fma(C3, C2));
      DoubleVector pi = fromMemorySegment(SPECIES, p, i, ORDER);
      pi = pi.fma(square.fma(series, u), pi);
      // A branch, unlike a blend, holds up nothing that follows.
      if (pi.lt(RealF64.MIN_GAIN).anyTrue()) {
        break;
      }
      pi.intoMemorySegment(p, i, ORDER);
      sum = pi.fma(xi.mul(xi), sum);
    }
    sum.intoArray(sums, 0);
    return i;
  }

  /** Updates the weights and traces, and leaves the next row's sums. */
  private void advance(MemorySegment rows, long at, long nextAt, double sharedGain, double error) {
    long bytes = this.bytes;
    long stride = this.stride;
    boolean k1 = this.k1;
    boolean k2 = this.k2;
    MemorySegment x = slice(rows, at, bytes);
    MemorySegment next = slice(rows, nextAt, bytes);
    MemorySegment theta = slice(planes.memory(), planes.offset(THETA), bytes);
    MemorySegment p = slice(planes.memory(), planes.offset(P), bytes);
    MemorySegment h = slice(planes.memory(), planes.offset(k2 ? P : H), bytes);
    DoubleVector one = broadcast(SPECIES, 1);
    DoubleVector scale = broadcast(SPECIES, sharedGain);
    DoubleVector delta = broadcast(SPECIES, error);
    DoubleVector dot = DoubleVector.zero(SPECIES);
    DoubleVector quadratic = dot;
    DoubleVector fourth = dot;
    for (long i = 0; i < bytes; i += stride) {
      DoubleVector xi = fromMemorySegment(SPECIES, x, i, ORDER);
      DoubleVector nextX = fromMemorySegment(SPECIES, next, i, ORDER);
      DoubleVector pi = fromMemorySegment(SPECIES, p, i, ORDER);
      DoubleVector weight = fromMemorySegment(SPECIES, theta, i, ORDER);
      if (k2) {
        weight = pi.mul(scale).mul(xi).fma(delta, weight);
        DoubleVector square = nextX.mul(nextX);
        quadratic = pi.fma(square, quadratic);
        fourth = square.fma(square, fourth);
      } else {
        DoubleVector trace = fromMemorySegment(SPECIES, h, i, ORDER);
        if (k1) {
          DoubleVector k = pi.mul(scale).mul(xi);
          weight = k.fma(delta, weight);
          trace = k.fma(delta, trace).mul(k.fma(xi.neg(), one));
        } else {
          DoubleVector change = xi.mul(delta).mul(pi);
          DoubleVector decay = xi.neg().mul(xi).fma(pi, one);
          weight = weight.add(change);
          trace = trace.fma(decay.blend(0, decay.lt(0)), change);
        }
        trace.intoMemorySegment(h, i, ORDER);
      }
      weight.intoMemorySegment(theta, i, ORDER);
      dot = weight.fma(nextX, dot);
    }
    dot.intoArray(sums, 0);
    if (k2) {
      quadratic.intoArray(sums, QUADRATIC_FORM);
      fourth.intoArray(sums, FOURTH_POWERS);
    }
  }
}
