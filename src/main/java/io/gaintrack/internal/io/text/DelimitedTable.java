package io.gaintrack.internal.io.text;

import static io.gaintrack.internal.io.InputException.quote;

import io.gaintrack.internal.io.ColumnNames;
import io.gaintrack.internal.io.InputException;
import io.gaintrack.internal.io.Limits;
import io.gaintrack.internal.io.LineBuffer;
import io.gaintrack.internal.io.Records;
import io.gaintrack.internal.io.Source;
import io.gaintrack.internal.io.Table;
import io.gaintrack.internal.io.TableFormat;
import io.gaintrack.internal.io.TableFormat.Delimiter;
import io.gaintrack.internal.io.cell.DecimalMark;
import io.gaintrack.internal.io.cell.MissingValues;
import io.gaintrack.internal.io.cell.TypedNumber;
import io.gaintrack.internal.io.stream.Spool;
import io.gaintrack.internal.model.NumberedNames;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Text with one row a line and a delimiter between the cells. */
public final class DelimitedTable extends Table {
  /** Text that runs on for longer than this is no footnote. */
  private static final int LONGEST_FOOTNOTES = 1 << 20;

  private final Records records;
  private final Layout layout;
  private final List<String> header;
  private final MissingValues missing;
  private final ColumnSurvey survey;
  private final ColumnKinds kinds;
  private final WrittenNumbers written;
  private final String name;

  /** The numeric columns that have no currency or percent sign. */
  private final int[] plainColumns;

  private final boolean allArePlain;
  private final Footnotes footnotes;

  /** This row's plainly written numbers. NaN marks a cell that needs a closer look. */
  private final double[] values;

  private boolean afterBlankLine;
  private boolean notedRepeatedHeader;
  private boolean notedEncoding;
  private boolean notedRemark;
  private boolean notedCommentedHeader;
  private boolean ended;
  private @Nullable Spool reversed;

  /** Rows before this line are known to have data below them, so none is a footnote. */
  private long knownDataLine;

  private DelimitedTable(
      Source source,
      String name,
      String flags,
      Records records,
      Layout layout,
      List<String> header,
      ColumnSurvey survey,
      TableFormat format,
      Consumer<String> notes) {
    super(
        source,
        layout.hasHeader()
            ? NumberedNames.distinct(header)
            : NumberedNames.byPosition(layout.width()),
        notes);
    this.records = records;
    this.layout = layout;
    this.header = header;
    this.survey = survey;
    this.name = name;
    kinds = survey.kinds;
    missing = new MissingValues(format.missing());
    DecimalMark mark = format.decimalMark() == null ? kinds.decimalMark() : format.decimalMark();
    written = new WrittenNumbers(this, kinds, missing, mark, layout.delimiter(), flags, notes);
    shareDecimalMark();
    int[] numeric =
        IntStream.range(0, layout.width()).filter(column -> kind(column) == Kind.NUMBERS).toArray();
    plainColumns = Arrays.stream(numeric).filter(column -> kinds.unit(column).isEmpty()).toArray();
    allArePlain = numeric.length > 0 && plainColumns.length == numeric.length;
    footnotes = new Footnotes(layout, numeric, survey.rowsStartWithDigit(), missing);
    values = new double[layout.width()];
    Arrays.fill(values, Double.NaN);
  }

  public static DelimitedTable open(
      Source source, LineBuffer buffer, Layout layout, TableFormat format, Consumer<String> notes)
      throws IOException {
    if (layout.above().linesPassedOver() > 0) {
      notes.accept(
          String.format(
              Locale.ROOT,
              "the data starts on line %d; passed over %s of other text above it",
              layout.firstDataLine(),
              lines(layout.above().linesPassedOver())));
    }
    if (!layout.above().doubt().isEmpty()) {
      notes.accept("the columns are called column1, column2 and so on. " + layout.above().doubt());
    }
    var ahead = new Records(new LineBuffer(buffer), layout.delimiter(), Limits.TEXT_COLUMNS);
    List<String> header = layout.hasHeader() ? readHeader(ahead, layout, format, notes) : List.of();
    var survey = new ColumnSurvey(buffer, layout, header, new MissingValues(format.missing()));
    String flags = explainedFlags(buffer, layout);
    var records = new Records(buffer, layout.delimiter(), Limits.TEXT_COLUMNS);
    records.skipToLine(layout.firstDataLine());
    return new DelimitedTable(
        source, buffer.name(), flags, records, layout, header, survey, format, notes);
  }

