package io.gaintrack.internal.report;

import java.math.BigDecimal;
import java.math.MathContext;
import java.text.DecimalFormat;
import java.text.DecimalFormatSymbols;
import java.util.Locale;

/** Words and numbers as a page shows them. */
final class Text {
  private Text() {}

  /** Makes text safe inside an element or a quoted attribute, and encodable as UTF-8. */
  static String escape(String text) {
    StringBuilder out = new StringBuilder(text.length());
    text.codePoints()
        .forEach(
            c -> {
              switch (c) {
                case '&' -> out.append("&amp;");
                case '<' -> out.append("&lt;");
                case '>' -> out.append("&gt;");
                case '"' -> out.append("&quot;");
                case '\'' -> out.append("&#39;");
                case '\t', '\n', '\r' -> out.append(' ');
                default -> out.appendCodePoint(isPrintable(c) ? c : 0xFFFD);
              }
            });
    return out.toString();
  }

  private static boolean isPrintable(int c) {
    return !Character.isISOControl(c) && Character.getType(c) != Character.SURROGATE;
  }

  /** Cuts the middle out of a long name, since similar names tend to differ at one end. */
  static String shorten(String text, int limit) {
    if (text.codePointCount(0, text.length()) <= limit) {
      return text;
    }
    int tail = (limit - 1) / 3;
    return text.substring(0, text.offsetByCodePoints(0, limit - 1 - tail))
        + '…'
        + text.substring(text.offsetByCodePoints(text.length(), -tail));
  }

  static String count(long count) {
    return String.format(Locale.ROOT, "%,d", count);
  }

  /** A count with its noun, such as "1 row" or "2,000 rows". */
  static String count(long count, String noun) {
    return count(count) + ' ' + noun + (count == 1 ? "" : "s");
  }

  /** Four significant digits, or all of the whole part. */
  static String number(double value) {
    return Math.abs(value) >= 1e4 && Math.abs(value) < 1e9
        ? count(Math.round(value))
        : number(value, 4);
  }

  static String number(double value, int digits) {
    if (Double.isNaN(value)) {
      return "–";
    }
    if (Double.isInfinite(value)) {
      return value > 0 ? "∞" : "−∞";
    }
    return number(BigDecimal.valueOf(value).round(new MathContext(digits)));
  }

  static String number(BigDecimal value) {
    BigDecimal exact = value.stripTrailingZeros();
    int exponent = exact.precision() - exact.scale() - 1;
    boolean plain = exponent >= -4 && exponent < 9;
    DecimalFormat format =
        new DecimalFormat(plain ? "#,##0" : "0E0", DecimalFormatSymbols.getInstance(Locale.ROOT));
    format.setMaximumFractionDigits(24);
    return format.format(exact).replace('E', 'e').replace('-', '−');
  }
}
