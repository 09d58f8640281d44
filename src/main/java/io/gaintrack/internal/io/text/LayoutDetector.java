package io.gaintrack.internal.io.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.gaintrack.internal.io.ColumnNames;
import io.gaintrack.internal.io.InputException;
import io.gaintrack.internal.io.Limits;
import io.gaintrack.internal.io.LineBuffer;
import io.gaintrack.internal.io.Records;
import io.gaintrack.internal.io.TableFormat;
import io.gaintrack.internal.io.TableFormat.Delimiter;
import io.gaintrack.internal.io.cell.MissingValues;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads the first lines of a text file, and finds the delimiter that makes most sense of them. */
public final class LayoutDetector {

  private static final int SAMPLE_BYTES = 1 << 16;

  /** Wide rows are sampled past {@link #SAMPLE_BYTES}: this many, or fewer if they are huge. */
  private static final int WIDE_SAMPLE_LINES = 20;

  private static final int WIDE_SAMPLE_BYTES = 1 << 22;
  private static final int FEWEST_SAMPLE_LINES = 3;

  /** A header of the rows' width counts for as much as this many times their digits. */
  private static final int HEADER_WEIGHT = 3;

  private final LineBuffer buffer;
  private final TableFormat format;
  private final MissingValues missing;
  private final Set<String> expected = new HashSet<>();
  private final boolean[] seen = new boolean[256];
  private int scanned;
  private long lines;

  public LayoutDetector(LineBuffer buffer, TableFormat format, List<String> expectedNames) {
    this.buffer = buffer;
    this.format = format;
    this.missing = new MissingValues(format.missing());
    for (String name : expectedNames) {
      expected.add(ColumnNames.fold(name));
    }
  }

  /** Waits for a line, and takes those that have come with it; false if more would not help. */
  public boolean readSample() throws IOException {
    long deadline = System.nanoTime() + Limits.PATIENCE_NANOS;
    while (buffer.extend()) {
      for (; scanned < buffer.limit; scanned++) {
        byte b = buffer.bytes[scanned];
        boolean secondHalf = b == '\n' && scanned > 0 && buffer.bytes[scanned - 1] == '\r';
        lines += LineBuffer.isLineEnd(b) && !secondHalf ? 1 : 0;
        seen[Byte.toUnsignedInt(b)] = true;
      }
      if (isSampleFull() || !buffer.hasMoreBy(deadline)) {
        break;
      }
    }
    return !buffer.hasEnded()
        && lines < firstLine() + Limits.SAMPLE_ROWS
        && buffer.limit < 2 * Limits.LINE_BYTES;
  }

  private boolean isSampleFull() {
    long sampled = lines - firstLine();
    return (scanned >= SAMPLE_BYTES && sampled >= WIDE_SAMPLE_LINES)
        || (scanned >= WIDE_SAMPLE_BYTES && sampled >= FEWEST_SAMPLE_LINES)
        || scanned >= 2 * Limits.LINE_BYTES;
  }

  private long firstLine() {
    return format.headerLine() == null ? 1 : Math.max(1, format.headerLine());
  }

  /** The best layout, or null if the lines so far hold no row of numbers. */
  public @Nullable Layout detect() throws IOException {
    TableFinder.Found best = null;
    TableFinder.Found singleColumn = null;
    for (Delimiter delimiter : candidates()) {
      TableFinder.Found found = TableFinder.first(sample(delimiter), delimiter, format);
      if (found != null && found.layout().width() == 1) {
        singleColumn = better(singleColumn, found);
      } else if (found != null && !onlyGainsATitle(found, best)) {
        best = better(best, found);
      }
    }
    if (best == null || singleColumn == null) {
      TableFinder.Found only = best == null ? singleColumn : best;
      return only == null ? null : only.layout();
    }
    if (score(singleColumn) > score(best)) {
      return singleColumn.layout();
    }
    if (score(singleColumn) == score(best)
        && singleColumn.layout().hasHeader()
        && !best.layout().hasHeader()
        && best.layout().delimiter() == Delimiter.COMMA) {
      if (singleColumn.headerExpected()) {
        return singleColumn.layout();
      }
      throw new InputException(
          buffer.name() + ", line " + best.layout().firstDataLine(),
          "this is either one column of numbers with commas in them (--delimiter semicolon) or "
              + best.layout().width()
              + " columns without a header (--delimiter comma)");
    }
    return best.layout();
  }

