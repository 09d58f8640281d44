package io.gaintrack.internal.io;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gaintrack.internal.io.cell.PlainNumber;
import java.io.IOException;
import java.io.OutputStream;

/** Writes UTF-8 CSV whose numbers round-trip, and whose text no spreadsheet takes for a formula. */
public final class CsvWriter implements RowWriter {
  private static final int BUFFERED_CHARACTERS = 1 << 15;
  private static final String FORMULA_STARTS = "=+-@";
  private static final String NEEDS_QUOTES = ",;\"\t\r\n";

  private final OutputStream out;
  private final StringBuilder pending = new StringBuilder();
  private boolean inRow;

  public CsvWriter(OutputStream out) {
    this.out = out;
  }

  /** The shortest text that reads back as this value; empty for NaN. */
  public static String format(double value) {
    return append(new StringBuilder(), value).toString();
  }

  private static StringBuilder append(StringBuilder text, double value) {
    if (Double.isNaN(value)) {
      return text;
    }
    boolean whole = value != 0 && Math.abs(value) < 1e15 && value == Math.rint(value);
    return whole ? text.append((long) value) : text.append(value);
  }

  private StringBuilder cell() {
    if (inRow) {
      pending.append(',');
    }
    inRow = true;
    return pending;
  }

  /** Adds a number; NaN gives an empty cell. */
  @Override
  public CsvWriter number(double value) {
    append(cell(), value);
    return this;
  }

  /** Adds text. An apostrophe goes before text that would start a formula. */
  @Override
  public CsvWriter text(String text) {
    String safe = startsFormula(text) ? "'" + text : text;
    boolean quoted = false;
    for (int i = 0; i < safe.length() && !quoted; i++) {
      quoted = NEEDS_QUOTES.indexOf(safe.charAt(i)) >= 0;
    }
    cell().append(quoted ? '"' + safe.replace("\"", "\"\"") + '"' : safe);
    return this;
  }

  private static boolean startsFormula(String text) {
    String visible = text.stripLeading();
    if (visible.isEmpty() || FORMULA_STARTS.indexOf(visible.charAt(0)) < 0) {
      return false;
    }
    byte[] bytes = text.getBytes(UTF_8);
    return Double.isNaN(PlainNumber.parse(bytes, 0, bytes.length, '.'));
  }

  @Override
  public void endRow() throws IOException {
    pending.append('\n');
    inRow = false;
    if (pending.length() >= BUFFERED_CHARACTERS) {
      flush();
    }
  }

  @Override
  public void flush() throws IOException {
    byte[] bytes = pending.toString().getBytes(UTF_8);
    pending.setLength(0);
    out.write(bytes);
    out.flush();
  }
}
