package io.gaintrack.internal.io.cell;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.text.Normalizer;
import org.jspecify.annotations.Nullable;

/**
 * A number as people and spreadsheets write it, such as {@code (1,234.50)}, {@code 1 234,5 €},
 * {@code 12%} or {@code 1.25M}.
 *
 * @param body the digits with their marks, which mean nothing until the decimal mark is known
 * @param unit the currency or percent sign, {@link #LOGICAL}, or empty
 * @param thousands 1 to 4 after K, M, B or T; else 0
 */
public record TypedNumber(boolean negative, String body, String unit, int thousands) {
  /** The unit of TRUE and FALSE, which are 1 and 0. */
  private static final String LOGICAL = "logical";

  private static final int LONGEST = 400;
  private static final int GROUP = 3;

  /** Takes the sign and the unit off a cell; null if what is left cannot be a number. */
  public static @Nullable TypedNumber of(String cell) {
    if (cell.length() > LONGEST) {
      return null;
    }
    if (cell.equalsIgnoreCase("true") || cell.equalsIgnoreCase("false")) {
      return new TypedNumber(false, cell.equalsIgnoreCase("true") ? "1" : "0", LOGICAL, 0);
    }
    String body = plainCharacters(cell).strip();
    String unit = "";
    int signs = 0;
    boolean negative = false;
    while (body.length() > 1) {
      char first = body.charAt(0);
      char last = body.charAt(body.length() - 1);
      int from = 0;
      int to = body.length();
      if (unit.isEmpty() && (isUnit(first) || isUnit(last))) {
        unit = String.valueOf(isUnit(first) ? body.charAt(from++) : body.charAt(--to));
      } else if (first == '(' && last == ')') {
        from++;
        to--;
        signs++;
        negative = true;
      } else if (first == '-' || first == '+' || last == '-') {
        negative = (first == '-' || first == '+' ? body.charAt(from++) : body.charAt(--to)) == '-';
        signs++;
      } else {
        break;
      }
      body = body.substring(from, to).strip();
    }
    int thousands = thousands(body);
    body = thousands == 0 ? body : body.substring(0, body.length() - 1);
    boolean startsLikeNumber =
        !body.isEmpty()
            && (PlainNumber.isDigit(body.charAt(0)) || ".,".indexOf(body.charAt(0)) >= 0);
    return signs <= 1 && startsLikeNumber && !isLookalike(body)
        ? new TypedNumber(negative, body, unit, thousands)
        : null;
  }

  /** The cell, if it is a number under either decimal mark; else null. */
  public static @Nullable TypedNumber numberIn(String cell) {
    TypedNumber number = of(cell);
    return number != null && number.isNumber() ? number : null;
  }

  /** A small m may be milli or metres, and "300 K" is a temperature, so neither counts. */
  private static int thousands(String body) {
    if (body.length() < 2 || !PlainNumber.isDigit(body.charAt(body.length() - 2))) {
      return 0;
    }
    return switch (body.charAt(body.length() - 1)) {
      case 'k', 'K' -> 1;
      case 'M' -> 2;
      case 'B' -> 3;
      case 'T' -> 4;
      default -> 0;
    };
  }

  /** "12," is a number and its delimiter, and 192.168.100.200 is an address. */
  private static boolean isLookalike(String body) {
    return body.endsWith(",") || (body.indexOf(',') < 0 && body.split("\\.", -1).length == 4);
  }

  /** Folds full-width forms, no-break spaces and typographic signs, but not 10² into 102. */
  private static String plainCharacters(String cell) {
    var plain = new StringBuilder(cell.length());
    for (int i = 0; i < cell.length(); i++) {
      char c = cell.charAt(i);
      if (c == '\u2212' || c == '\u2013') {
        plain.append('-');
      } else if (c == '\u2019') {
        plain.append('\'');
      } else if (c >= '\uff01' && c <= '\uff5e') {
        plain.append(Normalizer.normalize(String.valueOf(c), Normalizer.Form.NFKC));
      } else {
        plain.append(Character.isSpaceChar(c) ? ' ' : c);
      }
    }
    return plain.toString();
  }

  private static boolean isUnit(char c) {
    return c == '%' || Character.getType(c) == Character.CURRENCY_SYMBOL;
  }

  /** The value under that decimal mark, or NaN if the body is no number under it. */
  public double value(DecimalMark mark) {
    // As an exponent, the scale costs no second rounding.
    String digits = ungrouped(mark) + (thousands == 0 ? "" : "e" + GROUP * thousands);
    // Fortran writes 1.5D+03.
    byte[] bytes = digits.replace("D+", "E+").replace("D-", "E-").getBytes(ISO_8859_1);
    double magnitude = PlainNumber.parse(bytes, 0, bytes.length, mark.symbol);
    return negative ? -magnitude : magnitude;
  }

  /** The body without its thousands marks, if they stand where such marks belong. */
  private String ungrouped(DecimalMark mark) {
    int lead = digitsFrom(0);
    if (lead == 0 || lead > GROUP || lead == body.length() || body.charAt(0) == '0') {
      return body;
    }
    char grouping = body.charAt(lead);
    if (grouping != mark.grouping && grouping != ' ' && grouping != '\'') {
      return body;
    }
    var digits = new StringBuilder(body.length()).append(body, 0, lead);
    int i = lead;
    while (i < body.length() && body.charAt(i) == grouping && digitsFrom(i + 1) == GROUP) {
      digits.append(body, i + 1, i + 1 + GROUP);
      i += 1 + GROUP;
    }
    boolean complete = i == body.length() || body.charAt(i) == mark.symbol;
    return complete ? digits.append(body, i, body.length()).toString() : body;
  }

  private int digitsFrom(int start) {
    int i = start;
    while (i < body.length() && PlainNumber.isDigit(body.charAt(i))) {
      i++;
    }
    return i - start;
  }

  public boolean isLogical() {
    return unit.equals(LOGICAL);
  }

  public boolean isNumber() {
    return isNumberUnder(DecimalMark.COMMA) || isNumberUnder(DecimalMark.POINT);
  }

  public boolean isNumberUnder(DecimalMark mark) {
    return !Double.isNaN(value(mark));
  }

  /**
   * The only decimal mark under which this is a number, or null if it is one under both or none.
   */
  public @Nullable DecimalMark impliedMark() {
    boolean point = isNumberUnder(DecimalMark.POINT);
    if (point == isNumberUnder(DecimalMark.COMMA)) {
      return null;
    }
    return point ? DecimalMark.POINT : DecimalMark.COMMA;
  }

  /** Whether this is one number with a decimal point and another with a comma, as 1,234 is. */
  public boolean isAmbiguous() {
    double difference = value(DecimalMark.POINT) - value(DecimalMark.COMMA);
    return Math.abs(difference) > 0;
  }
}
