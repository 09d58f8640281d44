package io.gaintrack.internal.io;

import static io.gaintrack.internal.io.LineBuffer.isLineEnd;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.gaintrack.internal.io.TableFormat.Delimiter;
import io.gaintrack.internal.io.cell.PlainNumber;
import io.gaintrack.internal.io.stream.Spool;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.util.Arrays;

/**
 * Splits lines into cells, in place and without decoding them: RFC 4180, with any line end and with
 * padding around the cells. A quote that does not enclose a whole cell is an ordinary character, so
 * a stray one cannot swallow the rows after it.
 */
public final class Records {
  private static final int NOT_QUOTED = -1;
  private static final int NEEDS_MORE = -2;
  private static final int NO_MARK = -1;

  private final LineBuffer buffer;
  private final byte separator;
  private final boolean splitsAtBlanks;
  private final int maxCells;

  private final PlainNumber scanner = new PlainNumber();
  private char decimalMark = PlainNumber.NO_FRACTION;
  private char unquotedMark = PlainNumber.NO_FRACTION;

  private int position;
  private long nextLine = 1;
  private boolean afterCarriageReturn;
  private int mark = NO_MARK;
  private long markedLine;

  private int recordStart;
  private long line;
  private int count;
  private int[] starts = new int[16];
  private int[] ends = new int[16];
  private boolean[] quoted = new boolean[16];

  /** The cells that were read as numbers on the way; NaN for the others. */
  private double[] numbers = new double[16];

  public Records(LineBuffer buffer, Delimiter delimiter, int maxCells) {
    this.buffer = buffer;
    this.separator = delimiter.symbol;
    this.splitsAtBlanks = delimiter == Delimiter.WHITESPACE;
    this.maxCells = maxCells;
  }

  /** Moves to the next record, which may be blank; false at the end. */
  public boolean next() throws IOException {
    if (!reachLine()) {
      return false;
    }
    while (!split()) {
      refill();
    }
    return true;
  }

  /** Passes over the lines before {@code first}, whatever quotes they hold. */
  public void skipToLine(long first) throws IOException {
    while (nextLine < first && reachLine()) {
      int end = position;
      while (!isLineEnd(buffer.bytes[end])) {
        end++;
      }
      endLineAt(end, 0);
    }
  }

  private boolean reachLine() throws IOException {
    while (position < buffer.limit || refill()) {
      boolean halfOfLineEnd = afterCarriageReturn && buffer.bytes[position] == '\n';
      afterCarriageReturn = false;
      if (!halfOfLineEnd) {
        return true;
      }
      position++;
    }
    return false;
  }

  private boolean refill() throws IOException {
    int kept = mark == NO_MARK ? position : mark;
    buffer.discard(kept);
    position -= kept;
    if (mark != NO_MARK) {
      mark = 0;
    }
    return buffer.extend();
  }

  /**
   * Finds the cells of the record at the position; false if a quoted cell runs past the buffer.
   * Keep this above the 325 bytes that C2 inlines, or it is compiled again into each of its
   * callers.
   */
  private boolean split() {
    byte[] bytes = buffer.bytes;
    int innerLineEnds = 0;
    int i = position;
    count = 0;
    while (true) {
      i = skipPadding(bytes, i);
      if (splitsAtBlanks && count > 0 && isLineEnd(bytes[i])) {
        break;
      }
      int closing = bytes[i] == '"' ? closingQuote(bytes, i) : NOT_QUOTED;
      if (closing == NEEDS_MORE) {
        return false;
      }
      if (closing == NOT_QUOTED) {
        int start = i;
        double number = scanner.scan(bytes, i, buffer.limit, unquotedMark);
        i = scanner.end();
        if (endsCell(bytes[i])) {
          add(start, i, false, number);
        } else {
          while (bytes[i] != separator && (bytes[i] > '\r' || !endsCell(bytes[i]))) {
            i++;
          }
          addText(bytes, start, i, false);
        }
      } else {
        for (int at = i; at < closing; at++) {
          boolean endsLine = bytes[at] == '\n' || (bytes[at] == '\r' && bytes[at + 1] != '\n');
          innerLineEnds += endsLine ? 1 : 0;
        }
        addText(bytes, skipPadding(bytes, i + 1), closing, true);
        i = splitsAtBlanks ? closing + 1 : skipPadding(bytes, closing + 1);
      }
      if (isLineEnd(bytes[i])) {
        break;
      }
      i++;
    }
    recordStart = position;
    line = nextLine;
    endLineAt(i, innerLineEnds);
    return true;
  }

  private void endLineAt(int index, int innerLineEnds) {
    afterCarriageReturn = buffer.bytes[index] == '\r';
    position = index + 1;
    nextLine += 1 + innerLineEnds;
  }

  private boolean endsCell(byte b) {
    return b == separator || isLineEnd(b) || (splitsAtBlanks && b == '\t');
  }

  private boolean isPadding(byte b) {
    return b == ' ' || (b == '\t' && separator != '\t');
  }

  private int skipPadding(byte[] bytes, int from) {
    int i = from;
    while (isPadding(bytes[i])) {
      i++;
    }
    return i;
  }

