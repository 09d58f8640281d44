package io.gaintrack.internal.io;

import io.gaintrack.internal.io.TableFormat.Delimiter;
import io.gaintrack.internal.io.TableFormat.IndexRange;
import io.gaintrack.internal.io.stream.Spool;
import io.gaintrack.internal.model.NumberedNames;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.Consumer;

/** Sparse rows of the form "label index:value index:value". Column 0 is the label. */
public final class LibsvmTable extends Table {
  private static final int LINES_TO_RECOGNISE = 100;

  private final LibsvmRows rows;
  private final IndexRange indices;
  private int[] columns = new int[0];
  private double[] values = new double[0];
  private int count;
  private boolean notedOutsider;

  private LibsvmTable(Source source, LibsvmRows rows, IndexRange indices, Consumer<String> notes) {
    super(source, NumberedNames.libsvm(indices.first(), indices.last()), notes);
    this.rows = rows;
    this.indices = indices;
  }

  /** Whether the first line with more than a label is a number and then index:value pairs. */
  public static boolean recognises(LineBuffer buffer, TableFormat format) throws IOException {
    if (format.indices() != null) {
      return true;
    }
    if (format.delimiter() != null || format.headerLine() != null) {
      return false;
    }
    var records = new Records(new LineBuffer(buffer), Delimiter.WHITESPACE, Limits.FEATURES);
    while (records.line() < LINES_TO_RECOGNISE && records.next()) {
      int cells = LibsvmRows.cellsBeforeComment(records);
      if (cells > 0 && Double.isNaN(LibsvmRows.parse(records, records.start(0), records.end(0)))) {
        return false;
      }
      if (cells > 1) {
        return LibsvmRows.isPair(records, cells - 1) && records.text(1).contains(":");
      }
    }
    return false;
  }

  public static LibsvmTable open(
      Source source, LineBuffer buffer, TableFormat format, Consumer<String> notes)
      throws IOException {
    IndexRange indices = format.indices() == null ? scanIndices(source, format) : format.indices();
    return new LibsvmTable(source, new LibsvmRows(buffer, format), indices, notes);
  }

  /** The format does not state its width, so the file is read once to find it. */
  private static IndexRange scanIndices(Source source, TableFormat format) throws IOException {
    Path file = source.file();
    if (file == null) {
      throw new InputException(
          source.name(),
          "LIBSVM rows on a pipe need the range of their indices, such as --indices 1-300");
    }
    int first = 1;
    int last = 1;
    try (Source again = Source.open(file, format, _ -> {})) {
      var rows = new LibsvmRows(new LineBuffer(again), format);
      while (rows.next()) {
        if (rows.count() > 0) {
          first = Math.min(first, rows.index(0));
          last = Math.max(last, rows.index(rows.count() - 1));
        }
      }
    }
    return new IndexRange(first, last);
  }

  public IndexRange indices() {
    return indices;
  }

  @Override
  public boolean next() throws IOException {
    if (!rows.next()) {
      return false;
    }
    if (columns.length < rows.count()) {
      columns = new int[2 * rows.count()];
      values = new double[2 * rows.count()];
    }
    count = 0;
    for (int i = 0; i < rows.count(); i++) {
      int index = rows.index(i);
      if (index >= indices.first() && index <= indices.last()) {
        columns[count] = index - indices.first() + 1;
        values[count++] = rows.value(i);
      } else if (!notedOutsider) {
        notedOutsider = true;
        notes.accept(
            "%s: index %s is outside %s-%s; such entries are left out"
                .formatted(place(), index, indices.first(), indices.last()));
      }
    }
    return true;
  }

  @Override
  protected void readBackward(Spool spool) throws IOException {
    rows.readBackward(spool);
  }

  /** How many features this row lists. The others are 0. */
  public int entries() {
    return count;
  }

  /** The column of an entry; they ascend. */
  public int entryColumn(int entry) {
    return columns[entry];
  }

  /** The value of an entry, or NaN if it is missing. */
  public double entryValue(int entry) {
    return values[entry];
  }

  @Override
  public double number(int column) {
    if (column == 0) {
      return rows.label();
    }
    int entry = Arrays.binarySearch(columns, 0, count, column);
    return entry < 0 ? 0 : values[entry];
  }

  @Override
  public String text(int column) {
    return CsvWriter.format(number(column));
  }

  @Override
  public String place() {
    return rows.place();
  }
}
