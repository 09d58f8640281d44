package io.gaintrack.internal.diagonal;

import static io.gaintrack.internal.runtime.LanesF64.ORDER;
import static io.gaintrack.internal.runtime.LanesF64.SPECIES;
import static io.gaintrack.internal.runtime.LanesF64.STRIDE;
import static io.gaintrack.internal.runtime.Segments.slice;
import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromMemorySegment;

import io.gaintrack.internal.runtime.RealF64;
import java.lang.foreign.MemorySegment;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorOperators;

/**
 * The step βᵢ += c·xᵢ·vᵢ of K1, K2 and IDBD, taken on p = e^β as p ·= e^u.
 *
 * <p>Nearly always u is tiny, and a short series is exact to rounding. The exponential is our own
 * because {@code lanewise(EXP)} is slower, and changes its bits once it is compiled. Each lane's
 * result depends on that lane alone, whichever of the two loops computes it.
 */
public final class GainStepF64 {
  /** For u² up to here, the first term that the short series drops is under a quarter of an ulp. */
  static final double SMALL = RealF64.WIDE ? 0x1p-15f : 0x1p-10f;

  /** How far the general loop runs before the short one is tried again. */
  static final long GENERAL_RUN = 8 * STRIDE;

  private static final double LOG2_E = RealF64.of(1.4426950408889634);
  private static final double INFINITY = RealF64.of(Double.POSITIVE_INFINITY);

  // Cₖ = 1/k!
  static final double C2 = RealF64.of(1.0 / 2);
  static final double C3 = RealF64.of(1.0 / 6);
  static final double C4 = RealF64.of(1.0 / 24);
  static final double C5 = RealF64.of(1.0 / 120);
  private static final double C6 = RealF64.of(1.0 / 720);
  private static final double C7 = RealF64.of(1.0 / 5040);
  private static final double C8 = RealF64.of(1.0 / 40320);
  private static final double C9 = RealF64.of(1.0 / 362880);
  private static final double C10 = RealF64.of(1.0 / 3628800);
  private static final double C11 = RealF64.of(1.0 / 39916800);
  private static final double C12 = RealF64.of(1.0 / 479001600);
  private static final double C13 = RealF64.of(1.0 / 6227020800L);

  private GainStepF64() {}

  /**
   * Multiplies each pᵢ by exp(c·xᵢ·vᵢ), and writes Σpᵢxᵢ² with the new p, as a vector, to a slot.
   *
   * @param from where to start in p, in bytes; and likewise past {@code at} and {@code vAt}
   */
  static void apply(
      MemorySegment p,
      long from,
      long to,
      double c,
      MemorySegment x,
      long at,
      MemorySegment v,
      long vAt,
      double[] sums,
      int slot) {
    DoubleVector.zero(SPECIES).intoArray(sums, slot);
    while (from < to) {
      from = whileSmall(p, from, to, c, x, at, v, vAt, sums, slot);
      if (from < to) {
        long end = Math.min(to, from + GENERAL_RUN);
        general(p, from, end, c, x, at, v, vAt, sums, slot);
        from = end;
      }
    }
  }

  /** Stops at the first vector with a large u, and returns its offset. */
  private static long whileSmall(
      MemorySegment p,
      long from,
      long to,
      double c,
      MemorySegment x,
      long at,
      MemorySegment v,
      long vAt,
      double[] sums,
      int slot) {
    long bytes = to - from;
    p = slice(p, from, bytes);
    x = slice(x, at + from, bytes);
    v = slice(v, vAt + from, bytes);
    DoubleVector sum = DoubleVector.fromArray(SPECIES, sums, slot);
    long i = 0;
    for (; i < bytes; i += STRIDE) {
      DoubleVector xi = fromMemorySegment(SPECIES, x, i, ORDER);
      DoubleVector u = xi.mul(c).mul(fromMemorySegment(SPECIES, v, i, ORDER));
      DoubleVector square = u.mul(u);
      if (square.compare(VectorOperators.GT, SMALL).anyTrue()) {
        break;
      }
      // p += p·(u + u²·(1/2! + u/3! + …)), in pairs of terms for a short chain of latencies
      DoubleVector series = RealF64.WIDE ? u.fma(C5, C4) : broadcast(SPECIES, C4);
      series = square.fma(series, u.fma(C3, C2));
      DoubleVector pi = fromMemorySegment(SPECIES, p, i, ORDER);
      pi = pi.fma(square.fma(series, u), pi);
      // Compare and blend, since max pays for Java's NaN rules.
      pi = pi.blend(RealF64.MIN_GAIN, pi.lt(RealF64.MIN_GAIN));
      pi.intoMemorySegment(p, i, ORDER);
      sum = pi.fma(xi.mul(xi), sum);
    }
    sum.intoArray(sums, slot);
    return from + i;
  }

  /** The step for any u. It adds to the slot. */
  static void general(
      MemorySegment p,
      long from,
      long to,
      double c,
      MemorySegment x,
      long at,
      MemorySegment v,
      long vAt,
      double[] sums,
      int slot) {
    long bytes = to - from;
    p = slice(p, from, bytes);
    x = slice(x, at + from, bytes);
    v = slice(v, vAt + from, bytes);
    DoubleVector sum = DoubleVector.fromArray(SPECIES, sums, slot);
    for (long i = 0; i < bytes; i += STRIDE) {
      DoubleVector xi = fromMemorySegment(SPECIES, x, i, ORDER);
      DoubleVector u = xi.mul(c).mul(fromMemorySegment(SPECIES, v, i, ORDER));
      u = u.blend(RealF64.MIN_EXPONENT, u.lt(RealF64.MIN_EXPONENT));
      // e^u = 2^k·e^r with k = round(u / ln 2). For a small u, k = 0 and r = u.
      DoubleVector rounded = u.fma(LOG2_E, RealF64.ROUNDER);
      DoubleVector k = rounded.sub(RealF64.ROUNDER);
      DoubleVector r = k.fma(broadcast(SPECIES, -RealF64.LN2_HIGH), u);
      r = k.fma(broadcast(SPECIES, -RealF64.LN2_LOW), r);
      // A small lane drops the terms that the short series lacks, and so gets the same bits.
      VectorMask<Double> small = u.mul(u).compare(VectorOperators.LE, SMALL);
      DoubleVector square = r.mul(r);
      DoubleVector series;
      if (RealF64.WIDE) {
        series = square.fma(square.fma(r.fma(C13, C12), r.fma(C11, C10)), r.fma(C9, C8));
        series = square.fma(series, r.fma(C7, C6));
        series = square.fma(series.blend(0, small), r.fma(C5, C4));
      } else {
        series = square.fma(r.fma(C7, C6), r.fma(C5, C4)).blend(C4, small);
      }
      series = square.fma(series, r.fma(C3, C2));
      DoubleVector twoToK =
          rounded
              .viewAsIntegralLanes()
              .lanewise(VectorOperators.LSHL, RealF64.FRACTION_BITS)
              .viewAsFloatingLanes();
      DoubleVector pi = fromMemorySegment(SPECIES, p, i, ORDER);
      pi = pi.fma(square.fma(series, r), pi).mul(twoToK);
      pi = pi.blend(RealF64.MIN_GAIN, pi.lt(RealF64.MIN_GAIN));
      pi = pi.blend(INFINITY, u.compare(VectorOperators.GT, RealF64.MAX_EXPONENT));
      pi.intoMemorySegment(p, i, ORDER);
      sum = pi.fma(xi.mul(xi), sum);
    }
    sum.intoArray(sums, slot);
  }
}
