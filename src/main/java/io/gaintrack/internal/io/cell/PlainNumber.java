package io.gaintrack.internal.io.cell;

import ch.randelshofer.fastdoubleparser.JavaDoubleParser;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;

/**
 * Reads numbers as programs write them: a sign, digits, a fraction and an exponent. It finds where
 * a number ends as it goes, so that a line of numbers is passed over only once. FastDoubleParser,
 * which takes the hard cases, needs about twice as long for the usual ones.
 */
public final class PlainNumber {
  /** Stands for the decimal mark while it is unknown, so that only whole numbers are read. */
  public static final char NO_FRACTION = '\uffff';

  /** Every whole number of this many digits fits in 64 bits. */
  private static final int EXACT_DIGITS = 19;

  private static final int HUGE_EXPONENT = 1 << 28;
  private static final long EACH_BYTE = 0x0101010101010101L;
  private static final long[] POWERS = {
    1, 10, 100, 1000, 10_000, 100_000, 1_000_000, 10_000_000, 100_000_000
  };

  /** As far as every whole number of so many digits is a double. */
  private static final double[] DIVISORS = {
    1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15
  };

  private static final VarHandle WORDS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  private int end;

  public static boolean isDigit(int character) {
    return character >= '0' && character <= '9';
  }

  /** The nearest double, which may be infinite, or NaN if the bytes are not such a number. */
  public static double parse(byte[] bytes, int start, int end, char decimalMark) {
    var number = new PlainNumber();
    double value = start == end ? Double.NaN : number.scan(bytes, start, end, decimalMark);
    return number.end == end ? value : Double.NaN;
  }

  /** The index after what {@link #scan} read. */
  public int end() {
    return end;
  }

  /** The number that starts here and ends by {@code limit}, or NaN if none does. */
  public double scan(byte[] bytes, int start, int limit, char decimalMark) {
    // The sign is as good as random, so it is found without a branch.
    int minus = (((bytes[start] ^ '-') & 0xff) - 1) >>> 31;
    int first = start + (bytes[start] == '+' ? 1 : minus);
    long significand = 0;
    int i = first;
    for (; i < limit && isDigit(bytes[i]); i++) {
      significand = 10 * significand + (bytes[i] - '0');
    }
    int markAt = i;
    int decimals = 0;
    if (i < limit && bytes[i] == decimalMark) {
      i++;
      long word = digitsAt(bytes, i, limit);
      for (; nonDigits(word) == 0; word = digitsAt(bytes, i, limit)) {
        significand = significand * POWERS[Long.BYTES] + spelled(word);
        i += Long.BYTES;
      }
      int run = Long.numberOfTrailingZeros(nonDigits(word)) >>> 3;
      // The digits move to the top, in two shifts, since one of 64 bits would shift nothing.
      significand =
          significand * POWERS[run] + spelled(word << Byte.SIZE << (56 - Byte.SIZE * run));
      i += run;
      decimals = i - markAt - 1;
    }
    end = i;
    int digits = markAt - first + decimals;
    if (digits == 0) {
      return Double.NaN;
    }
    boolean hasExponent = i < limit && (bytes[i] | ' ') == 'e';
    if (digits < DIVISORS.length && !hasExponent) {
      // Both are exact, so the division rounds correctly (Clinger).
      return (double) significand / DIVISORS[decimals] * (1 - 2 * minus);
    }
    int exponent = hasExponent ? scanExponent(bytes, limit) : 0;
    boolean exact =
        digits <= EXACT_DIGITS || digits - leadingZeros(bytes, first, i) <= EXACT_DIGITS;
    double magnitude = exact ? PowersOfTen.scale(significand, exponent - decimals) : Double.NaN;
    return Double.isNaN(magnitude)
        ? roundInFull(bytes, start, markAt < i ? markAt : -1)
        : magnitude * (1 - 2 * minus);
  }

  /**
   * The next eight bytes, lowest first, each as its digit's value. None past the limit is a digit.
   */
  private static long digitsAt(byte[] bytes, int at, int limit) {
    long word =
        at + Long.BYTES <= limit ? (long) WORDS.get(bytes, at) : lastBytes(bytes, at, limit);
    return word ^ ('0' * EACH_BYTE);
  }

  private static long lastBytes(byte[] bytes, int at, int limit) {
    long word = 0;
    for (int i = limit - 1; i >= at; i--) {
      word = (word << Byte.SIZE) | (bytes[i] & 0xff);
    }
    return word;
  }

  /** Its lowest set bit is in the word's lowest byte that is not below 10. */
  private static long nonDigits(long word) {
    return ((word + (0x80 - 10) * EACH_BYTE) | word) & (EACH_BYTE << 7);
  }

  /** The number that eight digits spell: it joins pairs, then pairs of those. */
  private static long spelled(long ones) {
    long twos = (ones * 10 + (ones >>> 8)) & 0x00ff00ff00ff00ffL;
    long fours = (twos * 100 + (twos >>> 16)) & 0x0000ffff0000ffffL;
    return (fours * 10_000 + (fours >>> 32)) & 0xffffffffL;
  }

  private static int leadingZeros(byte[] bytes, int from, int to) {
    int zeros = 0;
    for (int i = from; i < to && (bytes[i] == '0' || !isDigit(bytes[i])); i++) {
      zeros += bytes[i] == '0' ? 1 : 0;
    }
    return zeros;
  }

  /** Moves the end past the exponent that starts at it, if that has digits. */
  private int scanExponent(byte[] bytes, int limit) {
    int i = end + 1;
    boolean negative = i < limit && bytes[i] == '-';
    if (negative || (i < limit && bytes[i] == '+')) {
      i++;
    }
    long exponent = 0;
    while (i < limit && isDigit(bytes[i])) {
      exponent = Math.min(HUGE_EXPONENT, 10 * exponent + (bytes[i] - '0'));
      end = ++i;
    }
    return (int) (negative ? -exponent : exponent);
  }

  private double roundInFull(byte[] bytes, int start, int markAt) {
    byte[] withPoint = Arrays.copyOfRange(bytes, start, end);
    if (markAt >= 0) {
      withPoint[markAt - start] = '.';
    }
    return JavaDoubleParser.parseDouble(withPoint);
  }
}
