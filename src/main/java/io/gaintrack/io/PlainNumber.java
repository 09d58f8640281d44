package io.gaintrack.io;

import ch.randelshofer.fastdoubleparser.JavaDoubleParser;
import java.util.Arrays;

/** Numbers as programs write them: a sign, digits, a fraction and an exponent. */
final class PlainNumber {
  /** Stands for the decimal mark while it is unknown, so that only whole numbers are read. */
  static final char NO_FRACTION = '\uffff';

  /** Every whole number of this many digits is a double. */
  private static final int EXACT_DIGITS = 15;

  private static final double[] POWERS_OF_TEN = {
    1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15
  };

  private PlainNumber() {}

  static boolean isDigit(int character) {
    return character >= '0' && character <= '9';
  }

  /** The nearest double, which may be infinite, or NaN if the bytes are not such a number. */
  static double parse(byte[] bytes, int start, int end, char decimalMark) {
    if (start == end) {
      return Double.NaN;
    }
    boolean negative = bytes[start] == '-';
    int first = negative || bytes[start] == '+' ? start + 1 : start;
    int markAt = -1;
    long significand = 0;
    int i = first;
    for (; i < end; i++) {
      byte b = bytes[i];
      if (isDigit(b)) {
        significand = 10 * significand + (b - '0');
      } else if (b == decimalMark && markAt < 0) {
        markAt = i;
      } else {
        break;
      }
    }
    int digits = i - first - (markAt < 0 ? 0 : 1);
    if (digits == 0 || (i < end && !isExponent(bytes, i, end))) {
      return Double.NaN;
    }
    if (i == end && digits <= EXACT_DIGITS) {
      // Both operands are exact, so the one rounding of the quotient is the right one.
      double magnitude = significand / POWERS_OF_TEN[markAt < 0 ? 0 : end - markAt - 1];
      return negative ? -magnitude : magnitude;
    }
    if (markAt < 0 || decimalMark == '.') {
      return JavaDoubleParser.parseDouble(bytes, start, end - start);
    }
    byte[] withPoint = Arrays.copyOfRange(bytes, start, end);
    withPoint[markAt - start] = '.';
    return JavaDoubleParser.parseDouble(withPoint);
  }

  private static boolean isExponent(byte[] bytes, int start, int end) {
    if (bytes[start] != 'e' && bytes[start] != 'E') {
      return false;
    }
    int first = start + 1;
    if (first < end && (bytes[first] == '-' || bytes[first] == '+')) {
      first++;
    }
    int i = first;
    while (i < end && isDigit(bytes[i])) {
      i++;
    }
    return i == end && i > first;
  }
}
