package io.gaintrack.internal.io;

import static io.gaintrack.internal.io.InputException.quote;

import io.gaintrack.internal.io.cell.DateOrder;
import io.gaintrack.internal.io.cell.TimeOrder;
import io.gaintrack.internal.io.stream.Spool;
import java.io.Closeable;
import java.io.Flushable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A table that is read one row at a time, in constant memory. Columns count from 0. A fault in the
 * table is an {@link InputException}; whatever is passed over or assumed is told to the notes.
 */
public abstract class Table implements Closeable {
  /** What the first rows of a column hold. */
  public enum Kind {
    NUMBERS,
    TEXT,
    EMPTY,
    /** No name and no values: a margin, which is not worth a note. */
    SPACER
  }

  protected final Source source;
  protected final Consumer<String> notes;
  private List<String> names;
  private ColumnNames lookup;
  private @Nullable Spool spool;

  protected Table(Source source, List<String> names, Consumer<String> notes) {
    this.source = source;
    this.names = names;
    this.notes = notes;
    this.lookup = new ColumnNames(names);
  }

  /** Moves to the next row; false after the last. */
  public abstract boolean next() throws IOException;

  /** The finite number in this row, or NaN if it is missing. Anything else is refused by name. */
  public abstract double number(int column);

  /** The cell as it is written, without quotes and padding. */
  public abstract String text(int column);

  /** The file and the line or row, for a message about the current row. */
  public abstract String place();

  /** Puts this row's numbers at the start of {@code values}; false if any is missing. */
  public boolean numbers(int[] columns, double[] values) {
    boolean complete = true;
    for (int i = 0; i < columns.length; i++) {
      values[i] = number(columns[i]);
      complete &= !Double.isNaN(values[i]);
    }
    return complete;
  }

  public Kind kind(int column) {
    return Kind.NUMBERS;
  }

  /** From now on gives the rows from the last to the first. No row may have been read. */
  public final void reverse() throws IOException {
    spool = new Spool();
    readBackward(spool);
  }

  /** Does the work of {@link #reverse}, with a stack on which the rows may be put. */
  protected abstract void readBackward(Spool stack) throws IOException;

  /** The column's cells in the first rows of the file, if they were kept. */
  protected List<String> firstCells(int column) {
    return List.of();
  }

  /** A note for a command that takes rows in order, if the first rows show time running back. */
  public final Optional<String> backwardTime() {
    for (int column = 0; column < Math.min(names.size(), Limits.TIME_COLUMNS); column++) {
      List<String> cells = firstCells(column);
      // A quantity may well fall, and be as large as a year; it is seldom the first column.
      if ((column == 0 || kind(column) == Kind.TEXT || TimeOrder.namesTime(names.get(column)))
          && TimeOrder.falls(names.get(column), spool == null ? cells : cells.reversed())) {
        return Optional.of(
            quote(names.get(column))
                + " goes back in time; rows are taken in order, so "
                + (spool == null ? "give --reverse" : "leave out --reverse")
                + " to take the oldest first");
      }
    }
    return Optional.empty();
  }

  /** How the column's dates are written, or null if the first rows do not tell. */
  public final @Nullable DateOrder dateOrder(int column) {
    return TimeOrder.dateOrder(firstCells(column));
  }

  /** A sentence on where the names came from, for a user who does not find theirs. */
  protected String originOfNames() {
    return "";
  }

  /** The name of the file or pipe. */
  public String name() {
    return source.name();
  }

  /** The column names: distinct, and none empty. */
  public final List<String> names() {
    return names;
  }

  /** Calls the columns by other names, one for each. */
  public final void rename(List<String> newNames) {
    names = newNames;
    lookup = new ColumnNames(newNames);
  }

  /** The column of this name, in any letter case, or -1. */
  public final int find(String name) {
    return lookup.find(name);
  }

  /** The column with this name or 1-based position; refused with a suggestion if there is none. */
  public final int column(String reference) {
    int position = ColumnNames.position(reference.strip());
    int named = find(reference);
    if (named >= 0 && position > 0 && position <= names.size() && position != named + 1) {
      notes.accept(quote(reference) + " is taken as the name of a column, not as a position");
    }
    return named < 0 && position > 0 && position <= names.size() ? position - 1 : named(reference);
  }

