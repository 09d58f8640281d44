package io.gaintrack.internal.io.formats;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gaintrack.internal.io.InputException;
import io.gaintrack.internal.io.Limits;
import io.gaintrack.internal.io.cell.DecimalMark;
import io.gaintrack.internal.io.cell.MissingValues;
import io.gaintrack.internal.io.stream.BulkInput;
import io.gaintrack.internal.io.text.ColumnKinds;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.Row;
import org.jspecify.annotations.Nullable;

/**
 * A worksheet as tab-separated text, row n on line n. People lay a sheet out as they do a text
 * file, with titles, units and notes, so the same reader finds its table.
 */
final class SheetText extends BulkInput {
  private static final int MOST_ROWS = 1 << 24;
  private static final int MOST_COLUMNS = 1 << 14;
  private static final int SAMPLE_CELLS = 1 << 16;
  private static final long MILLIS_A_DAY = 86_400_000;

  /** The serial number of the year 10000. */
  private static final double LAST_DAY = 2_958_466;

  /** Quoted, escaped and bracketed parts of a number format, but for elapsed time such as [h]. */
  private static final Pattern LITERALS =
      Pattern.compile("\"[^\"]*\"|[\\\\_*].|\\[(?![hms]+])[^]]*]|general");

  private final String name;
  private final Iterator<Row> rows;
  private final boolean from1904;
  private DecimalMark mark = DecimalMark.POINT;
  private final Deque<Row> ahead = new ArrayDeque<>();
  private final Map<Integer, Boolean> datesByFormat = new HashMap<>();
  private ByteBuffer pending = ByteBuffer.allocate(0);
  private int width;
  private int line;

  SheetText(String name, Iterator<Row> rows, boolean from1904, @Nullable DecimalMark stated) {
    this.name = name;
    this.rows = rows;
    this.from1904 = from1904;

    // A sheet leaves out empty cells, and text needs every row as wide as the others.
    for (int cells = 0; ahead.size() < Limits.SAMPLE_ROWS && cells < SAMPLE_CELLS; ) {
      Row row = readRow();
      if (row == null) {
        break;
      }
      ahead.add(row);
      cells += row.getCellCount();
      width = Math.max(width, filled(row));
    }
    mark = stated == null ? markOfText() : stated;
  }

  /** The mark of the numbers that are stored as text. The others are written with it too. */
  DecimalMark mark() {
    return mark;
  }

  private DecimalMark markOfText() {
    var kinds = new ColumnKinds(width, false);
    var missing = new MissingValues(List.of());
    for (Row row : ahead) {
      for (int column = 0; column < Math.min(width, row.getCellCount()); column++) {
        Cell cell = row.getCell(column);
        if (cell != null && cell.getValue() instanceof String text) {
          kinds.add(column, text.strip(), missing);
        }
      }
    }
    return Objects.requireNonNullElse(kinds.decimalMark(), DecimalMark.POINT);
  }

  private @Nullable Row readRow() {
    try {
      Row row = rows.hasNext() ? rows.next() : null;
      if (row != null && (row.getRowNum() > MOST_ROWS || row.getCellCount() > MOST_COLUMNS)) {
        throw new IllegalStateException("a cell lies outside the sheet");
      }
      return row;
    } catch (RuntimeException e) {
      throw Workbook.unreadable(name, e);
    }
  }

  private int filled(Row row) {
    int count = row.getCellCount();
    while (count > 0 && text(row.getCell(count - 1)).isEmpty()) {
      count--;
    }
    return count;
  }

  @Override
  public int read(byte[] buffer, int offset, int length) {
    int count = 0;
    while (count < length && (pending.hasRemaining() || writeRow())) {
      int part = Math.min(length - count, pending.remaining());
      pending.get(buffer, offset + count, part);
      count += part;
    }
    return count == 0 && length > 0 ? -1 : count;
  }

  private boolean writeRow() {
    Row row = ahead.isEmpty() ? readRow() : ahead.poll();
    if (row == null) {
      return false;
    }
    var text = new StringBuilder();
    for (line++; line < row.getRowNum(); line++) {
      text.append('\n');
    }
    int count = filled(row);
    for (int column = 0; column < Math.max(count, width); column++) {
      text.append(column == 0 ? "" : "\t").append(column < count ? text(row.getCell(column)) : "");
    }
    pending = ByteBuffer.wrap(text.append('\n').toString().getBytes(UTF_8));
    return true;
  }

  private String text(@Nullable Cell cell) {
    if (cell == null) {
      return "";
    }
    return switch (cell.getValue()) {
      case BigDecimal number
          when isDate(cell) && number.signum() >= 0 && number.doubleValue() < LAST_DAY ->
          date(number.doubleValue());
      case BigDecimal _ -> cell.getRawValue().replace('.', mark.symbol);
      case Boolean truth -> truth ? "TRUE" : "FALSE";
      case null -> "";
      case Object words -> quoted(words.toString());
    };
  }

  private static String quoted(String text) {
    String plain = InputException.printable(text).strip();
    return plain.contains("\"") ? '"' + plain.replace("\"", "\"\"") + '"' : plain;
  }

  private boolean isDate(Cell cell) {
    if (cell.getDataFormatId() == null) {
      return false;
    }
    return datesByFormat.computeIfAbsent(
        cell.getDataFormatId(),
        id -> {
          String format = cell.getDataFormatString();
          // The built-in formats of East Asian dates have no code in the file.
          return format == null
              ? (id >= 27 && id <= 36) || (id >= 50 && id <= 58)
              : LITERALS
                  .matcher(format.toLowerCase(Locale.ROOT))
                  .replaceAll("")
                  .matches("(?s).*[ymdhs].*");
        });
  }

  /** Counts days from 1904, or from 1900, which spreadsheets take for a leap year. */
  private String date(double serial) {
    LocalDate zero =
        from1904 ? LocalDate.of(1904, 1, 1) : LocalDate.of(1899, 12, serial < 60 ? 31 : 30);
    long millis = Math.round(serial * MILLIS_A_DAY);
    LocalDateTime time = zero.atStartOfDay().plus(Duration.ofMillis(millis));
    if (serial < 1) {
      return DateTimeFormatter.ISO_LOCAL_TIME.format(time);
    }
    return (millis % MILLIS_A_DAY == 0
            ? DateTimeFormatter.ISO_LOCAL_DATE
            : DateTimeFormatter.ISO_LOCAL_DATE_TIME)
        .format(time);
  }
}
