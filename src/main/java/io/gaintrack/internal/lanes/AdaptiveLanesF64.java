package io.gaintrack.internal.lanes;

import static io.gaintrack.internal.runtime.LanesF64.ORDER;
import static io.gaintrack.internal.runtime.LanesF64.SPECIES;
import static io.gaintrack.internal.runtime.LanesF64.STRIDE;
import static io.gaintrack.internal.runtime.Segments.offHeap;
import static io.gaintrack.internal.runtime.Segments.slice;
import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromMemorySegment;

import io.gaintrack.internal.runtime.RealF64;
import io.gaintrack.internal.runtime.Wide;
import io.gaintrack.internal.runtime.Workspace;
import java.lang.foreign.MemorySegment;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorOperators;

/**
 * The meta-step βᵢ += c·xᵢ·vᵢ of K1, K2 and IDBD, taken on p = e^β as p ·= e^u.
 *
 * <p>With a filter in each lane, some lane's step is often too large for a short series. So a
 * polynomial of degree 8 covers all but the largest steps, and only those pay for range reduction.
 *
 * <p>Multiplications are the bottleneck, and the adders are idle. So u is scaled to make the
 * polynomial monic, and that is factored into quartics, which take two multiplications each.
 */
abstract class AdaptiveLanesF64 extends SteppedLanesF64 {
  /** The bias of the exponent field. */
  private static final int BIAS = RealF64.WIDE ? 1023 : 127;

  // For t = UNIT·u, e^u = 1 + t(t + ROOT)·Q(t)·((t + E)t + F), with Q = (z + t + C)z + D and
  // z = (t + A)t + B. It is the Chebyshev interpolant of (e^u − 1)/u, good to 5e-16 for |u| ≤ 0.13.
  // Without the last factor it serves float32, to 4e-9 for |u| ≤ ½ ln 2.
  private static final double UNIT = pick(0.26566254087156266, 0.334203327490175);
  private static final double ROOT = pick(1.1461673621217512, 1.1896683892330873);
  private static final double A = pick(0.5519269289580113, -0.09114920392292208);
  private static final double B = pick(1.429070727250623, 1.8720589274099797);
  private static final double C = pick(-0.416175164813138, -1.294092782074981);
  private static final double D = pick(0.28497301253058804, 1.4331599711254386);
  private static final double E = RealF64.of(-1.124521355662582);
  private static final double F = RealF64.of(1.8956375951278341);

  // Beyond that float64 has a second quartic as the last factor, good to 1e-15 for |u| ≤ ½ ln 2.
  private static final double FAR_UNIT = RealF64.of(0.22086275579652864 / UNIT);
  private static final double FAR_ROOT = RealF64.of(1.1206837795193934);
  private static final double A1 = RealF64.of(-1.3289150362996875);
  private static final double B1 = RealF64.of(1.9707780123001584);
  private static final double C1 = RealF64.of(-0.7857631324481235);
  private static final double D1 = RealF64.of(0.306758579652225);
  private static final double A2 = RealF64.of(0.8733892947703642);
  private static final double B2 = RealF64.of(1.213815951935146);
  private static final double C2 = RealF64.of(0.056847370211765814);
  private static final double D2 = RealF64.of(-0.01325334572172542);

  /** The t that doubles p. */
  private static final double OCTAVE = RealF64.of(UNIT * Math.log(2));

  /** Under half an octave, so that range reduction leaves a small lane as it is. */
  private static final double SMALL = pick(0.13 * UNIT, 0.499 * OCTAVE);

  AdaptiveLanesF64(Workspace space, Rule.Kind kind) {
    super(space, kind, 0);
  }

  private static double pick(@Wide double wide, @Wide double narrow) {
    return RealF64.of(RealF64.WIDE ? wide : narrow);
  }

