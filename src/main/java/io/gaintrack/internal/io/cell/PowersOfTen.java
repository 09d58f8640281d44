package io.gaintrack.internal.io.cell;

import java.math.BigInteger;

/** Scales a whole number by a power of ten, correctly rounded, with one multiplication. */
final class PowersOfTen {
  private static final int REACH = 40;

  /** The leading 64 bits of each power, and the power of two that goes with them. */
  private static final long[] LEADING_BITS = new long[2 * REACH + 1];

  private static final int[] BINARY_EXPONENT = new int[2 * REACH + 1];

  static {
    int fractionBits = 256;
    BigInteger power = BigInteger.ONE.shiftLeft(fractionBits).multiply(BigInteger.TEN.pow(REACH));
    for (int i = 2 * REACH; i >= 0; i--) {
      int dropped = power.bitLength() - Long.SIZE;
      LEADING_BITS[i] = power.shiftRight(dropped).longValue();
      BINARY_EXPONENT[i] = dropped - fractionBits;
      power = power.divide(BigInteger.TEN);
    }
  }

  private PowersOfTen() {}

  /**
   * The double nearest to the unsigned significand times 10^exponent, as Eisel and Lemire find it.
   * NaN if the exponent is out of reach, or the value so near a tie that 64 bits cannot tell.
   */
  static double scale(long significand, int exponent) {
    if (exponent < -REACH || exponent > REACH) {
      return Double.NaN;
    }
    int zeros = Long.numberOfLeadingZeros(significand);
    long product =
        Math.unsignedMultiplyHigh(significand << zeros, LEADING_BITS[exponent + REACH]) >>> 2;
    // Three truncations leave the exact product less than 2 above this one.
    double low = (double) product;
    if (significand != 0 && low != (double) (product + 2)) {
      return Double.NaN;
    }
    long binary = BINARY_EXPONENT[exponent + REACH] + Long.SIZE + 2L - zeros;
    return low * Double.longBitsToDouble((binary + Double.MAX_EXPONENT) << 52);
  }
}
