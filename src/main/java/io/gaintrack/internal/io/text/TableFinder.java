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

  /** Fewer rows than this under a header are settings, if another table follows. */
  private static final int FEWEST_ROWS = 3;

  private static final int SECTIONS_TRIED = 4;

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

  private TableFinder(List<SampleRow> rows, Delimiter delimiter, TableFormat format) {
    this.rows = rows;
    this.delimiter = delimiter;
    this.statedHeader = format.headerLine();
    this.width = commonestWidth();
    this.numeric = numericColumns();
  }

  /** The first table among the rows, which a longer one below it must not outvote. */
  static @Nullable Found first(List<SampleRow> rows, Delimiter delimiter, TableFormat format) {
    Found whole = new TableFinder(rows, delimiter, format).find();
    int run = 0;
    int tried = 0;
    for (int i = 0; i < rows.size() && whole != null && tried < SECTIONS_TRIED; i++) {
      SampleRow row = rows.get(i);
      boolean apart = i > 0 && rows.get(i - 1).line() + 1 < row.line();
      boolean dataLike =
          row.holdsData() && (row.startsWithDigit() || 2 * row.numbers() >= row.filled());
      if (run >= FEWEST_ROWS && !dataLike && (apart || row.numbers() == 0) && !row.comment()) {
        tried++;
        List<SampleRow> section = rows.subList(0, i);
        Found found = new TableFinder(section, delimiter, format).find();
        if (found != null && isTableOfItsOwn(found, section, whole, format)) {
          return new Found(
              found.layout(), Math.max(found.digits(), whole.digits()), found.header());
        }
      }
      run = dataLike ? run + 1 : 0;
    }
    return whole;
  }

  /** Settings and certified values also stand in rows, but each row is labelled. */
  private static boolean isTableOfItsOwn(
      Found found, List<SampleRow> section, Found whole, TableFormat format) {
    SampleRow last = section.getLast();
    if (found.header() == null
        || found.layout().width() < 2
        || last.line() - found.layout().firstDataLine() < FEWEST_ROWS - 1
        || (found.header().equals(whole.header())
            && whole.layout().width() == found.layout().width()
            && whole.layout().fewestCells() == found.layout().fewestCells())) {
      return false;
    }
    boolean unlabelled = last.startsWithDigit() || last.cells().getFirst() == Cell.NUMBER;
    return format.headerLine() != null
        || (found.headerExpected()
            ? unlabelled || last.width() > 2
            : unlabelled && !whole.headerExpected());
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
    String doubt = "";
    if (header != NONE && isShortComment(rows.get(header))) {
      doubt = doubt(rows.get(header));
      header = NONE;
    } else if (header == NONE && statedHeader == null) {
      doubt = doubtAbove(firstData);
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
              preamble(start, NONE, doubt));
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
            delimiter,
            names.line(),
            shift,
            firstLine,
            columns,
            fewest,
            preamble(start, header, ""));
    return new Found(layout, digits, names);
  }

  private Layout.Preamble preamble(int start, int header, String doubt) {
    int lines = 0;
    boolean comments = false;
    for (int i = 0; i < start; i++) {
      lines += i == header || rows.get(i).comment() ? 0 : 1;
      comments |= i != header && rows.get(i).comment();
    }
    return new Layout.Preamble(lines, comments, doubt);
  }

  private int labels(SampleRow row) {
    return delimiter == Delimiter.WHITESPACE ? row.labels() : 0;
  }

  /** Whether the row has too few names, though with its mark or label it may be as wide as data. */
  private boolean isShortComment(SampleRow row) {
    return (row.commentLike() || labels(row) > 0) && row.width() - labels(row) < filledWidth;
  }

  /** The doubt about the comment nearest the data that has a name which the caller expects. */
  private String doubtAbove(int firstData) {
    for (SampleRow row : rows.subList(0, firstData).reversed()) {
      if (row.namesExpected() && row.commentLike()) {
        return doubt(row);
      }
    }
    return "";
  }

  private String doubt(SampleRow comment) {
    int names = comment.filled() - labels(comment);
    return "Line %s has %s for %s columns, so it is ambiguous which column has which"
        .formatted(comment.line(), names == 1 ? "1 name" : names + " names", filledWidth);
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
    for (int i = firstData - 1; i >= 0; i--) {
      SampleRow row = rows.get(i);
      if (!couldBeHeader(row) && !hasSpareNames(row)) {
        // Some columns may have no unit, or a unit of two words.
        if (header == NONE && firstData - i <= SUBHEADINGS && isLooseUnits(i)) {
          continue;
        }
        break;
      }
      boolean apart = row.line() + 1 < rows.get(i + 1).line();
      if (header != NONE && (apart || row.comment()) && rows.get(header).numbers() == 0) {
        break;
      }
      int words = row.count(Cell.TEXT, numeric);
      words += words > 0 ? row.count(Cell.PLACEHOLDER, numeric) : 0;
      if (words > most || (words == most && words > 0 && mayBeBelowHeader(rows.get(header)))) {
        most = words;
        header = i;
      }
    }
    return header;
  }

  private boolean isLooseUnits(int index) {
    SampleRow row = rows.get(index);
    return index > 0
        && rows.get(index - 1).line() + 1 == row.line()
        && (row.terse() || row.width() > width)
        && row.count(Cell.NUMBER, numeric) == 0;
  }

  private static boolean mayBeBelowHeader(SampleRow row) {
    return row.terse() || row.numbers() > 0;
  }

  private boolean couldBeHeader(SampleRow row) {
    return fits(row) || shift(row) != 0;
  }

  private int shift(SampleRow header) {
    if (labels(header) > 0 && header.width() == width + labels(header)) {
      return labels(header);
    }
    boolean rowsAreNamed = rows.get(nextData(0)).startsQuoted() && header.startsQuoted();
    return rowsAreNamed && header.numbers() == 0 && header.width() == width - 1 ? -1 : 0;
  }

  /** Passes over units and rules: rows with no number, that have words where numbers belong. */
  private int startBelow(int header) {
    int start = pastSettings(header + 1);
    for (int passed = 0; start < rows.size() - 1; start++) {
      SampleRow row = rows.get(start);
      if (!row.comment() && (++passed > SUBHEADINGS || !isSubheading(row))) {
        break;
      }
    }
    return start;
  }

  /**
   * Some oscilloscopes list each channel's settings under its name, with labels where the data has
   * none. Only words in place of numbers prove that these are no rows.
   */
  private int pastSettings(int from) {
    boolean words = false;
    int end = from;
    for (; end < rows.size() && rows.get(end).cells().getFirst() == Cell.TEXT; end++) {
      words |= rows.get(end).numbers() == 0 && rows.get(end).count(Cell.TEXT, numeric) > 0;
    }
    long unlabelled =
        rows.subList(end, rows.size()).stream()
            .takeWhile(row -> row.cells().getFirst() == Cell.EMPTY)
            .count();
    return words && unlabelled > end - from ? end : from;
  }

  private boolean isSubheading(SampleRow row) {
    int words = row.count(Cell.TEXT, numeric);
    if (row.count(Cell.NUMBER, numeric) > 0) {
      return row.unitLike() && words > 0;
    }
    // A dash is also the unit of a ratio, and a row of them is a rule.
    boolean rule =
        !row.startsWithDigit() && row.count(Cell.PLACEHOLDER, numeric) > 0 && row.dashed();
    return (row.numbers() == 0 && !fits(row)) || words > 0 || rule;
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
        ? row.count(Cell.NUMBER, numeric)
                + row.count(Cell.MISSING, numeric)
                + (row.startsWithDigit() ? row.count(Cell.PLACEHOLDER, numeric) : 0)
            >= Math.max(1, words)
        : row.holdsData() && words == 0;
  }
}
