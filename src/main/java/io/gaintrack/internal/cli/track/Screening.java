package io.gaintrack.internal.cli.track;

import static io.gaintrack.internal.io.InputException.quote;

import io.gaintrack.internal.io.Table;
import io.gaintrack.internal.model.Columns;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * Looks over the first rows for what spoils a run without being an error: a feature that is often
 * missing, and a number such as -999 that stands for no value.
 */
public final class Screening {
  private static final int MOST_CELLS = 1 << 19;
  private static final int MOST_COLUMNS = 1 << 12;
  private static final double OFTEN = 0.25;

  private final Table table;

  /** The target, then the features. */
  private final List<Column> columns;

  private int rows;

  public Screening(Table table, Columns used) {
    this.table = table;
    columns =
        used.features().length >= MOST_COLUMNS
            ? List.of()
            : IntStream.concat(IntStream.of(used.target()), Arrays.stream(used.features()))
                .mapToObj(index -> new Column(index, table.names().get(index)))
                .toList();
  }

  /** Takes in the table's current row. */
  public void addRow() {
    if (!columns.isEmpty() && !isFull()) {
      rows++;
      for (Column column : columns) {
        column.add(table.number(column.index));
      }
    }
  }

  public void tell(Consumer<String> notes) {
    columns.stream()
        .skip(1)
        .max(Comparator.comparingInt(column -> column.missing))
        .filter(column -> column.missing > Math.max(1, OFTEN * rows))
        .map(column -> finding(column, "has no value", column.missing, "--ignore it to keep them"))
        .ifPresent(notes);
    for (Column column : columns) {
      Extreme odd = column.isLowestOdd() ? column.lowest : column.highest;
      if (column.isLowestOdd() || column.isHighestOdd()) {
        String advice = "if that stands for no value, give --missing=" + odd.text();
        notes.accept(finding(column, "is " + odd.text(), odd.count, advice));
        return;
      }
    }
  }

  private String finding(Column column, String what, int count, String advice) {
    String seen = String.format(Locale.ROOT, isFull() ? "the first %,d" : "%,d", rows);
    return String.format(
        Locale.ROOT, "%s %s in %,d of %s rows; %s", quote(column.name), what, count, seen, advice);
  }

  private boolean isFull() {
    return rows * columns.size() >= MOST_CELLS;
  }

  private static final class Column {
    /** Codes for no value are negative and far below the rest, or all nines and far above. */
    private static final double HIGHEST_NEGATIVE_CODE = -9;

    final int index;
    final String name;
    final Extreme lowest = new Extreme(-1);
    final Extreme highest = new Extreme(1);
    int missing;

    Column(int index, String name) {
      this.index = index;
      this.name = name;
    }

    void add(double value) {
      if (Double.isNaN(value)) {
        missing++;
      } else {
        lowest.add(value);
        highest.add(value);
      }
    }

    boolean isLowestOdd() {
      return lowest.standsApartFrom(highest) && lowest.value() <= HIGHEST_NEGATIVE_CODE;
    }

    boolean isHighestOdd() {
      return highest.standsApartFrom(lowest) && highest.text().matches("99+(\\.9+)?");
    }
  }

  /** The two outermost values on one side, times the side's sign. */
  private static final class Extreme {
    private final int sign;
    private double first = Double.NEGATIVE_INFINITY;
    private double second = Double.NEGATIVE_INFINITY;
    int count;

    Extreme(int sign) {
      this.sign = sign;
    }

    void add(double value) {
      double outward = sign * value;
      if (outward > first) {
        second = first;
        first = outward;
        count = 1;
      } else if (outward == first) {
        count++;
      } else {
        second = Math.max(second, outward);
      }
    }

    /** Whether it is repeated, and further from the other values than twice their range. */
    boolean standsApartFrom(Extreme opposite) {
      double range = second + opposite.first;
      return count > 1 && range > 0 && first - second > 2 * range;
    }

    double value() {
      return sign * first;
    }

    String text() {
      return BigDecimal.valueOf(value()).stripTrailingZeros().toPlainString();
    }
  }
}
