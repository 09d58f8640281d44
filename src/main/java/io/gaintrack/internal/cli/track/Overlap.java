package io.gaintrack.internal.cli.track;

import static io.gaintrack.internal.io.InputException.quote;

import io.gaintrack.internal.io.InputException;
import io.gaintrack.internal.io.cell.DateOrder;
import io.gaintrack.internal.io.cell.TimeCell;
import java.math.BigDecimal;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Where a series left off in time, so that a later table's first rows are not learned twice. Many
 * rows may share the last time, and then they are told apart by their values.
 */
public final class Overlap {
  private static final int MOST_FINGERPRINTS = 1 << 16;
  private static final double DAY = 86_400;
  private static final Pattern BOOKMARK =
      Pattern.compile("(|DAY_FIRST|MONTH_FIRST);([01]);((?:[0-9a-f]{8})*+);(.*)", Pattern.DOTALL);

  private String last = "";
  private @Nullable DateOrder order;
  private boolean timesRepeat;

  /** The fingerprints of the rows of the last time. */
  private final Deque<Integer> atLast = new ArrayDeque<>(1);

  /** Those that the new table has not repeated yet; null once it has come to a new row. */
  private @Nullable Deque<Integer> unrepeated;

  /** A bookmark of someone else's making holds no time. */
  public Overlap(String bookmark) {
    Matcher parts = BOOKMARK.matcher(bookmark);
    if (parts.matches()) {
      order = parts.group(1).isEmpty() ? null : DateOrder.valueOf(parts.group(1));
      timesRepeat = parts.group(2).equals("1");
      for (int at = parts.start(3); at < parts.end(3); at += 8) {
        atLast.add(HexFormat.fromHexDigits(bookmark, at, at + 8));
      }
      last = parts.group(4);
      unrepeated = new ArrayDeque<>(atLast);
    }
  }

  String bookmark() {
    String fingerprints =
        atLast.stream()
            .map(print -> HexFormat.of().toHexDigits(print.intValue()))
            .collect(Collectors.joining());
    return last.isEmpty()
        ? ""
        : String.join(
            ";", order == null ? "" : order.name(), timesRepeat ? "1" : "0", fingerprints, last);
  }

  /** The last time as it was written, or empty. */
  public String last() {
    return last;
  }

  boolean isPassing() {
    return unrepeated != null;
  }

  /** Whether this row, like all of the table before it, was taken in an earlier run. */
  boolean repeats(String time, @Nullable DateOrder written, RawRow row, Consumer<String> notes) {
    Set<Integer> signs = time.equals(last) ? Set.of(0) : compare(time, written);
    if (signs.size() > 1) {
      throw new InputException(
          row.place(),
          quote(time)
              + " may be before or after the model's last time, "
              + quote(last)
              + ", as the day or the month may come first; leave out --time to learn every row");
    }
    if (signs.isEmpty()) {
      notes.accept(
          "the times cannot be set against the model's last one, so no row is passed over");
    }
    boolean repeats =
        signs.contains(-1)
            || (signs.contains(0)
                && unrepeated != null
                && (unrepeated.remove(row.fingerprint())
                    || !timesRepeat
                    || atLast.size() == MOST_FINGERPRINTS));
    unrepeated = repeats ? unrepeated : null;
    return repeats;
  }

  /** The sign of time − last, under each order of day and month that may hold. */
  private Set<Integer> compare(String time, @Nullable DateOrder written) {
    TimeCell now = TimeCell.parse(time);
    TimeCell then = TimeCell.parse(last);
    Set<Integer> signs = new HashSet<>();
    if (now != null && then != null && now.isNumber() == then.isNumber()) {
      for (DateOrder guess : DateOrder.values()) {
        BigDecimal a = now.seconds(written != null ? written : order != null ? order : guess);
        BigDecimal b = then.seconds(order != null ? order : written != null ? written : guess);
        // A time of day comes round again.
        if (a != null && b != null && (then.isNumber() || Math.abs(b.doubleValue()) > DAY)) {
          signs.add(Integer.signum(a.compareTo(b)));
        }
      }
    }
    return signs;
  }

  void add(String time, @Nullable DateOrder written, int fingerprint) {
    if (time.equals(last)) {
      timesRepeat = true;
    } else {
      atLast.clear();
    }
    if (atLast.size() < MOST_FINGERPRINTS) {
      atLast.add(fingerprint);
    }
    last = time;
    order = written == null ? order : written;
  }
}
