package io.gaintrack.internal.io.text;

import io.gaintrack.internal.io.TableFormat;
import io.gaintrack.internal.io.TableFormat.Delimiter;
import io.gaintrack.internal.io.text.SampleRow.Cell;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Finds the header and the first row of data among the first records of a file. In doubt it starts
 * the table early: a title that is read as data is refused by name, while data that is taken for a
 * title would be lost.
 */
final class TableFinder {
  private static final int NONE = -1;

  /** Units and such may stand between the header and the data, on up to this many lines. */
  private static final int SUBHEADINGS = 3;

  /** A layout, with the digits in its numbers and the row that it takes as the header. */
  record Found(Layout layout, long digits, @Nullable SampleRow header) {
    boolean headerExpected() {
      return header != null && header.namesExpected();
    }

    /** Whether there is a header of several names that is unlikely to be a title. */
    boolean isCorroborated() {
      return header != null
          && layout.width() > 1
          && (header.namesExpected() || header.numbers() == 0);
    }
  }

  private final List<SampleRow> rows;
  private final Delimiter delimiter;
  private final @Nullable Integer statedHeader;
  private final int width;
  private final boolean[] numeric;

  /** The width without the empty cells that end every row. */
  private int filledWidth;

  TableFinder(List<SampleRow> rows, Delimiter delimiter, TableFormat format) {
    this.rows = rows;
    this.delimiter = delimiter;
    this.statedHeader = format.headerLine();
    this.width = commonestWidth();
    this.numeric = numericColumns();
  }

  /** Rows of nothing but numbers count double, so a short table outweighs the prose above it. */
  private int commonestWidth() {
    Map<Integer, Double> votes = new HashMap<>();
    int commonest = 0;
    double most = 0;
    for (SampleRow row : rows) {
      if (isCandidate(row)) {
        double total =
            votes.merge(row.width(), 1 + (double) row.numbers() / row.filled(), Double::sum);
        if (total > most) {
          most = total;
          commonest = row.width();
        }
      }
    }
    return commonest;
  }

  private boolean isCandidate(SampleRow row) {
    boolean header =
        statedHeader == null
            ? row.line() == rows.getFirst().line() && (row.namesExpected() || hasNumbersForNames())
            : row.line() == statedHeader;
    return row.holdsData() && !header;
  }

  private boolean hasNumbersForNames() {
    return rows.size() > 1 && rows.getFirst().counting() && rows.get(1).fractional();
  }

  private boolean[] numericColumns() {
    int[] numbers = new int[width];
    int[] words = new int[width];
    for (SampleRow row : rows) {
      if (isCandidate(row) && row.width() == width) {
        filledWidth = Math.max(filledWidth, row.filled());
        for (int i = 0; i < width; i++) {
          numbers[i] += row.cells().get(i) == Cell.NUMBER ? 1 : 0;
          words[i] += row.cells().get(i) == Cell.TEXT ? 1 : 0;
        }
      }
    }
    boolean[] columns = new boolean[width];
    for (int i = 0; i < width; i++) {
      columns[i] = numbers[i] > 0 && numbers[i] >= words[i];
    }
    return columns;
  }

  private boolean isData(SampleRow row) {
    return isCandidate(row)
        && fits(row)
        && row.count(Cell.NUMBER, numeric) > 0
        && row.count(Cell.TEXT, numeric) == 0;
  }

  private boolean fits(SampleRow row) {
    return row.width() >= filledWidth && row.filled() <= width;
  }

  @Nullable Found find() {
    int firstData = nextData(0);
    if (firstData == NONE) {
      return null;
    }
    int header;
    if (statedHeader == null) {
      header = hasNumbersForNames() && fits(rows.getFirst()) ? 0 : expectedHeader();
      header = header == NONE ? likeliestHeader(firstData) : header;
    } else {
      header = statedHeader == TableFormat.NO_HEADER ? NONE : 0;
    }
    int start = header == NONE ? startWithoutHeader(firstData) : startBelow(header);
    long digits = 0;
    for (SampleRow row : rows.subList(start, rows.size())) {
      digits += fits(row) ? row.digits() : 0;
    }
    long firstLine = rows.get(start).line();
    if (header == NONE) {
      var layout =
          new Layout(
              delimiter,
              TableFormat.NO_HEADER,
              0,
              firstLine,
              filledWidth,
              filledWidth,
              passedOver(start, NONE));
      return new Found(layout, digits, null);
    }
    SampleRow names = rows.get(header);
    int shift = shift(names);
    int columns = Math.max(filledWidth, names.filled() - shift);
    // Between blanks no cell can be left out, so a short row would put values under wrong names.
    int fewest = delimiter == Delimiter.WHITESPACE ? columns : Math.min(width, columns);
    if (names.width() - shift < filledWidth) {
      columns = names.width() - shift;
      fewest = columns;
    }
    var layout =
        new Layout(
            delimiter, names.line(), shift, firstLine, columns, fewest, passedOver(start, header));
    return new Found(layout, digits, names);
  }

