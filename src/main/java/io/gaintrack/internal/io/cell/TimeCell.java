package io.gaintrack.internal.io.cell;

import java.math.BigDecimal;
import java.text.Normalizer;
import java.time.DateTimeException;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A date, a time of day, both, or a plain number that counts time. Cells of one column compare by
 * their {@link #seconds}. A time without a zone is taken as UTC, so no change of the clocks moves
 * it.
 */
public final class TimeCell {
  private static final int LONGEST = 64;
  private static final int DAY = 86_400;

  /** Java's own two-digit years would put 1999 in the future. */
  private static final int FIRST_SHORT_YEAR = 1969;

  private static final Pattern NUMBER =
      Pattern.compile("[+-]?(\\d+[.,]?\\d*|\\.\\d+)(e[+-]?\\d{1,3})?");
  private static final Pattern COMPACT =
      Pattern.compile("^(\\d{4})(\\d\\d)(\\d\\d)[t _-](\\d\\d):?(\\d\\d):?(\\d\\d)?");
  private static final Pattern CLOCK =
      Pattern.compile(
          "(?:(?<=\\d)t|(?<!\\d))(?<h>\\d\\d?):(?<m>\\d\\d)(?::(?<s>\\d\\d(?:[.,]\\d+)?))?"
              + " ?(?:(?<half>[ap])\\.?m\\b\\.?)? ?(?:z|utc|gmt)?"
              + " ?(?:(?<sign>[+-])(?<zh>\\d\\d):?(?<zm>\\d\\d)?)?");

  /** 31.01.2024 10.30.00, as Italian and Nordic programs write it. */
  private static final Pattern DOTTED_CLOCK = Pattern.compile(" (\\d\\d?)\\.(\\d\\d)\\.(\\d\\d)$");

  private static final Pattern PART = Pattern.compile("\\d+|[a-z]+");

  /** How the names of each month start, in English, German, French, Spanish, Italian and more. */
  private static final List<String> MONTHS =
      List.of(
          "jan ene gen",
          "feb fev",
          "mar mrz mrt maa",
          "apr avr abr",
          "may mai mag mei maj",
          "jun juin giu",
          "jul juil lug",
          "aug aou ago",
          "sep set",
          "oct okt ott out",
          "nov",
          "dec dez dic");

  private final @Nullable BigDecimal dayFirst;
  private final @Nullable BigDecimal monthFirst;
  private final boolean number;

  private TimeCell(@Nullable BigDecimal dayFirst, @Nullable BigDecimal monthFirst, boolean number) {
    this.dayFirst = dayFirst;
    this.monthFirst = monthFirst;
    this.number = number;
  }

  /** The time that the cell spells, or null if it spells none. */
  public static @Nullable TimeCell parse(String cell) {
    if (cell.length() > LONGEST) {
      return null;
    }
    String text = plain(cell);
    if (NUMBER.matcher(text).matches()) {
      var value = new BigDecimal(text.replace(',', '.'));
      return new TimeCell(value, value, true);
    }
    text = COMPACT.matcher(text).replaceFirst("$1-$2-$3 $4:$5:$6");
    text = DOTTED_CLOCK.matcher(text).replaceFirst(" $1:$2:$3");
    Matcher clock = CLOCK.matcher(text);
    BigDecimal ofDay = BigDecimal.ZERO;
    if (clock.find()) {
      ofDay = secondsOfDay(clock);
      text = text.substring(0, clock.start()) + " " + text.substring(clock.end());
      if (text.isBlank()) {
        return new TimeCell(ofDay, ofDay, false);
      }
    }
    BigDecimal dayFirst = at(date(text, DateOrder.DAY_FIRST), ofDay);
    BigDecimal monthFirst = at(date(text, DateOrder.MONTH_FIRST), ofDay);
    return dayFirst == null && monthFirst == null
        ? null
        : new TimeCell(dayFirst, monthFirst, false);
  }

  /**
   * Seconds since 1970 or, for a time of day, since midnight; a plain number as it is. Null if the
   * cell is no date in that order, as 13/01/2024 is not with the month first.
   */
  public @Nullable BigDecimal seconds(DateOrder order) {
    return order == DateOrder.DAY_FIRST ? dayFirst : monthFirst;
  }

  /** Whether the cell is a plain number, such as a year, 20240131, a Unix time or a count. */
  public boolean isNumber() {
    return number;
  }

  /** Lower case, without accents and odd spaces. */
  private static String plain(String cell) {
    var plain = new StringBuilder();
    String parts = Normalizer.normalize(cell, Normalizer.Form.NFKD);
    for (int i = 0; i < parts.length(); i++) {
      if (Character.getType(parts.charAt(i)) != Character.NON_SPACING_MARK) {
        plain.append(Character.toLowerCase(parts.charAt(i)));
      }
    }
    return plain.toString().strip();
  }

  private static BigDecimal secondsOfDay(Matcher clock) {
    int hour = whole(clock.group("h"));
    String half = clock.group("half");
    if (half != null) {
      hour = hour % 12 + (half.equals("p") ? 12 : 0);
    }
    int offset = 60 * whole(clock.group("zh")) + whole(clock.group("zm"));
    long minutes =
        60L * hour + whole(clock.group("m")) + ("-".equals(clock.group("sign")) ? offset : -offset);
    String seconds = Objects.requireNonNullElse(clock.group("s"), "0");
    return new BigDecimal(seconds.replace(',', '.')).add(BigDecimal.valueOf(60 * minutes));
  }

  private static int whole(@Nullable String digits) {
    return digits == null ? 0 : Integer.parseInt(digits);
  }

  private static @Nullable BigDecimal at(@Nullable LocalDate date, BigDecimal ofDay) {
    return date == null ? null : BigDecimal.valueOf(date.toEpochDay() * DAY).add(ofDay);
  }

  /** Words that name no month or period, such as weekdays, "th" and zones, are passed over. */
  private static @Nullable LocalDate date(String text, DateOrder order) {
    List<String> numbers = new ArrayList<>();
    int month = 0;
    String period = "";
    for (Matcher part = PART.matcher(text); part.find(); ) {
      String word = part.group();
      if (PlainNumber.isDigit(word.charAt(0))) {
        if (word.length() > 4) {
          return null;
        }
        numbers.add(word);
      } else if (word.equals("q") || word.equals("w")) {
        period = word;
      } else if (month(word) > 0) {
        // The last one, since "mar" also starts Tuesday in French and Spanish.
        month = month(word);
      }
    }
    try {
      if (month > 0) {
        return withNamedMonth(text, numbers, month);
      }
      return switch (numbers.size()) {
        case 2 -> startOfPeriod(numbers, period);
        case 3 -> inFigures(numbers, text.matches("\\D*\\d+\\..*") ? DateOrder.DAY_FIRST : order);
        default -> null;
      };
    } catch (DateTimeException e) {
      return null;
    }
  }

  private static int month(String word) {
    for (int month = 0; month < MONTHS.size(); month++) {
      for (String start : MONTHS.get(month).split(" ", -1)) {
        if (word.startsWith(start)) {
          return month + 1;
        }
      }
    }
    return 0;
  }

  private static @Nullable LocalDate withNamedMonth(String text, List<String> numbers, int month) {
    if (numbers.size() == 1) {
      // Spreadsheets write a month as Jan-24, but "Jan 24" and 24-Jan are days of no stated year.
      boolean year = isYear(numbers.getFirst()) || text.matches("[a-z]+[-/']\\d\\d\\s*");
      return year ? LocalDate.of(year(numbers.getFirst()), month, 1) : null;
    }
    if (numbers.size() != 2) {
      return null;
    }
    int yearAt = isYear(numbers.getFirst()) ? 0 : 1;
    return LocalDate.of(year(numbers.get(yearAt)), month, whole(numbers.get(1 - yearAt)));
  }

  /** 2024-01, 01/2024, 2024M01, 2024-Q1 or 2024-W05. */
  private static @Nullable LocalDate startOfPeriod(List<String> numbers, String period) {
    int yearAt = isYear(numbers.getFirst()) ? 0 : 1;
    if (!isYear(numbers.get(yearAt))) {
      return null;
    }
    int year = year(numbers.get(yearAt));
    int count = whole(numbers.get(1 - yearAt));
    return switch (period) {
      case "q" -> LocalDate.of(year, 3 * count - 2, 1);
      case "w" -> LocalDate.of(year, 1, 4).with(DayOfWeek.MONDAY).plusWeeks(count - 1L);
      default -> LocalDate.of(year, count, 1);
    };
  }

  private static LocalDate inFigures(List<String> numbers, DateOrder order) {
    if (isYear(numbers.getFirst())) {
      return LocalDate.of(year(numbers.get(0)), whole(numbers.get(1)), whole(numbers.get(2)));
    }
    int dayAt = order == DateOrder.DAY_FIRST ? 0 : 1;
    return LocalDate.of(
        year(numbers.get(2)), whole(numbers.get(1 - dayAt)), whole(numbers.get(dayAt)));
  }

  private static boolean isYear(String digits) {
    return digits.length() == 4;
  }

  private static int year(String digits) {
    int year = whole(digits);
    return isYear(digits) ? year : FIRST_SHORT_YEAR + Math.floorMod(year - FIRST_SHORT_YEAR, 100);
  }
}
