package io.gaintrack.internal.simulation;

import java.io.Serializable;
import java.math.BigInteger;

/**
 * A sum of up to 2³¹ finite, non-negative doubles without rounding, so that their order cannot
 * change it. It is fixed-point in base 2³², and stores only the digits that the terms have reached.
 */
final class ExactSum implements Serializable {
  private static final long serialVersionUID = 1;
  private static final int FRACTION_BITS = 52;
  private static final int LOWEST_EXPONENT = -1074;
  private static final long DIGIT = 0xFFFFFFFFL;

  /** Digit k has the weight 2^(32(lowest + k) − 1074). Carries wait in the digits' high halves. */
  private long[] digits = {};

  private int lowest;

  void add(double term) {
    if (term == 0) {
      return;
    }
    long bits = Double.doubleToRawLongBits(term);
    int biased = (int) (bits >>> FRACTION_BITS);
    int position = Math.max(biased - 1, 0);
    long significand = bits - ((long) position << FRACTION_BITS);
    int index = position / Integer.SIZE;
    int shift = position % Integer.SIZE;
    reach(index, index + 3);
    long upper = significand >>> (Integer.SIZE - shift);
    digits[index - lowest] += (significand << shift) & DIGIT;
    digits[index - lowest + 1] += upper & DIGIT;
    digits[index - lowest + 2] += upper >>> Integer.SIZE;
  }

  void add(ExactSum other) {
    if (other.digits.length > 0) {
      reach(other.lowest, other.lowest + other.digits.length);
      for (int k = 0; k < other.digits.length; k++) {
        digits[other.lowest - lowest + k] += other.digits[k];
      }
    }
  }

  private void reach(int from, int to) {
    if (digits.length == 0) {
      lowest = from;
    }
    int end = lowest + digits.length;
    if (from < lowest || to > end) {
      int start = Math.min(from, lowest);
      long[] wider = new long[Math.max(to, end) - start];
      System.arraycopy(digits, 0, wider, lowest - start, digits.length);
      digits = wider;
      lowest = start;
    }
  }

  /** The sum divided by a count, to within an ulp. */
  double mean(long count) {
    // A long's worth of extra bits keeps the quotient's precision.
    BigInteger quotient = units().shiftLeft(2 * Long.SIZE).divide(BigInteger.valueOf(count));
    int dropped = Math.max(0, quotient.bitLength() - Long.SIZE);
    return Math.scalb(
        quotient.shiftRight(dropped).doubleValue(), dropped - 2 * Long.SIZE + LOWEST_EXPONENT);
  }

  /** The sum, in units of 2⁻¹⁰⁷⁴. */
  BigInteger units() {
    BigInteger sum = BigInteger.ZERO;
    for (int k = digits.length - 1; k >= 0; k--) {
      sum = sum.shiftLeft(Integer.SIZE).add(BigInteger.valueOf(digits[k]));
    }
    return sum.shiftLeft(Integer.SIZE * lowest);
  }
}