  /** Weather services mark a value with * or #, and say above the table what that means. */
  private static String explainedFlags(LineBuffer buffer, Layout layout) throws IOException {
    var words = new Records(new LineBuffer(buffer), Delimiter.WHITESPACE, Limits.TEXT_COLUMNS);
    String flags = "";
    while (words.line() + 1 < layout.headerLine() && words.next()) {
      for (int cell = 0; cell < words.count(); cell++) {
        for (String flag : List.of("*", "#")) {
          boolean named = words.text(cell).equals(flag) && (cell > 0 || flag.equals("*"));
          flags += named && !flags.contains(flag) ? flag : "";
        }
      }
    }
    return flags;
  }

  /** NumPy writes its header as a comment. "% share" is a name, unless comments stand above it. */
  private static String withoutMark(Records header, Layout layout) {
    String first = header.text(0);
    boolean comment =
        Comments.isMarked(header) && (header.initial(0) != '%' || layout.above().hasComments());
    int mark = comment ? ColumnNames.commentMarkLength(first) : 0;
    return first.substring(mark == first.length() ? 0 : mark);
  }

  private static List<String> readHeader(
      Records records, Layout layout, TableFormat format, Consumer<String> notes)
      throws IOException {
    records.skipToLine(layout.headerLine());
    records.next();
    List<String> header = new ArrayList<>();
    boolean utf8 = true;
    int numbers = 0;
    for (int column = 0; column < layout.width(); column++) {
      int cell = column + layout.headerShift();
      String text = cell < 0 ? "" : cell == 0 ? withoutMark(records, layout) : records.text(cell);
      String name = text.replace('\u00a0', ' ').strip();
      header.add(name);
      utf8 &= cell < 0 || records.isUtf8(cell);
      TypedNumber number = TypedNumber.of(name);
      numbers +=
          number != null && !number.isLogical() && number.isNumberUnder(DecimalMark.POINT) ? 1 : 0;
    }
    if (!utf8) {
      notes.accept(encodingNote(records));
    }
    if (numbers > 0 && format.headerLine() == null) {
      notes.accept(
          records.place() + " is taken as the header; if its numbers are data, give --no-header");
    }
    return header;
  }

  private static String encodingNote(Records records) {
    return records.place() + " is not UTF-8 and is read as Windows-1252; --encoding names another";
  }

  private static String lines(int count) {
    return count + (count == 1 ? " line" : " lines");
  }

  @Override
  public boolean next() throws IOException {
    if (reversed != null) {
      boolean any = records.pop(reversed);
      readPlainNumbers();
      return any;
    }
    afterBlankLine = false;
    while (!ended && records.next()) {
      if (!afterBlankLine && layout.fits(records) && readPlainNumbers() && startsAsRow()) {
        return true;
      }
      ended = Comments.isMarked(records) && headsAnotherTable();
      boolean blank = isBlank();
      if (!ended && !blank && isRowOnCloserLook()) {
        readPlainNumbers();
        return true;
      }
      afterBlankLine = blank;
    }
    return false;
  }

  /**
   * Whether this comment names each cell of the next row, and is surely no remark: it has only the
   * table's names, or after a gap it has some of them or another width.
   */
  private boolean headsAnotherTable() throws IOException {
    List<String> names = Comments.names(records);
    if (names.isEmpty() || header.isEmpty() || names.equals(header)) {
      return false;
    }
    long line = records.line();
    records.mark();
    boolean namesNextRow =
        records.next()
            && records.filledCount() == names.size()
            && !Comments.isPossible(records)
            && footnotes.couldBeRow(records, names.size());
    boolean fits = namesNextRow && layout.fits(records);
    records.returnToMark();
    if (!namesNextRow) {
      return false;
    }
    long known = names.stream().filter(header::contains).count();
    if (known == names.size() || (afterBlankLine && (!fits || known > 0))) {
      noteAnotherTable(line, line);
      return true;
    }
    if (fits && !notedCommentedHeader) {
      notedCommentedHeader = true;
      notes.accept(
          place()
              + " may be the header of another table, but the rows below it are read as more of this one");
    }
    return false;
  }

  private void noteAnotherTable(long from, long headerLine) {
    notes.accept(
        "passed over everything from line %s on, as another table follows; --header-line %s reads that"
            .formatted(from, headerLine));
  }

  /** Whether a record of plain numbers is surely no comment and no total. */
  private boolean startsAsRow() {
    return !Double.isNaN(values[0])
        || (records.initial(0) != '%'
            && records.initial(0) != '/'
            && !Comments.isCertain(records)
            && !footnotes.isSummary(records, false));
  }

