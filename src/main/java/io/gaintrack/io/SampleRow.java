package io.gaintrack.io;

import io.gaintrack.io.TableFormat.DecimalMark;
import java.util.Set;

/**
 * The shape of one of the first records under a trial delimiter.
 *
 * @param filled the number of cells up to the last that is not empty
 * @param digits how many digits stand in cells that are numbers
 * @param namesExpected whether a cell is a column name that the caller expects
 * @param labelled whether the first cell is "#" or ends in a colon, as in "Data: y x"
 */
record SampleRow(
    long line,
    Cell[] cells,
    int filled,
    int numbers,
    int digits,
    boolean namesExpected,
    boolean labelled,
    boolean startsQuoted,
    boolean comment) {
  enum Cell {
    EMPTY,
    MISSING,
    NUMBER,
    TEXT
  }

  static SampleRow of(Records record, MissingValues missing, Set<String> expected) {
    Cell[] cells = new Cell[record.count()];
    int numbers = 0;
    int digits = 0;
    boolean namesExpected = false;
    for (int i = 0; i < cells.length; i++) {
      cells[i] = classify(record, i, missing);
      if (cells[i] == Cell.NUMBER) {
        numbers++;
        for (int at = record.start(i); at < record.end(i); at++) {
          digits += PlainNumber.isDigit(record.bytes()[at]) ? 1 : 0;
        }
      } else if (cells[i] != Cell.EMPTY && !namesExpected && !expected.isEmpty()) {
        namesExpected = expected.contains(ColumnNames.fold(withoutHash(record.text(i))));
      }
    }
    String first = record.text(0);
    return new SampleRow(
        record.line(),
        cells,
        record.filledCount(),
        numbers,
        digits,
        namesExpected,
        first.equals("#") || first.endsWith(":"),
        record.isQuoted(0),
        first.equals("#") || first.startsWith("# "));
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
    if (number != null
        && (number.isNumberUnder(DecimalMark.COMMA) || number.isNumberUnder(DecimalMark.POINT))) {
      return Cell.NUMBER;
    }
    return missing.contains(text) ? Cell.MISSING : Cell.TEXT;
  }

  int width() {
    return cells.length;
  }

  /** Whether this could be a row of data, in a table of its own width. */
  boolean holdsData() {
    return numbers > 0 && !comment;
  }

  /** How many of the chosen columns hold such a cell. */
  int count(Cell kind, boolean[] columns) {
    int count = 0;
    for (int i = 0; i < Math.min(cells.length, columns.length); i++) {
      count += columns[i] && cells[i] == kind ? 1 : 0;
    }
    return count;
  }
}
