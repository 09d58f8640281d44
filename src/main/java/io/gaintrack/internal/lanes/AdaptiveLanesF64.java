package io.gaintrack.internal.lanes;

import static io.gaintrack.internal.runtime.LanesF64.EXACT;
import static io.gaintrack.internal.runtime.LanesF64.ORDER;
import static io.gaintrack.internal.runtime.LanesF64.SPECIES;
import static io.gaintrack.internal.runtime.LanesF64.STRIDE;
import static io.gaintrack.internal.runtime.Segments.offHeap;
import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromMemorySegment;

import io.gaintrack.internal.runtime.RealF64;
import io.gaintrack.internal.runtime.Wide;
import io.gaintrack.internal.runtime.Workspace;
import java.lang.foreign.MemorySegment;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorOperators;

/**
 * The meta-step βᵢ += c·xᵢ·vᵢ of K1, K2 and IDBD, taken on p = e^β as p ·= e^u.
 *
 * <p>With a filter in each lane, some lane's step is often too large for a short series. So the
 * polynomial covers |u| ≤ ½ ln 2, and only steps beyond that pay for range reduction.
 *
 * <p>Multiplications are the bottleneck, and the adders are idle. So u is scaled to make the
 * polynomial monic, and that is factored into quartics, which take two multiplications each.
 */
abstract class AdaptiveLanesF64 extends SteppedLanesF64 {
  /** The bias of the exponent field. */
  private static final int BIAS = RealF64.WIDE ? 1023 : 127;

  /** Positive numbers order as their bits do, and an integer max has no NaN rules to pay for. */
  private static final long MIN_GAIN_BITS =
      broadcast(SPECIES, RealF64.MIN_GAIN).viewAsIntegralLanes().lane(0);

  // For t = UNIT·u, e^u = 1 + t(t + ROOT)·Q₁(t)·Q₂(t), with Q = (z + t + C)z + D, z = (t + A)t + B.
  // It is the Chebyshev interpolant of (e^u − 1)/u, good to 1e-15; float32 needs no Q₂ for 4e-9.
  private static final double UNIT = pick(0.22086275579652864, 0.334203327490175);
  private static final double ROOT = pick(1.1206837795193934, 1.1896683892330873);
  private static final double A1 = pick(-1.3289150362996875, -0.09114920392292208);
  private static final double B1 = pick(1.9707780123001584, 1.8720589274099797);
  private static final double C1 = pick(-0.7857631324481235, -1.294092782074981);
  private static final double D1 = pick(0.306758579652225, 1.4331599711254386);
  private static final double A2 = RealF64.of(0.8733892947703642);
  private static final double B2 = RealF64.of(1.213815951935146);
  private static final double C2 = RealF64.of(0.056847370211765814);
  private static final double D2 = RealF64.of(-0.01325334572172542);

  /** The t that doubles p. */
  private static final double OCTAVE = RealF64.of(UNIT * Math.log(2));

  /** Under half an octave, so that range reduction leaves a small lane as it is. */
  private static final double SMALL = 0.499f * OCTAVE;

  AdaptiveLanesF64(Workspace space, Rule.Kind kind) {
    super(space, kind, 0);
  }

  private static double pick(@Wide double wide, @Wide double narrow) {
    return RealF64.of(RealF64.WIDE ? wide : narrow);
  }

  /**
   * Multiplies each pᵢ by exp(μ·c·xᵢ·vᵢ), and sets DENOMINATOR to R̂ + Σpᵢxᵢ² with the new p.
   *
   * @param c the register that holds c
   */
  final void stepGains(int c, MemorySegment rows, long at, MemorySegment v, long vAt) {
    MemorySegment memory = offHeap(this.memory);
    rows = offHeap(rows);
    v = offHeap(v);
    DoubleVector mu = EXACT.cast(fromMemorySegment(SPECIES, memory, MU * STRIDE, ORDER));
    DoubleVector rate =
        EXACT.cast(fromMemorySegment(SPECIES, memory, c * STRIDE, ORDER)).mul(mu.mul(UNIT));
    DoubleVector sum = EXACT.cast(fromMemorySegment(SPECIES, memory, NOISE * STRIDE, ORDER));
    long plane = this.plane;
    MemorySegment inputs = rows.asSlice(at, plane);
    MemorySegment gains = memory.asSlice(THETA + plane, plane);
    MemorySegment factors = v.asSlice(vAt, plane);
    for (long i = 0; i < plane; i += STRIDE) {
      DoubleVector x = EXACT.cast(fromMemorySegment(SPECIES, inputs, i, ORDER));
      DoubleVector p = EXACT.cast(fromMemorySegment(SPECIES, gains, i, ORDER));
      DoubleVector t = x.mul(fromMemorySegment(SPECIES, factors, i, ORDER)).mul(rate);
      if (t.abs().compare(VectorOperators.GT, SMALL).anyTrue()) {
        // Move the nearest whole number k of octaves from t into p, as 2^k.
        t = t.blend(-BIAS * OCTAVE, t.lt(-BIAS * OCTAVE));
        t = t.blend((BIAS + 1) * OCTAVE, t.compare(VectorOperators.GT, (BIAS + 1) * OCTAVE));
        DoubleVector rounded = t.fma(1 / OCTAVE, RealF64.ROUNDER);
        t = rounded.sub(RealF64.ROUNDER).fma(broadcast(SPECIES, -OCTAVE), t);
        p =
            p.mul(
                rounded
                    .viewAsIntegralLanes()
                    .lanewise(VectorOperators.LSHL, RealF64.FRACTION_BITS)
                    .viewAsFloatingLanes());
      }
      DoubleVector z = t.add(A1).fma(t, broadcast(SPECIES, B1));
      DoubleVector quartic = t.add(C1).add(z).fma(z, broadcast(SPECIES, D1));
      DoubleVector rest = t.add(ROOT).mul(t);
      if (RealF64.WIDE) {
        z = t.add(A2).fma(t, broadcast(SPECIES, B2));
        rest = t.add(C2).add(z).fma(z, broadcast(SPECIES, D2)).mul(rest);
      }
      // A product keeps an infinite p infinite; a NaN would not survive the integer max.
      p = quartic.fma(rest, broadcast(SPECIES, 1)).mul(p);
      p =
          p.viewAsIntegralLanes()
              .lanewise(VectorOperators.MAX, MIN_GAIN_BITS)
              .viewAsFloatingLanes();
      p.intoMemorySegment(gains, i, ORDER);
      sum = p.mul(x).fma(x, sum);
    }
    sum.intoMemorySegment(memory, DENOMINATOR * STRIDE, ORDER);
  }
}
