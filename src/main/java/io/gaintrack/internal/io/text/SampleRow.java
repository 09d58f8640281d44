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
 * @param labels the leading cells that name no column, as in "# y x" and "Data: y x"
 * @param commentLike whether the row starts with a comment's mark, even one without a space after
 *     it
 * @param counting whether the cells are 0, 1, 2 and so on, as pandas names unnamed columns, or
 *     evenly spaced years or wavelengths
 * @param fractional whether a number has a decimal point
 * @param terse whether every cell is short or in brackets, as units are
 * @param unitLike whether the numbers, if any, are the 1 of a ratio among other units
 * @param startsWithDigit whether the first cell does, as dates and counts do
 * @param dashed whether the last cell is made of dashes
 */
record SampleRow(
    long line,
    List<Cell> cells,
    int filled,
    int numbers,
    int digits,
    boolean namesExpected,
    int labels,
    boolean commentLike,
    boolean startsQuoted,
    boolean comment,
    boolean counting,
    boolean fractional,
    boolean terse,
    boolean unitLike,
    boolean startsWithDigit,
    boolean dashed) {
  private static final int LONGEST_UNIT = 5;
  private static final int LEAST_SCALE = 100;

  enum Cell {
    EMPTY,
    MISSING,
    /** A less usual sign for no value, which may also be a rule or a name. */
    PLACEHOLDER,
    NUMBER,
    TEXT
  }

  static SampleRow of(
      Records record, MissingValues missing, Set<String> expected, boolean firstRow) {
    Cell[] cells = new Cell[record.count()];
    int numbers = 0;
    int digits = 0;
    // Some oscilloscopes name the time so, and their channels by number.
    boolean namesExpected = firstRow && record.text(0).equals("x-axis");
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
        namesExpected = !expected.isEmpty() && expected.contains(ColumnNames.fold(record.text(i)));
      }
    }

    return new SampleRow(
        record.line(),
        Arrays.asList(cells),
        record.filledCount(),
        numbers,
        digits,
        namesExpected,
        labels(record),
        Comments.isPossible(record),
        record.isQuoted(0),
        Comments.isMarked(record)
            && (record.initial(0) == '#' || !isLabelledRow(cells, numbers, record)),
        isCounting(record, cells),
        fractional,
        isTerse(record),
        isUnitLike(record, cells),
        PlainNumber.isDigit(record.initial(0)),
        record.text(record.filledCount() - 1).endsWith("-")
            || record.text(record.filledCount() - 1).endsWith("-:"));
  }

  /** "% of sales,3,4" is a row, as is "//,3,4". */
  private static boolean isLabelledRow(Cell[] cells, int numbers, Records record) {
    return !record.splitsAtBlanks() && numbers > 0 && 2 * numbers >= cells.length;
  }

  private static int labels(Records record) {
    boolean marked = Comments.isMarked(record) || Comments.startsWithOtherMark(record);
    int labels = marked && !record.isQuoted(0) ? 1 : 0;
    boolean namesEndInColons = record.text(record.count() - 1).endsWith(":");
    return labels + (record.text(labels).endsWith(":") && !namesEndInColons ? 1 : 0);
  }

  private static boolean isUnitLike(Records record, Cell[] cells) {
    boolean anyWord = false;
    for (int i = 0; i < cells.length; i++) {
      anyWord |= cells[i] == Cell.TEXT;
      if (cells[i] == Cell.NUMBER) {
        String number = record.text(i);
        if (!number.equals("(1)") && !(number.equals("1") && anyWord)) {
          return false;
        }
      }
    }
    return anyWord && !PlainNumber.isDigit(record.initial(0));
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
    if (TypedNumber.numberIn(text) != null) {
      return Cell.NUMBER;
    }
    if (missing.contains(text)) {
      return Cell.MISSING;
    }
    return MissingValues.isPlaceholder(text) ? Cell.PLACEHOLDER : Cell.TEXT;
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