  /** For a table with no number in it, such as rows to be forecast: the widest expected header. */
  public @Nullable Layout detectByHeader() throws IOException {
    Layout widest = null;
    if (Objects.equals(format.headerLine(), TableFormat.NO_HEADER)) {
      return null;
    }
    for (Delimiter delimiter : candidates()) {
      List<SampleRow> rows = sample(delimiter);
      if (!rows.isEmpty() && rows.getFirst().namesExpected()) {
        long line = rows.getFirst().line();
        int width = rows.getFirst().filled();
        if (widest == null || width > widest.width()) {
          widest = new Layout(delimiter, line, 0, line + 1, width, width, Layout.Preamble.NONE);
        }
      }
    }
    return widest;
  }

  /** Blanks may split a title into as many words as a row by chance. */
  private static boolean onlyGainsATitle(
      TableFinder.Found found, TableFinder.@Nullable Found best) {
    return best != null
        && found.layout().delimiter() == Delimiter.WHITESPACE
        && found.digits() <= best.digits()
        && !found.headerExpected();
  }

  private List<Delimiter> candidates() {
    Delimiter stated = format.delimiter() == null ? declaredForExcel() : format.delimiter();
    if (stated != null) {
      return List.of(stated);
    }
    List<Delimiter> candidates = new ArrayList<>();
    for (Delimiter delimiter : Delimiter.values()) {
      // The semicolon is always tried: where there is none, it reads the file as one column.
      if (seen[delimiter.symbol]
          || delimiter == Delimiter.SEMICOLON
          || (delimiter == Delimiter.WHITESPACE && seen['\t'])) {
        candidates.add(delimiter);
      }
    }
    return candidates;
  }

  /** The delimiter in a first line such as "sep=;". */
  private @Nullable Delimiter declaredForExcel() {
    byte[] bytes = buffer.bytes;
    if (buffer.limit > 5 && new String(bytes, 0, 4, ISO_8859_1).equals("sep=")) {
      for (Delimiter delimiter : Delimiter.values()) {
        if (bytes[4] == delimiter.symbol) {
          return delimiter;
        }
      }
    }
    return null;
  }

  private List<SampleRow> sample(Delimiter delimiter) throws IOException {
    var records = new Records(new LineBuffer(buffer), delimiter, Limits.TEXT_COLUMNS);
    records.skipToLine(firstLine());
    List<SampleRow> rows = new ArrayList<>();
    while (rows.size() < Limits.SAMPLE_ROWS && records.next()) {
      if (records.filledCount() > 0) {
        rows.add(SampleRow.of(records, missing, expected, rows.isEmpty()));
      }
    }
    Integer stated = format.headerLine();
    if (stated != null && stated > 0 && !rows.isEmpty() && rows.getFirst().line() != stated) {
      throw new InputException(
          buffer.name() + ", line " + stated, "--header-line names a blank line");
    }
    return rows;
  }

  private static TableFinder.Found better(TableFinder.@Nullable Found old, TableFinder.Found next) {
    return old == null || score(next) > score(old) ? next : old;
  }

  /** The right delimiter leaves the most digits in cells that are numbers. */
  private static long score(TableFinder.Found found) {

    return found.digits() * (found.isCorroborated() ? HEADER_WEIGHT : 1);
  }

  public InputException noTable() {
    if (buffer.limit == 0) {
      return new InputException(buffer.name(), "it is empty");
    }
    if (seen[0]) {
      return new InputException(
          buffer.name(),
          "this is not text or a format that is known; if it is text, give its --encoding");
    }
    if (new String(buffer.bytes, 0, Math.min(buffer.limit, SAMPLE_BYTES), ISO_8859_1)
        .lines()
        .anyMatch(line -> line.startsWith("{\"") || line.startsWith("[{"))) {
      return new InputException(buffer.name(), "this is JSON below other text; remove that text");
    }
    return new InputException(
        buffer.name(),
        buffer.hasEnded() && lines <= Limits.SAMPLE_ROWS
            ? "no rows of numbers, with cells between commas, semicolons, tabs, bars or spaces"
            : "no rows of numbers in the first lines; if the table starts later, give --header-line");
  }
}
