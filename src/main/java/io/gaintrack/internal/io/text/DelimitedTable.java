package io.gaintrack.internal.io.text;

import static io.gaintrack.internal.io.InputException.quote;

import io.gaintrack.internal.io.InputException;
import io.gaintrack.internal.io.Limits;
import io.gaintrack.internal.io.LineBuffer;
import io.gaintrack.internal.io.Records;
import io.gaintrack.internal.io.Source;
import io.gaintrack.internal.io.Table;
import io.gaintrack.internal.io.TableFormat;
import io.gaintrack.internal.io.cell.DecimalMark;
import io.gaintrack.internal.io.cell.MissingValues;
import io.gaintrack.internal.io.cell.TypedNumber;
import io.gaintrack.internal.model.NumberedNames;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.OptionalInt;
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
  private final NumberReader numberReader;
  private final int[] numericColumns;
  private final Footnotes footnotes;

  /** This row's plainly written numbers. NaN marks a cell that needs a closer look. */
  private final double[] values;

  private boolean afterBlankLine;
  private boolean notedRepeatedHeader;
  private boolean notedEncoding;

  /** Rows before this line are known to have data below them, so none is a footnote. */
  private long knownDataLine;

  private DelimitedTable(
      Source source,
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
    missing = new MissingValues(format.missing());
    DecimalMark mark = format.decimalMark() == null ? survey.decimalMark() : format.decimalMark();
    numberReader = new NumberReader(records, mark, layout.delimiter(), notes);
    int[] numeric = new int[layout.width()];
    int count = 0;
    for (int column = 0; column < layout.width(); column++) {
      if (kind(column) == Kind.NUMBERS) {
        numeric[count++] = column;
      }
    }
    numericColumns = Arrays.copyOf(numeric, count);
    footnotes = new Footnotes(layout, numericColumns, survey.rowsStartWithDigit(), missing);
    values = new double[layout.width()];
    Arrays.fill(values, Double.NaN);
  }

  public static DelimitedTable open(
      Source source, LineBuffer buffer, Layout layout, TableFormat format, Consumer<String> notes)
      throws IOException {
    var survey = new ColumnSurvey(buffer, layout, new MissingValues(format.missing()));
    var records = new Records(buffer, layout.delimiter(), Limits.TEXT_COLUMNS);
    if (layout.linesPassedOver() > 0) {
      notes.accept(
          String.format(
              Locale.ROOT,
              "the data starts on line %d; passed over %s of other text above it",
              layout.firstDataLine(),
              lines(layout.linesPassedOver())));
    }
    List<String> header =
        layout.hasHeader() ? readHeader(records, layout, format, notes) : List.of();
    records.skipToLine(layout.firstDataLine());
    return new DelimitedTable(source, records, layout, header, survey, format, notes);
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
      String name = cell < 0 ? "" : records.text(cell).replace('\u00a0', ' ').strip();
      header.add(cell == 0 ? SampleRow.withoutHash(name) : name);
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
    while (nextFilled()) {
      if (layout.fits(records) && readPlainNumbers() && !Footnotes.isTotal(records)) {
        return true;
      }
      if (isRepeatedHeader()) {
        continue;
      }
      if (footnotes.couldBeNote(records, afterBlankLine)) {
        // A spreadsheet's #DIV/0! or #NAME? is no comment.
        if (records.initial(0) == '#' && !records.text(0).matches("#[A-Z/0]+[!?]")) {
          continue;
        }
        if (records.line() >= knownDataLine && onlyFootnotesRemain()) {
          return false;
        }
      }
      if (!layout.fits(records)) {
        throw wrongWidth();
      }
      readPlainNumbers();
      return true;
    }
    return false;
  }

  private boolean nextFilled() throws IOException {
    afterBlankLine = false;
    while (records.next()) {
      // So that it is no blank line, pandas and R write "" for a lone missing value.
      boolean quotedAlone = layout.width() == 1 && records.isQuoted(0);
      if ((records.filledCount() > 0 || quotedAlone) && !isComment()) {
        return true;
      }
      afterBlankLine = true;
    }
    return false;
  }

  private boolean isComment() {
    return records.initial(0) == '#'
        && !records.isQuoted(0)
        && (records.text(0).equals("#") || records.text(0).startsWith("# "));
  }

  /** Whether every numeric column holds a plainly written number, as in nearly every row. */
  private boolean readPlainNumbers() {
    boolean all = numericColumns.length > 0;
    int count = records.count();
    for (int column : numericColumns) {
      double value = column < count ? records.plainNumber(column) : Double.NaN;
      values[column] = value;
      all &= !Double.isNaN(value);
    }
    return all;
  }

  /** Files that were joined end to end have a header in the middle. */
  private boolean isRepeatedHeader() {
    for (int column = 0; column < header.size(); column++) {
      // Each file may have brought its byte-order mark along.
      if (!records.text(column).replace("\ufeff", "").equals(header.get(column))) {
        return false;
      }
    }
    if (layout.hasHeader() && !notedRepeatedHeader) {
      notedRepeatedHeader = true;
      notes.accept(records.place() + " repeats the header; such lines are passed over");
    }
    return layout.hasHeader();
  }

  /** Looks ahead for more data. If there is some, the current record stays current. */
  private boolean onlyFootnotesRemain() throws IOException {
    long first = records.line();
    String text = records.text(0);
    int count = 1;
    records.mark();
    while (records.next()) {
      boolean blank = records.filledCount() == 0;
      if (records.bytesSinceMark() > LONGEST_FOOTNOTES
          || (!blank && layout.fits(records) && !footnotes.couldBeNote(records, true))) {
        knownDataLine = records.line();
        records.returnToMark();
        return false;
      }
      count += blank ? 0 : 1;
    }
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
    if (!Double.isFinite(value) || !survey.unit(column).isEmpty()) {
      value = typedNumber(column);
    }
    return missing.contains(value) ? Double.NaN : value;
  }

  private double typedNumber(int column) {
    String cell = records.text(column);
    if (missing.contains(cell)) {
      return Double.NaN;
    }
    TypedNumber number = TypedNumber.of(cell);
    double value = number == null ? Double.NaN : numberReader.typed(number);
    if (number == null || Double.isNaN(value)) {
      throw notANumber(column, quote(cell) + " is not a number" + remedy(column, number));
    }
    if (Double.isInfinite(value)) {
      throw notANumber(column, quote(cell) + " is too large for a double");
    }
    if (!number.unit().equals(survey.unit(column)) && !missing.contains(value)) {
      throw notANumber(
          column, quote(cell) + " is not in the unit or form of the column's first value");
    }
    return value;
  }

  private String remedy(int column, @Nullable TypedNumber number) {
    DecimalMark implied = number == null ? null : number.impliedMark();
    if (implied != null) {
      return " with this file's decimal mark; correct it, or give --decimal "
          + implied.name().toLowerCase(Locale.ROOT);
    }
    if (kind(column) == Kind.TEXT) {
      return "; the column holds dates or text";
    }
    return "; correct it, or if it stands for no value, give it to --missing";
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
    return unnamed && survey.isBlank(column) ? Kind.SPACER : survey.kind(column);
  }

  @Override
  public OptionalInt fallingDates() {
    return IntStream.range(0, layout.width()).filter(survey::goesBackInTime).findFirst();
  }

  @Override
  protected String originOfNames() {
    return layout.hasHeader()
        ? " They are from line " + layout.headerLine() + "; --header-line chooses another."
        : " No header as wide as the rows was found; --header-line says where it is, and a column can be given by its position.";
  }

  @Override
  public String place() {
    return records.place();
  }
}
