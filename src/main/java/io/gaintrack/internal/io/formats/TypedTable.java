package io.gaintrack.internal.io.formats;

import io.gaintrack.internal.io.InputException;
import io.gaintrack.internal.io.Limits;
import io.gaintrack.internal.io.Source;
import io.gaintrack.internal.io.Table;
import io.gaintrack.internal.io.TableFormat;
import io.gaintrack.internal.io.cell.DecimalMark;
import io.gaintrack.internal.io.cell.MissingValues;
import io.gaintrack.internal.io.stream.Spool;
import io.gaintrack.internal.io.text.ColumnKinds;
import io.gaintrack.internal.io.text.WrittenNumbers;
import io.gaintrack.internal.model.NumberedNames;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A table over typed rows. Numbers that are stored as text are read as in a text file. */
final class TypedTable extends Table {
  private static final int SAMPLE_CELLS = 1 << 16;
  private static final int FEWEST_SAMPLE_ROWS = 3;

  /** What pandas calls an index without a name. */
  private static final String PANDAS_INDEX = "__index_level_";

  private final TypedRows rows;
  private final String rowWord;
  private final List<CopiedRow> sample;
  private final boolean sampleIsAll;
  private final ColumnKinds kinds;
  private final MissingValues missing;
  private final WrittenNumbers written;
  private @Nullable Spool reversed;
  private TypedRow current;
  private long row;

  private TypedTable(
      Source source,
      TypedRows rows,
      String rowWord,
      List<CopiedRow> sample,
      boolean sampleIsAll,
      TableFormat format,
      Consumer<String> notes) {
    super(source, NumberedNames.distinct(rows.names()), notes);
    this.rows = rows;
    this.rowWord = rowWord;
    this.sample = sample;
    this.sampleIsAll = sampleIsAll;
    current = rows;
    missing = new MissingValues(format.missing());
    kinds = new ColumnKinds(names().size(), sampleIsAll);
    for (CopiedRow first : sample) {
      kinds.addRow();
      for (int column = 0; column < names().size(); column++) {
        if (Double.isNaN(first.number(column))) {
          kinds.add(column, first.text(column), missing);
        } else {
          kinds.addNumber(column);
        }
      }
    }
    DecimalMark mark = format.decimalMark() == null ? kinds.decimalMark() : format.decimalMark();
    written =
        new WrittenNumbers(this, kinds, missing, mark, TableFormat.Delimiter.COMMA, "", notes);
  }

  /**
   * Reads the first rows. The table closes {@code rows}, as does a failure.
   *
   * @param rowWord what the format calls a row
   */
  static TypedTable open(
      Source source, TypedRows rows, String rowWord, TableFormat format, Consumer<String> notes)
      throws IOException {
    try {
      List<CopiedRow> sample = new ArrayList<>();
      boolean more = rows.next();
      long deadline = System.nanoTime() + Limits.PATIENCE_NANOS;
      while (more) {
        sample.add(CopiedRow.of(rows, rows.names().size()));
        boolean enough =
            sample.size() >= Limits.SAMPLE_ROWS
                || (sample.size() >= FEWEST_SAMPLE_ROWS
                    && (long) sample.size() * rows.names().size() >= SAMPLE_CELLS);
        if (enough || !rows.isReadyBy(deadline)) {
          break;
        }
        more = rows.next();
      }
      rows.fixNames(!more);
      if (rows.names().isEmpty()) {
        throw new InputException(source.name(), "it holds no columns");
      }
      return new TypedTable(source, rows, rowWord, sample, !more, format, notes);
    } catch (IOException | RuntimeException e) {
      rows.close();
      throw e;
    }
  }

  @Override
  public boolean next() throws IOException {
    if (reversed != null) {
      ByteBuffer bytes = reversed.pop();
      if (bytes != null) {
        current = CopiedRow.read(bytes);
        row = reversed.position();
      }
      return bytes != null;
    }
    if (row < sample.size()) {
      current = sample.get((int) row++);
      return true;
    }
    if (sampleIsAll || !rows.next()) {
      return false;
    }
    current = rows;
    row++;
    return true;
  }

  @Override
  protected void readBackward(Spool spool) throws IOException {
    while (next()) {
      ByteBuffer bytes = CopiedRow.of(current, names().size()).write();
      spool.push(row, bytes.array(), bytes.arrayOffset(), bytes.position());
    }
    reversed = spool;
  }

  @Override
  public double number(int column) {
    double value = current.number(column);
    if (!Double.isFinite(value)) {
      return written.read(column, current.text(column));
    }
    boolean absent =
        rows.isSingle(column) ? missing.containsRounded((float) value) : missing.contains(value);
    return absent ? Double.NaN : value;
  }

  @Override
  public String text(int column) {
    return current.text(column).strip();
  }

  @Override
  public Kind kind(int column) {
    return rows.names().get(column).startsWith(PANDAS_INDEX) && kinds.of(column) == Kind.NUMBERS
        ? Kind.SPACER
        : kinds.of(column);
  }

  @Override
  protected List<String> firstCells(int column) {
    return sample.stream().map(first -> first.text(column)).toList();
  }

  @Override
  public String place() {
    return name() + ", " + rowWord + " " + row;
  }

  @Override
  public double progress() throws IOException {
    return reversed == null && rows.count() > 0
        ? (double) row / (double) rows.count()
        : super.progress();
  }

  @Override
  public void close() throws IOException {
    try {
      rows.close();
    } finally {
      super.close();
    }
  }
}