  private boolean isRowOnCloserLook() throws IOException {
    if (Footnotes.repeats(records, header)) {
      if (!notedRepeatedHeader) {
        notedRepeatedHeader = true;
        notes.accept(records.place() + " repeats the header; such lines are passed over");
      }
      return false;
    }
    if (footnotes.isComment(records)) {
      return false;
    }
    if (footnotes.endsInRemark(records)) {
      if (!notedRemark) {
        notedRemark = true;
        notes.accept(
            place()
                + ": "
                + quote(records.text(layout.width()))
                + " and other words after a row are passed over");
      }
      return true;
    }
    ended =
        records.line() >= knownDataLine
            && footnotes.couldBeNote(records, afterBlankLine)
            && tableEndsHere();
    if (!ended && !layout.fits(records)) {
      throw wrongWidth();
    }
    return !ended;
  }

  @Override
  protected void readBackward(Spool spool) throws IOException {
    while (next()) {
      records.push(spool);
    }
    reversed = spool;
  }

  private boolean isBlank() {
    // So that it is no blank line, pandas and R write "" for a lone missing value.
    boolean quotedAlone = layout.width() == 1 && records.isQuoted(0);
    return (records.filledCount() == 0 && !quotedAlone) || Comments.isCertain(records);
  }

  /** Whether every numeric column holds a plainly written number, as in nearly every row. */
  private boolean readPlainNumbers() {
    boolean all = allArePlain;
    int count = records.count();
    for (int column : plainColumns) {
      double value = column < count ? records.plainNumber(column) : Double.NaN;
      values[column] = value;
      all &= !Double.isNaN(value);
    }
    return all;
  }

  /**
   * Looks ahead from what may be a note. The table ends if only notes follow, or another table with
   * a header of its own. If it does not, the current record stays current.
   */
  private boolean tableEndsHere() throws IOException {
    long first = records.line();
    String text = records.text(records.lead());
    int count = 0;
    long headerLine = 0;
    int headerCells = 0;
    long lastHeading = 0;
    boolean apart = afterBlankLine;
    records.mark();
    do {
      if (records.filledCount() == 0) {
        apart = true;
        continue;
      }
      // With no gap and no title, a row of words as wide as the others is more likely a fault.
      boolean heads = headerLine > first || (headerLine > 0 && (apart || !layout.fits(records)));
      if (heads && footnotes.couldBeRow(records, headerCells)) {
        noteAnotherTable(first, headerLine);
        return true;
      }
      if (records.bytesSinceMark() > LONGEST_FOOTNOTES || (count > 0 && footnotes.isRow(records))) {
        knownDataLine = records.line();
        records.returnToMark();
        return false;
      }
      if (footnotes.couldBeHeader(records)) {
        boolean units = lastHeading == records.line() - 1 && records.filledCount() == headerCells;
        headerLine = units ? headerLine : records.line();
        headerCells = records.filledCount();
        lastHeading = records.line();
      }
      count++;
    } while (records.next());
    notes.accept(
        String.format(
            Locale.ROOT,
            "passed over %s below the table, from line %d: %s",
            lines(count),
            first,
            quote(text)));
    return true;
  }

  private InputException wrongWidth() {
    return new InputException(
        place(),
        String.format(
            Locale.ROOT,
            "this row has %d %s, but the table has %d columns (read with --delimiter %s)",
            records.count(),
            records.count() == 1 ? "cell" : "cells",
            layout.width(),
            layout.delimiter().name().toLowerCase(Locale.ROOT)));
  }

  @Override
  public double number(int column) {
    double value = values[column];
    if (!Double.isFinite(value)) {
      value = written.read(column, records.text(column));
      shareDecimalMark();
    }
    return missing.contains(value) ? Double.NaN : value;
  }

  private void shareDecimalMark() {
    DecimalMark mark = written.mark();
    if (mark != null) {
      records.setDecimalMark(mark.symbol);
    }
  }

  @Override
  public String text(int column) {
    if (!notedEncoding && !records.isUtf8(column)) {
      notedEncoding = true;
      notes.accept(encodingNote(records));
    }
    return records.text(column);
  }

  @Override
  public Kind kind(int column) {
    if (column + layout.headerShift() < 0) {
      return Kind.TEXT;
    }
    boolean unnamed = layout.hasHeader() && header.get(column).isEmpty();
    return unnamed && kinds.isBlank(column) ? Kind.SPACER : kinds.of(column);
  }

  @Override
  protected List<String> firstCells(int column) {
    return survey.firstCells(column);
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  protected String originOfNames() {
    if (!layout.above().doubt().isEmpty()) {
      return " "
          + layout.above().doubt()
          + "; complete the line, or give the column by its position.";
    }
    return layout.hasHeader()
        ? " They are from line " + layout.headerLine() + "; --header-line chooses another."
        : " No header as wide as the rows was found; --header-line says where it is, and a column can be given by its position.";
  }

  @Override
  public String place() {
    return records.place();
  }
}
