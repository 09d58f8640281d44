package io.gaintrack.internal.io.cell;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/** The cells that mean "no value": the usual words, and the user's own words and numbers. */
public final class MissingValues {
  private static final List<String> USUAL =
      List.of("", "na", "n/a", "#n/a", "<na>", "nan", "-nan", "null", "none", "?");

  /** What process historians, databases and statistics offices write in place of a value. */
  private static final Set<String> STATUSES =
      Set.of(
          "bad",
          "bad input",
          "bad value",
          "bad data",
          "bad quality",
          "no data",
          "nodata",
          "no sample",
          "no value",
          "no result",
          "i/o timeout",
          "comm fail",
          "calc failed",
          "scan off",
          "intf shut",
          "not connect",
          "pt created",
          "configure",
          "shutdown",
          "out of serv",
          "arc off-line",
          "unit down",
          "equip fail",
          "[-11059] no good data for calculation",
          "missing",
          "undefined",
          "nil",
          "(null)",
          "\\n",
          "#n/a n/a",
          "n.d.",
          "n.a.",
          "n.a",
          "n. a.");

  private static final String MARKS = ".:-*/\u2013\u2014\u2026";

  private final Set<String> words = new HashSet<>(USUAL);
  private final double[] numbers;

  public MissingValues(List<String> given) {
    List<String> tokens = new ArrayList<>(given);
    for (String token : given) {
      if (token.contains(",") && !isNumberWithComma(token)) {
        tokens.addAll(List.of(token.split(",", -1)));
      }
    }
    double[] values = new double[tokens.size()];
    int count = 0;
    for (String token : tokens) {
      words.add(fold(token));
      TypedNumber number = TypedNumber.of(token);
      if (number != null && !number.isLogical()) {
        boolean comma = number.impliedMark() == DecimalMark.COMMA;
        values[count++] = number.value(comma ? DecimalMark.COMMA : DecimalMark.POINT);
      }
    }
    numbers = Arrays.copyOf(values, count);
  }

  /** Whether the token is one value like -200,0, and not a list like -200,-999. */
  public static boolean isNumberWithComma(String token) {
    TypedNumber number = token.contains(",") ? TypedNumber.of(token) : null;
    return number != null && number.isNumber();
  }

  private static String fold(String text) {
    return text.replace('\u00a0', ' ').strip().toLowerCase(Locale.ROOT);
  }

  /**
   * Whether the cell is a sign for no value that is less usual, and so is worth a note. None has a
   * digit or looks like one, so none can be a mistyped number.
   */
  public static boolean isPlaceholder(String cell) {
    // Weather buoys write MM, while mm is a unit.
    return isPunctuation(cell) || cell.equals("MM") || STATUSES.contains(fold(cell));
  }

  /** Whether the cell is nothing but dots, dashes, colons, stars or slashes. */
  public static boolean isPunctuation(String cell) {
    for (int i = 0; i < cell.length(); i++) {
      if (MARKS.indexOf(cell.charAt(i)) < 0) {
        return false;
      }
    }
    return !cell.isEmpty();
  }

  public boolean contains(String cell) {
    return words.contains(fold(cell));
  }

  public boolean contains(double value) {
    for (double number : numbers) {
      if (number == value) {
        return true;
      }
    }
    return false;
  }

  /** For values stored in single precision, where -999.9 is not the double of that name. */
  public boolean containsRounded(float value) {
    for (double number : numbers) {
      if ((float) number == value) {
        return true;
      }
    }
    return false;
  }
}
