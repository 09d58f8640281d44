package io.gaintrack.internal.io.formats;

import static io.gaintrack.internal.io.InputException.quote;
import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.gaintrack.internal.io.ColumnNames;
import io.gaintrack.internal.io.InputException;
import io.gaintrack.internal.io.LineBuffer;
import io.gaintrack.internal.io.Source;
import io.gaintrack.internal.io.Table;
import io.gaintrack.internal.io.TableFormat;
import java.io.File;
import java.io.IOException;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.zip.ZipFile;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;

/** Finds the sheet of an xlsx workbook that holds the table. */
final class Workbook {
  private final Source source;
  private final ReadableWorkbook book;
  private final TableFormat format;
  private final List<String> expected;
  private final List<Sheet> sheets;

  private Workbook(
      Source source, ReadableWorkbook book, TableFormat format, List<String> expected) {
    this.source = source;
    this.book = book;
    this.expected = expected;
    sheets = book.getSheets().toList();
    this.format = format;
  }

  static Table open(
      Source source, TableFormat format, List<String> expected, Consumer<String> notes)
      throws IOException {
    ReadableWorkbook book = read(source);
    source.alsoClose(book);
    var workbook = new Workbook(source, book, format, expected);
    String wanted = format.sheet();
    Sheet sheet = wanted == null ? workbook.likeliestSheet() : workbook.named(wanted);
    if (wanted == null && workbook.sheets.size() > 1) {
      notes.accept(
          "reading the sheet %s of %s; --sheet chooses another"
              .formatted(quote(sheet.getName()), workbook.listed()));
    }
    return workbook.table(sheet, notes);
  }

  private static ReadableWorkbook read(Source source) throws IOException {
    File file = source.asFile().toFile();
    try {
      // Only its format tells a date from a number, and a workbook need have no formats.
      boolean styled;
      try (var zip = new ZipFile(file, ISO_8859_1)) {
        styled =
            zip.stream()
                .anyMatch(part -> part.getName().toLowerCase(Locale.ROOT).endsWith("styles.xml"));
      }
      return new ReadableWorkbook(file, new ReadingOptions(styled, true));
    } catch (IOException | RuntimeException e) {
      throw unreadable(source.name(), e);
    }
  }

  static InputException unreadable(String place, Exception failure) {
    boolean strict = String.valueOf(failure.getMessage()).equals("Unknown cell type : d");
    return new InputException(
        place,
        strict
            ? "its dates are in the Strict Open XML form; save it as an ordinary xlsx workbook"
            : "the workbook is damaged",
        failure);
  }

  private String listed() {
    return ColumnNames.listed(sheets.stream().map(Sheet::getName).toList());
  }

  private Sheet named(String wanted) {
    for (Sheet sheet : sheets) {
      if (wanted.strip().equalsIgnoreCase(String.valueOf(sheet.getName()).strip())) {
        return sheet;
      }
    }
    int position = ColumnNames.position(wanted);
    if (position < 1 || position > sheets.size()) {
      throw new InputException(
          source.name(), "no sheet " + quote(wanted) + ". The sheets are " + listed() + ".");
    }
    return sheets.get(position - 1);
  }

  /** The first visible sheet whose table has the expected columns; failing that, any table. */
  private Sheet likeliestSheet() throws IOException {
    List<Sheet> visible =
        sheets.stream().filter(sheet -> sheet.getVisibility() == SheetVisibility.VISIBLE).toList();
    if (visible.isEmpty()) {
      throw new InputException(source.name(), "the workbook has no visible sheet");
    }
    Sheet best = visible.getFirst();
    long most = -1;
    for (int i = 0; visible.size() > 1 && i < visible.size() && most < expected.size(); i++) {
      long found = expectedColumnsIn(visible.get(i));
      if (found > most) {
        most = found;
        best = visible.get(i);
      }
    }
    return best;
  }

  /** How many of the expected names the sheet's table has, or -1 if it has no table. */
  private long expectedColumnsIn(Sheet sheet) throws IOException {
    try {
      // Not closed, since that would close the source that all the sheets share.
      Table table = table(sheet, _ -> {});
      return expected.stream().filter(name -> table.find(name) >= 0).count();
    } catch (InputException noTable) {
      if (noTable.getCause() != null) {
        throw noTable;
      }
      return -1;
    }
  }

  private Table table(Sheet sheet, Consumer<String> notes) throws IOException {
    String name = source.name() + ", sheet " + quote(String.valueOf(sheet.getName()));
    Iterator<Row> rows;
    try {
      rows = sheet.openStream().iterator();
    } catch (IOException | RuntimeException e) {
      throw unreadable(name, e);
    }
    var text = new SheetText(name, rows, book.isDate1904(), format.decimalMark());
    var asText =
        new TableFormat(
            TableFormat.Delimiter.TAB,
            text.mark(),
            null,
            format.headerLine(),
            format.missing(),
            null);
    return Tables.openText(source, new LineBuffer(name, text), asText, expected, notes);
  }
}