  private int closingQuote(byte[] bytes, int opening) {
    int reach = opening + Limits.QUOTED_CELL_BYTES;
    for (int i = opening + 1; i < Math.min(reach, buffer.limit); i++) {
      if (bytes[i] == '"') {
        if (bytes[i + 1] != '"') {
          int after = splitsAtBlanks ? i + 1 : skipPadding(bytes, i + 1);
          return endsCell(bytes[after]) ? i : NOT_QUOTED;
        }
        i++;
      }
    }
    boolean hopeless = reach <= buffer.limit || buffer.limit - position > Limits.LINE_BYTES;
    return hopeless || buffer.hasEnded() ? NOT_QUOTED : NEEDS_MORE;
  }

  private void addText(byte[] bytes, int start, int paddedEnd, boolean inQuotes) {
    int end = paddedEnd;
    while (end > start && isPadding(bytes[end - 1])) {
      end--;
    }
    add(start, end, inQuotes, Double.NaN);
  }

  private void add(int start, int end, boolean inQuotes, double number) {
    if (count == starts.length) {
      grow();
    }
    starts[count] = start;
    ends[count] = end;
    numbers[count] = number;
    quoted[count++] = inQuotes;
  }

  private void grow() {
    if (count >= maxCells) {
      throw new InputException(
          buffer.name() + ", line " + nextLine,
          "more than the limit of " + maxCells + " columns; save wide data as .npy or LIBSVM");
    }
    starts = Arrays.copyOf(starts, 2 * count);
    ends = Arrays.copyOf(ends, 2 * count);
    quoted = Arrays.copyOf(quoted, 2 * count);
    numbers = Arrays.copyOf(numbers, 2 * count);
  }

  /** Remembers the current record, for {@link #returnToMark}. */
  public void mark() {
    mark = recordStart;
    markedLine = line;
  }

  public int bytesSinceMark() {
    return position - mark;
  }

  public void returnToMark() {
    position = mark;
    nextLine = markedLine;
    mark = NO_MARK;
    split();
  }

  /** Puts this record on a stack, for {@link #pop}. */
  public void push(Spool spool) throws IOException {
    spool.push(line, buffer.bytes, recordStart, position - recordStart);
  }

  /** Moves to the record on top of the stack; false if there is none. */
  public boolean pop(Spool spool) throws IOException {
    ByteBuffer record = spool.pop();
    if (record == null) {
      return false;
    }
    buffer.replace(record);
    position = 0;
    nextLine = spool.position();
    return split();
  }

  /** The 1-based line on which the record starts. */
  public long line() {
    return line;
  }

  public String place() {
    return buffer.name() + ", line " + line;
  }

  public int count() {
    return count;
  }

  /** The number of cells up to the last that is not empty; 0 for a blank record. */
  public int filledCount() {
    int filled = count;
    while (filled > 0 && isEmpty(filled - 1)) {
      filled--;
    }
    return filled;
  }

  /** The first cell that is not empty, as a sheet may have a margin; 0 for a blank record. */
  public int lead() {
    for (int cell = 0; cell < count; cell++) {
      if (!isEmpty(cell)) {
        return cell;
      }
    }
    return 0;
  }

  public boolean isEmpty(int cell) {
    return cell >= count || starts[cell] == ends[cell];
  }

  /** Until this is called, only whole numbers count as plainly written. */
  public void setDecimalMark(char mark) {
    decimalMark = mark;
    unquotedMark = mark == separator ? PlainNumber.NO_FRACTION : mark;
  }

  /** The value of a cell that is a plainly written number, else NaN. */
  public double plainNumber(int cell) {
    return Double.isNaN(numbers[cell])
        ? PlainNumber.parse(buffer.bytes, starts[cell], ends[cell], decimalMark)
        : numbers[cell];
  }

  public boolean splitsAtBlanks() {
    return splitsAtBlanks;
  }

  public boolean isQuoted(int cell) {
    return quoted[cell];
  }

  public byte[] bytes() {
    return buffer.bytes;
  }

  public int start(int cell) {
    return starts[cell];
  }

  public int end(int cell) {
    return ends[cell];
  }

  /** The cell's first byte, or 0 if it is empty. */
  public byte initial(int cell) {
    return isEmpty(cell) ? 0 : buffer.bytes[starts[cell]];
  }

  /** The cell as UTF-8 or, where it is not that, as Windows-1252. */
  public String text(int cell) {
    if (isEmpty(cell)) {
      return "";
    }
    String text = decode(cell, UTF_8);
    if (text.indexOf('\ufffd') >= 0) {
      text = decode(cell, Charset.forName("windows-1252"));
    }
    return quoted[cell] ? text.replace("\"\"", "\"") : text;
  }

  public boolean isUtf8(int cell) {
    return isEmpty(cell) || decode(cell, UTF_8).indexOf('\ufffd') < 0;
  }

  private String decode(int cell, Charset charset) {
    return new String(buffer.bytes, starts[cell], ends[cell] - starts[cell], charset);
  }
}