  private int passedOver(int start, int header) {
    int lines = 0;
    for (int i = 0; i < start; i++) {
      lines += i == header || rows.get(i).comment() ? 0 : 1;
    }
    return lines;
  }

  private int nextData(int from) {
    for (int i = from; i < rows.size(); i++) {
      if (isData(rows.get(i))) {
        return i;
      }
    }
    return NONE;
  }

  /** The row nearest above data that holds a name which the caller expects. */
  private int expectedHeader() {
    int header = NONE;
    for (int i = 0; i < rows.size(); i++) {
      SampleRow row = rows.get(i);
      if (isData(row)) {
        if (header != NONE) {
          return header;
        }
      } else if (row.namesExpected() && (couldBeHeader(row) || hasSpareNames(row))) {
        header = header == NONE || row.filled() >= rows.get(header).filled() ? i : header;
      } else if (header != NONE && i - header > SUBHEADINGS && !fits(row)) {
        header = NONE;
      }
    }
    return NONE;
  }

  private boolean hasSpareNames(SampleRow row) {
    return delimiter != Delimiter.WHITESPACE && row.numbers() == 0 && row.width() > width;
  }

  /** The wordiest of the rows that stand directly above the data and are as wide. */
  private int likeliestHeader(int firstData) {
    int header = NONE;
    int most = 0;
    for (int i = firstData - 1; i >= 0 && couldBeHeader(rows.get(i)); i--) {
      SampleRow row = rows.get(i);
      boolean apart = row.line() + 1 < rows.get(i + 1).line();
      if (header != NONE && (apart || row.comment()) && rows.get(header).numbers() == 0) {
        break;
      }
      int words = row.count(Cell.TEXT, numeric);
      if (words > most || (words == most && words > 0 && mayBeBelowHeader(rows.get(header)))) {
        most = words;
        header = i;
      }
    }
    return header;
  }

  private static boolean mayBeBelowHeader(SampleRow row) {
    return row.terse() || row.numbers() > 0;
  }

  private boolean couldBeHeader(SampleRow row) {
    return fits(row) || shift(row) != 0;
  }

  private int shift(SampleRow header) {
    if (delimiter == Delimiter.WHITESPACE && header.labelled() && header.width() == width + 1) {
      return 1;
    }
    boolean rowsAreNamed = rows.get(nextData(0)).startsQuoted() && header.startsQuoted();
    return rowsAreNamed && header.numbers() == 0 && header.width() == width - 1 ? -1 : 0;
  }

  /** Passes over units and rules: rows with no number, that have words where numbers belong. */
  private int startBelow(int header) {
    int start = header + 1;
    while (start - header <= SUBHEADINGS && isSubheading(rows.get(start))) {
      start++;
    }
    return start;
  }

  private boolean isSubheading(SampleRow row) {
    return row.numbers() == 0 && (!fits(row) || row.count(Cell.TEXT, numeric) > 0);
  }

  /** Rows above the first clean one are data too if they hold missing values or mostly numbers. */
  private int startWithoutHeader(int firstData) {
    int start = firstData;
    while (start > 0 && isFlawedData(rows.get(start - 1))) {
      start--;
    }
    return start;
  }

  private boolean isFlawedData(SampleRow row) {
    int words = row.count(Cell.TEXT, numeric);
    return fits(row)
        ? row.count(Cell.NUMBER, numeric) + row.count(Cell.MISSING, numeric) >= Math.max(1, words)
        : row.holdsData() && words == 0;
  }
}