  @Override
  final void flushTiny() {
    super.flushTiny();
    for (long i = 0; i < plane / RealF64.BYTES; i++) {
      long gain = (THETA + plane) / RealF64.BYTES + i;
      RealF64.set(memory, gain, Math.max(RealF64.get(memory, gain), RealF64.MIN_GAIN));
    }
  }

  /**
   * Multiplies each pᵢ by exp(μ·c·xᵢ·vᵢ), and sets DENOMINATOR to R̂ + Σpᵢxᵢ² with the new p.
   *
   * @param c the register that holds c
   */
  final void stepGains(int c, MemorySegment rows, long at, MemorySegment v, long vAt) {
    MemorySegment memory = offHeap(this.memory);
    DoubleVector mu = fromMemorySegment(SPECIES, memory, MU * STRIDE, ORDER);
    DoubleVector rate = fromMemorySegment(SPECIES, memory, c * STRIDE, ORDER).mul(mu.mul(UNIT));
    DoubleVector sum = fromMemorySegment(SPECIES, memory, NOISE * STRIDE, ORDER);
    long plane = this.plane;
    MemorySegment inputs = slice(rows, at, plane);
    MemorySegment gains = slice(memory, THETA + plane, plane);
    MemorySegment factors = slice(v, vAt, plane);
    for (long i = 0; i < plane; i += STRIDE) {
      DoubleVector x = fromMemorySegment(SPECIES, inputs, i, ORDER);
      DoubleVector p = fromMemorySegment(SPECIES, gains, i, ORDER);
      DoubleVector t = x.mul(fromMemorySegment(SPECIES, factors, i, ORDER)).mul(rate);
      VectorMask<Double> large = t.abs().compare(VectorOperators.GT, SMALL);
      if (large.anyTrue()) {
        // Move the nearest whole number k of octaves from t into p, as 2^k.
        t = t.blend(-BIAS * OCTAVE, t.lt(-BIAS * OCTAVE));
        t = t.blend((BIAS + 1) * OCTAVE, t.compare(VectorOperators.GT, (BIAS + 1) * OCTAVE));
        DoubleVector rounded = t.fma(1 / OCTAVE, RealF64.ROUNDER);
        t = rounded.sub(RealF64.ROUNDER).fma(broadcast(SPECIES, -OCTAVE), t);
        DoubleVector far =
            p.mul(
                rounded
                    .viewAsIntegralLanes()
                    .lanewise(VectorOperators.LSHL, RealF64.FRACTION_BITS)
                    .viewAsFloatingLanes());
        if (RealF64.WIDE) {
          DoubleVector r = t.mul(FAR_UNIT);
          DoubleVector z = r.add(A1).fma(r, broadcast(SPECIES, B1));
          DoubleVector first = r.add(C1).add(z).fma(z, broadcast(SPECIES, D1));
          z = r.add(A2).fma(r, broadcast(SPECIES, B2));
          DoubleVector rest =
              r.add(C2).add(z).fma(z, broadcast(SPECIES, D2)).mul(r.add(FAR_ROOT).mul(r));
          far = first.fma(rest, broadcast(SPECIES, 1)).mul(far);
          t = t.blend(0, large);
        }
        // A small step cannot take a gain to zero, so the floor can wait for flushTiny.
        p = p.blend(far.blend(RealF64.MIN_GAIN, far.lt(RealF64.MIN_GAIN)), large);
      }
      DoubleVector z = t.add(A).fma(t, broadcast(SPECIES, B));
      DoubleVector quartic = t.add(C).add(z).fma(z, broadcast(SPECIES, D));
      DoubleVector others = t.add(ROOT).mul(t);
      if (RealF64.WIDE) {
        others = t.add(E).fma(t, broadcast(SPECIES, F)).mul(others);
      }
      p = quartic.fma(others, broadcast(SPECIES, 1)).mul(p);
      p.intoMemorySegment(gains, i, ORDER);
      sum = p.mul(x).fma(x, sum);
    }
    sum.intoMemorySegment(memory, DENOMINATOR * STRIDE, ORDER);
  }
}
