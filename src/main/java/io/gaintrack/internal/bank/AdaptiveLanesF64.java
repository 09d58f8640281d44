package io.gaintrack.internal.bank;

import static io.gaintrack.internal.simd.LanesF64.ORDER;
import static io.gaintrack.internal.simd.LanesF64.SPECIES;
import static io.gaintrack.internal.simd.LanesF64.STRIDE;
import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromMemorySegment;

import io.gaintrack.internal.RealF64;
import io.gaintrack.internal.Wide;
import io.gaintrack.internal.Workspace;
import java.lang.foreign.MemorySegment;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorOperators;

/**
 * The meta-step βᵢ += c·xᵢ·vᵢ of K1, K2 and IDBD, taken on p = e^β as p ·= 2^u.
 *
 * <p>With a filter in each lane, some lane's step is often too large for a short series. So the
 * polynomial covers |u| ≤ ½, and only steps beyond that pay for range reduction.
 */
abstract class AdaptiveLanesF64 extends SteppedLanesF64 {
  private static final double LOG2_E = RealF64.of(1.4426950408889634);

  /** The bias of the exponent field. */
  private static final int BIAS = RealF64.WIDE ? 1023 : 127;

  /** Positive numbers order as their bits do, and an integer max has no NaN rules to pay for. */
  private static final long MIN_GAIN_BITS =
      broadcast(SPECIES, RealF64.MIN_GAIN).viewAsIntegralLanes().lane(0);

  // 2^u = 1 + Σ Cₖuᵏ for |u| ≤ ½: Chebyshev interpolants, good to 5e-16 and, in float32, 4e-9
  private static final double C1 = pick(0.6931471805599462, 0.6931471880262288);
  private static final double C2 = pick(0.24022650695910075, 0.24022650760568126);
  private static final double C3 = pick(0.05550410866465167, 0.05550357114219078);
  private static final double C4 = pick(0.009618129107618665, 0.009618082557277852);
  private static final double C5 = pick(0.0013333558200794592, 0.0013390863364671234);
  private static final double C6 = pick(0.00015403530424776529, 0.0001545316294512069);
  private static final double C7 = pick(1.5252672924850737e-05, 0);
  private static final double C8 = pick(1.3215451633221434e-06, 0);
  private static final double C9 = pick(1.0205905413765595e-07, 0);
  private static final double C10 = pick(7.070977866508138e-09, 0);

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
    MemorySegment memory = this.memory;
    DoubleVector mu = fromMemorySegment(SPECIES, memory, MU * STRIDE, ORDER);
    DoubleVector rate = fromMemorySegment(SPECIES, memory, c * STRIDE, ORDER).mul(mu.mul(LOG2_E));
    DoubleVector sum = fromMemorySegment(SPECIES, memory, NOISE * STRIDE, ORDER);
    long gains = THETA + plane;
    for (int input = 0, n = space.n(); input < n; input++) {
      long i = input * STRIDE;
      DoubleVector x = fromMemorySegment(SPECIES, rows, at + i, ORDER);
      DoubleVector p = fromMemorySegment(SPECIES, memory, gains + i, ORDER);
      DoubleVector u = x.mul(fromMemorySegment(SPECIES, v, vAt + i, ORDER)).mul(rate);
      DoubleVector u2 = u.mul(u);
      if (u2.compare(VectorOperators.GT, 0.25f).anyTrue()) {
        // Move the nearest integer k from u into p as 2^k. For a small lane k = 0: the same bits.
        u = u.blend(-BIAS, u.lt(-BIAS));
        u = u.blend(BIAS + 1, u.compare(VectorOperators.GT, BIAS + 1));
        DoubleVector rounded = u.add(RealF64.ROUNDER);
        u = u.sub(rounded.sub(RealF64.ROUNDER));
        u2 = u.mul(u);
        p =
            p.mul(
                rounded
                    .viewAsIntegralLanes()
                    .lanewise(VectorOperators.LSHL, RealF64.FRACTION_BITS)
                    .viewAsFloatingLanes());
      }
      DoubleVector even =
          RealF64.WIDE ? u2.fma(C10, C8).fma(u2, broadcast(SPECIES, C6)) : broadcast(SPECIES, C6);
      DoubleVector odd =
          RealF64.WIDE ? u2.fma(C9, C7).fma(u2, broadcast(SPECIES, C5)) : broadcast(SPECIES, C5);
      even = even.fma(u2, broadcast(SPECIES, C4)).fma(u2, broadcast(SPECIES, C2));
      odd = odd.fma(u2, broadcast(SPECIES, C3)).fma(u2, broadcast(SPECIES, C1));
      p = even.fma(u, odd).fma(u, broadcast(SPECIES, 1)).mul(p);
      p =
          p.viewAsIntegralLanes()
              .lanewise(VectorOperators.MAX, MIN_GAIN_BITS)
              .viewAsFloatingLanes();
      p.intoMemorySegment(memory, gains + i, ORDER);
      sum = p.mul(x).fma(x, sum);
    }
    sum.intoMemorySegment(memory, DENOMINATOR * STRIDE, ORDER);
  }
}
