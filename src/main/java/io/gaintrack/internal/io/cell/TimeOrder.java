package io.gaintrack.internal.io.cell;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What the first cells of a column show about its dates, and the way that they run. */
public final class TimeOrder {
  /** The changes of value that show the direction. */
  private static final int STEPS = 24;

  /** A change of the clocks, or the start of another series, may step the other way. */
  private static final int FALLS_PER_RISE = 5;

  private static final Set<String> TIME_WORDS =
      Set.of(
          "t",
          "ts",
          "time",
          "timestamp",
          "datetime",
          "date",
          "day",
          "month",
          "year",
          "yr",
          "yy",
          "yyyy",
          "yyyymm",
          "yyyymmdd",
          "epoch",
          "unix",
          "unixtime",
          "utc",
          "created",
          "updated",
          "period",
          "datum",
          "zeit",
          "jahr",
          "fecha");

  private TimeOrder() {}

  /** Whether a column of this name is likely to hold times, even if they are plain numbers. */
  public static boolean namesTime(String name) {
    int start = 0;
    for (int i = 0; i <= name.length(); i++) {
      boolean hump =
          i > 0
              && i < name.length()
              && Character.isUpperCase(name.charAt(i))
              && Character.isLowerCase(name.charAt(i - 1));
      if (i == name.length() || hump || !Character.isLetterOrDigit(name.charAt(i))) {
        String word = name.substring(start, i).toLowerCase(Locale.ROOT);
        // A capital T is a temperature.
        if (TIME_WORDS.contains(word) && (word.length() > 1 || name.equals("t"))) {
          return true;
        }
        start = hump ? i : i + 1;
      }
    }
    return false;
  }

  /** Whether the cells are times that run newest first. */
  public static boolean falls(String name, List<String> cells) {
    if (cells.isEmpty() || !(namesTime(name) || couldBeTime(cells.getFirst()))) {
      return false;
    }
    List<TimeCell> times = new ArrayList<>();
    for (int i = 0; i < cells.size() && times.size() <= STEPS; i++) {
      if (i == 0 || !cells.get(i).equals(cells.get(i - 1))) {
        TimeCell time = TimeCell.parse(cells.get(i));
        if (time == null) {
          break;
        }
        times.add(time);
      }
    }
    return falls(times, DateOrder.DAY_FIRST) || falls(times, DateOrder.MONTH_FIRST);
  }

  private static boolean falls(List<TimeCell> times, DateOrder order) {
    int falls = 0;
    int rises = 0;
    for (int i = 1; i < times.size(); i++) {
      BigDecimal before = times.get(i - 1).seconds(order);
      BigDecimal now = times.get(i).seconds(order);
      if (before == null || now == null) {
        return false;
      }
      falls += now.compareTo(before) < 0 ? 1 : 0;
      rises += now.compareTo(before) > 0 ? 1 : 0;
    }
    return falls >= 2 && falls >= FALLS_PER_RISE * rises;
  }

  /**
   * Text with a digit, or a number as large as a year, 202401 to 20240131103000, or a Unix time.
   */
  private static boolean couldBeTime(String cell) {
    byte[] bytes = cell.getBytes(ISO_8859_1);
    double value = PlainNumber.parse(bytes, 0, bytes.length, '.');
    if (Double.isNaN(value)) {
      for (byte b : bytes) {
        if (PlainNumber.isDigit(b)) {
          return TypedNumber.numberIn(cell) == null;
        }
      }
      return false;
    }
    for (double scale = 1; scale <= 1e10 && value == Math.rint(value); scale *= 100) {
      if (value >= 1800 * scale && value < 2100 * scale) {
        return true;
      }
    }
    // From 1973 to 2100, in seconds down to nanoseconds.
    for (double scale = 1; scale <= 1e9; scale *= 1000) {
      if (value >= 1e8 * scale && value < 4.1e9 * scale) {
        return true;
      }
    }
    return false;
  }

  /** The only order in which all the cells are dates, or null if they do not tell. */
  public static @Nullable DateOrder dateOrder(List<String> cells) {
    for (String cell : cells) {
      TimeCell time = TimeCell.parse(cell);
      if (time != null && time.seconds(DateOrder.DAY_FIRST) == null) {
        return DateOrder.MONTH_FIRST;
      }
      if (time != null && time.seconds(DateOrder.MONTH_FIRST) == null) {
        return DateOrder.DAY_FIRST;
      }
    }
    return null;
  }
}