  /** The column of this name; refused with a suggestion if there is none. */
  public final int named(String name) {
    int column = find(name);
    if (column < 0) {
      throw noColumn(name);
    }
    return column;
  }

  /** The refusal of a name that no column has, with a suggestion. */
  public final InputException noColumn(String name) {
    return new InputException(
        name(), "no column " + quote(name) + ". " + lookup.advice(name) + originOfNames());
  }

  /** Whether a word that names no column is probably a mistyped name of one. */
  public final boolean isNearAName(String word) {
    return lookup.isMistyped(word);
  }

  /** The columns of a list as the user typed it, where a name may itself hold commas. */
  public final int[] columns(List<String> references) {
    List<Integer> columns = new ArrayList<>();
    for (String reference : references) {
      for (String part : find(reference) >= 0 ? List.of(reference) : splitAtCommas(reference)) {
        columns.add(column(part));
      }
    }
    return columns.stream().mapToInt(Integer::intValue).toArray();
  }

  private static List<String> splitAtCommas(String list) {
    return list.isEmpty() ? List.of() : List.of(list.split(",", -1));
  }

  /**
   * The features that --features and --ignore choose.
   *
   * @param named null for every numeric column but the {@code others}, of which any may be absent
   *     (negative)
   */
  public final int[] features(@Nullable List<String> named, List<String> ignored, int... others) {
    var unwanted = new BitSet();
    Arrays.stream(columns(ignored)).forEach(unwanted::set);
    if (named != null) {
      return Arrays.stream(columns(named)).filter(column -> !unwanted.get(column)).toArray();
    }
    Arrays.stream(others).filter(column -> column >= 0).forEach(unwanted::set);
    return numericColumnsExcept(unwanted.stream().toArray());
  }

  /** Every numeric column but the excluded ones. The notes are told of any other that is left. */
  final int[] numericColumnsExcept(int... excluded) {
    var chosen = new BitSet();
    chosen.set(0, names.size());
    for (int column : excluded) {
      chosen.clear(column);
    }
    List<String> text = new ArrayList<>();
    List<String> empty = new ArrayList<>();
    for (int column = 0; column < names.size(); column++) {
      if (chosen.get(column) && kind(column) != Kind.NUMBERS) {
        chosen.clear(column);
        if (kind(column) != Kind.SPACER) {
          (kind(column) == Kind.TEXT ? text : empty).add(names.get(column));
        }
      }
    }
    chosen.stream()
        .limit(Limits.TIME_COLUMNS)
        .filter(this::holdsSerialDates)
        .forEach(
            column ->
                notes.accept(
                    quote(names.get(column))
                        + " may hold a spreadsheet's dates as numbers, and is used as a feature; --ignore leaves it out"));
    noteLeftOut(text, "dates or text, not numbers");
    noteLeftOut(empty, "no values in the first rows");
    return chosen.stream().toArray();
  }

  /** A spreadsheet counts days from 1900: these bounds are 1954 and 2119. */
  private boolean holdsSerialDates(int column) {
    List<String> cells = firstCells(column);
    return !cells.isEmpty()
        && TimeOrder.namesTime(names.get(column))
        && cells.getFirst().matches("[2-7]\\d{4}([.,]\\d+)?");
  }

  private void noteLeftOut(List<String> columns, String reason) {
    if (!columns.isEmpty()) {
      notes.accept("not used as features (" + reason + "): " + ColumnNames.listed(columns));
    }
  }

  /** Has {@code output} flushed whenever the reader may have to wait for a pipe. */
  public final void beforeWaiting(Flushable output) {
    source.beforeWaiting(output);
  }

  /** From any thread: ends a wait for a pipe, now or later, with InterruptedIOException. */
  public final void stopWaiting() {
    source.stopWaiting();
  }

  /** Whether the rows come from a pipe, and not from a file. */
  public final boolean isPipe() {
    return source.file() == null;
  }

  /** The part of the file that has been read, from 0 to 1, or NaN for a pipe. */
  public double progress() throws IOException {
    return spool == null ? source.progress() : spool.progress();
  }

  /** The place of a cell in the current row. */
  public final String place(int column) {
    return place() + ", column " + quote(names.get(column));
  }

  public final InputException notANumber(int column, String problem) {
    return new InputException(place(column), problem);
  }

  @Override
  public void close() throws IOException {
    try {
      if (spool != null) {
        spool.close();
      }
    } finally {
      source.close();
    }
  }
}
