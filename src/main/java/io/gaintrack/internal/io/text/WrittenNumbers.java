package io.gaintrack.internal.io.text;

import static io.gaintrack.internal.io.InputException.quote;

import io.gaintrack.internal.io.CsvWriter;
import io.gaintrack.internal.io.InputException;
import io.gaintrack.internal.io.Table;
import io.gaintrack.internal.io.TableFormat.Delimiter;
import io.gaintrack.internal.io.cell.DecimalMark;
import io.gaintrack.internal.io.cell.MissingValues;
import io.gaintrack.internal.io.cell.TypedNumber;
import java.util.HashSet;
import java.util.Locale;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Reads the cells of one table that are not plain numbers. They share one decimal mark. */
public final class WrittenNumbers {
  private static final int MOST_NOTES = 8;

  private final Table table;
  private final ColumnKinds kinds;
  private final MissingValues missing;
  private final Delimiter delimiter;
  private final String flags;
  private final Consumer<String> notes;
  private final Set<String> noted = new HashSet<>();
  private @Nullable DecimalMark mark;

  /**
   * @param mark if null, the first number that has a point or a comma settles it
   * @param flags the characters that may follow a number, since the file explains them
   */
  public WrittenNumbers(
      Table table,
      ColumnKinds kinds,
      MissingValues missing,
      @Nullable DecimalMark mark,
      Delimiter delimiter,
      String flags,
      Consumer<String> notes) {
    this.table = table;
    this.kinds = kinds;
    this.missing = missing;
    this.mark = mark;
    this.delimiter = delimiter;
    this.flags = flags;
    this.notes = notes;
  }

  @Nullable DecimalMark mark() {
    return mark;
  }

  /** The finite number in a cell of the table's current row, or NaN if it is missing. */
  public double read(int column, String cell) {
    if (missing.contains(cell)) {
      return Double.NaN;
    }
    char last = cell.charAt(cell.length() - 1);
    boolean flagged = flags.indexOf(last) >= 0;
    TypedNumber number = TypedNumber.of(flagged ? cell.substring(0, cell.length() - 1) : cell);
    double value = number == null ? Double.NaN : valueOf(number);
    if (number == null || Double.isNaN(value)) {
      if (MissingValues.isPlaceholder(cell)) {
        noteOnce(cell, column, cell, "is read as no value, here and below");
        return Double.NaN;
      }
      throw table.notANumber(column, quote(cell) + " is not a number" + remedy(column, number));
    }
    if (Double.isInfinite(value)) {
      throw table.notANumber(column, quote(cell) + " is too large for a double");
    }
    if (missing.contains(value)) {
      return Double.NaN;
    }
    if (!number.unit().equals(kinds.unit(column))) {
      throw table.notANumber(
          column, quote(cell) + " is not in the unit or form of the column's first value");
    }
    if (flagged) {
      noteOnce("flag", column, cell, "is read without its mark, as are others like it");
    }
    if (number.thousands() > 0 && !noted.contains("scale")) {
      String reading = "is read as " + CsvWriter.format(value);
      noteOnce("scale", column, cell, reading + "; K, M, B and T are thousands to trillions");
    }
    return value;
  }

  private void noteOnce(String subject, int column, String cell, String reading) {
    if (noted.size() < MOST_NOTES && noted.add(subject)) {
      notes.accept(table.place(column) + ": " + quote(cell) + " " + reading);
    }
  }

  private String remedy(int column, @Nullable TypedNumber number) {
    DecimalMark implied = number == null ? null : number.impliedMark();
    if (implied != null) {
      return " with this file's decimal mark; correct it, or give --decimal "
          + implied.name().toLowerCase(Locale.ROOT);
    }
    if (table.kind(column) == Table.Kind.TEXT) {
      return "; the column holds dates or text";
    }
    return "; correct it, or if it stands for no value, give it to --missing";
  }

  /** The value, or NaN if it is no number under this file's decimal mark. */
  private double valueOf(TypedNumber number) {
    if (mark == null) {
      mark = number.isAmbiguous() ? customary(number) : number.impliedMark();
    }
    return number.value(mark == null ? DecimalMark.POINT : mark);
  }

  /** The mark that goes with the delimiter, for a file whose numbers do not tell. */
  private DecimalMark customary(TypedNumber number) {
    boolean hasComma = number.body().indexOf(',') >= 0;
    if (hasComma && delimiter != Delimiter.SEMICOLON && delimiter != Delimiter.COMMA) {
      throw new InputException(
          table.place(),
          "the comma in "
              + quote(number.body())
              + " may start a fraction (--decimal comma) or group thousands (--decimal point)");
    }
    DecimalMark usual =
        hasComma && delimiter == Delimiter.SEMICOLON ? DecimalMark.COMMA : DecimalMark.POINT;
    if (hasComma || delimiter == Delimiter.SEMICOLON) {
      notes.accept(
          String.format(
              Locale.ROOT,
              "%s: %s is read as %s; if that is wrong, give --decimal %s",
              table.place(),
              quote(number.body()),
              Math.abs(number.value(usual)),
              usual == DecimalMark.POINT ? "comma" : "point"));
    }
    return usual;
  }
}
