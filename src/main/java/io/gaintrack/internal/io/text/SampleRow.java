package io.gaintrack.internal.io.text;

import io.gaintrack.internal.io.ColumnNames;
import io.gaintrack.internal.io.Records;
import io.gaintrack.internal.io.cell.MissingValues;
import io.gaintrack.internal.io.cell.PlainNumber;
import io.gaintrack.internal.io.cell.TypedNumber;
import java.util.Arrays;
import java.util.List;
import java.util.Set;

/**
 * The shape of one of the first records under a trial delimiter.
 *
 * @param filled the number of cells up to the last that is not empty
 * @param digits how many digits stand in cells that are numbers
 * @param namesExpected whether a cell is a column name that the caller expects
 * @param labelled whether the first cell is "#" or ends in a colon, as in "Data: y x"
 * @param counting whether the cells are 0, 1, 2 and so on, as pandas names unnamed columns, or
 *     evenly spaced years or wavelengths
 * @param fractional whether a number has a decimal point
 * @param terse whether every cell is short or in brackets, as units are
 */
record SampleRow(
    long line,
    List<Cell> cells,
    int filled,
    int numbers,
    int digits,
    boolean namesExpected,
    boolean labelled,
    boolean startsQuoted,
    boolean comment,
    boolean counting,
    boolean fractional,
    boolean terse) {
  private static final int LONGEST_UNIT = 5;
  private static final int LEAST_SCALE = 100;

  enum Cell {
    EMPTY,
    MISSING,
    NUMBER,
    TEXT
  }

  static SampleRow of(
      Records record, MissingValues missing, Set<String> expected, boolean firstRow) {
    Cell[] cells = new Cell[record.count()];
    int numbers = 0;
    int digits = 0;
    boolean namesExpected = false;
    boolean fractional = false;
    // A number that is too large to be a position, such as a year, can only be a name.
    boolean numbersExpected =
        firstRow && expected.stream().allMatch(name -> ColumnNames.position(name) > cells.length);
    for (int i = 0; i < cells.length; i++) {
      cells[i] = classify(record, i, missing);
      if (cells[i] == Cell.NUMBER) {
        numbers++;
        for (int at = record.start(i); at < record.end(i); at++) {
          digits += PlainNumber.isDigit(record.bytes()[at]) ? 1 : 0;
          fractional |= record.bytes()[at] == '.';
        }
      }
      if (cells[i] != Cell.EMPTY
          && !namesExpected
          && (cells[i] != Cell.NUMBER || numbersExpected)) {
        namesExpected =
            !expected.isEmpty() && expected.contains(ColumnNames.fold(withoutHash(record.text(i))));
      }
    }
    String first = record.text(0);
    return new SampleRow(
        record.line(),
        Arrays.asList(cells),
        record.filledCount(),
        numbers,
        digits,
        namesExpected,
        first.equals("#") || first.endsWith(":"),
        record.isQuoted(0),
        first.equals("#") || first.startsWith("# "),
        isCounting(record, cells),
        fractional,
        isTerse(record));
  }

  private static boolean isTerse(Records record) {
    for (int i = 0; i < record.count(); i++) {
      boolean bracketed = record.initial(i) == '(' || record.initial(i) == '[';
      if (!bracketed && record.end(i) - record.start(i) > LONGEST_UNIT) {
        return false;
      }
    }
    return true;
  }

  private static boolean isCounting(Records record, Cell[] cells) {
    int first = cells[0] == Cell.NUMBER ? 0 : 1;
    if (cells.length - first < 2 || cells.length < 3) {
      return false;
    }
    double start = wholeNumber(record, first);
    double step = wholeNumber(record, first + 1) - start;
    for (int i = first + 2; i < cells.length; i++) {
      if (wholeNumber(record, i) != start + (i - first) * step) {
        return false;
      }
    }
    boolean byPandas = start == 0 && step == 1 && (first == 0 || cells[0] == Cell.EMPTY);
    return byPandas || (start >= LEAST_SCALE && step > 0 && cells.length - first > 2);
  }

  static double wholeNumber(Records record, int cell) {
    return PlainNumber.parse(
        record.bytes(), record.start(cell), record.end(cell), PlainNumber.NO_FRACTION);
  }

  /** NumPy writes its header as a comment. */
  static String withoutHash(String name) {
    return name.startsWith("# ") ? name.substring(2) : name;
  }

  /** A number here is one under either decimal mark. */
  static Cell classify(Records record, int cell, MissingValues missing) {
    if (record.isEmpty(cell)) {
      return Cell.EMPTY;
    }
    if (!Double.isNaN(
        PlainNumber.parse(record.bytes(), record.start(cell), record.end(cell), '.'))) {
      return Cell.NUMBER;
    }
    String text = record.text(cell);
    TypedNumber number = TypedNumber.of(text);
    if (number != null && number.isNumber()) {
      return Cell.NUMBER;
    }
    return missing.contains(text) ? Cell.MISSING : Cell.TEXT;
  }

  int width() {
    return cells.size();
  }

  /** Whether this could be a row of data, in a table of its own width. */
  boolean holdsData() {
    return numbers > 0 && !comment;
  }

  /** How many of the chosen columns hold such a cell. */
  int count(Cell kind, boolean[] columns) {
    int count = 0;
    for (int i = 0; i < Math.min(width(), columns.length); i++) {
      count += columns[i] && cells.get(i) == kind ? 1 : 0;
    }
    return count;
  }
}
