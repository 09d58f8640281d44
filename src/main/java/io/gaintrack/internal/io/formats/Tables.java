package io.gaintrack.internal.io.formats;

import static io.gaintrack.internal.io.InputException.quote;

import io.gaintrack.internal.io.ForeignFiles;
import io.gaintrack.internal.io.LibsvmTable;
import io.gaintrack.internal.io.LineBuffer;
import io.gaintrack.internal.io.Source;
import io.gaintrack.internal.io.Table;
import io.gaintrack.internal.io.TableFormat;
import io.gaintrack.internal.io.cell.MissingValues;
import io.gaintrack.internal.io.text.DelimitedTable;
import io.gaintrack.internal.io.text.Layout;
import io.gaintrack.internal.io.text.LayoutDetector;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;

/** Opens a table of any format. */
public final class Tables {
  private Tables() {}

  /**
   * Opens a file, whose format is told by its content.
   *
   * @param expected names that the caller will ask for, which help to tell the header from a title
   */
  public static Table open(
      Path file, TableFormat format, List<String> expected, Consumer<String> notes)
      throws IOException {
    return open(Source.open(file, format, notes), format, expected, notes);
  }

  /** Opens a pipe. It waits for no more than the first row of numbers. */
  public static Table open(
      String name,
      InputStream stream,
      TableFormat format,
      List<String> expected,
      Consumer<String> notes)
      throws IOException {
    return open(Source.of(name, stream, format, notes), format, expected, notes);
  }

  private static Table open(
      Source source, TableFormat format, List<String> expected, Consumer<String> notes)
      throws IOException {
    for (String token : format.missing()) {
      if (MissingValues.isNumberWithComma(token)) {
        notes.accept(
            "--missing " + quote(token) + " is one number; repeat the flag to give several");
      }
    }
    Closeable opened = source;
    try {
      Table table =
          switch (source.form()) {
            case TEXT -> openText(source, new LineBuffer(source), format, expected, notes);
            case JSON ->
                TypedTable.open(source, new JsonRows(source, notes), "record", format, notes);
            case NUMPY -> NumpyTable.open(source, format, notes);
            case PARQUET ->
                TypedTable.open(source, ParquetRows.open(source, notes), "row", format, notes);
            case WORKBOOK -> Workbook.open(source, format, expected, notes);
          };
      opened = table;
      if (format.reverse()) {
        table.reverse();
      }
      return table;
    } catch (IOException | RuntimeException e) {
      opened.close();
      throw e;
    }
  }

  static Table openText(
      Source source,
      LineBuffer buffer,
      TableFormat format,
      List<String> expected,
      Consumer<String> notes)
      throws IOException {
    var detector = new LayoutDetector(buffer, format, expected);
    while (true) {
      boolean more = detector.readSample();
      ForeignFiles.refuseTar(buffer);
      if (LibsvmTable.recognises(buffer, format)) {
        return LibsvmTable.open(source, buffer, format, notes);
      }
      Layout layout = detector.detect();
      if (layout == null && buffer.hasEnded()) {
        layout = detector.detectByHeader();
      }
      if (layout != null) {
        return DelimitedTable.open(source, buffer, layout, format, notes);
      }
      if (!more) {
        throw detector.noTable();
      }
    }
  }
}
