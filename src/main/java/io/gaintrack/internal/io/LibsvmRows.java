package io.gaintrack.internal.io;

import static io.gaintrack.internal.io.InputException.quote;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.gaintrack.internal.io.TableFormat.Delimiter;
import io.gaintrack.internal.io.cell.MissingValues;
import io.gaintrack.internal.io.cell.PlainNumber;
import io.gaintrack.internal.io.stream.Spool;
import java.io.IOException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Parses LIBSVM lines, with the query ids and comments that SVMlight adds. */
final class LibsvmRows {
  private final Records records;
  private final MissingValues missing;
  private @Nullable Spool reversed;
  private double label;
  private int count;

  /** Each entry's index in the high half and its cell in the low half, so that they sort as one. */
  private long[] entries = new long[0];

  private double[] valueOfCell = new double[0];

  LibsvmRows(LineBuffer buffer, TableFormat format) {
    records = new Records(buffer, Delimiter.WHITESPACE, Limits.FEATURES);
    missing = new MissingValues(format.missing());
  }

  static int cellsBeforeComment(Records record) {
    int filled = record.filledCount();
    int cells = 0;
    while (cells < filled && record.initial(cells) != '#') {
      cells++;
    }
    return cells;
  }

  static double parse(Records record, int start, int end) {
    return PlainNumber.parse(record.bytes(), start, end, '.');
  }

  static boolean isPair(Records record, int cell) {
    int colon = colon(record, cell);
    return colon >= 0 && !Double.isNaN(parse(record, colon + 1, record.end(cell)));
  }

  /** Where the colon stands after the digits of an index, or -1. */
  private static int colon(Records record, int cell) {
    int i = record.start(cell);
    while (i < record.end(cell) && PlainNumber.isDigit(record.bytes()[i])) {
      i++;
    }
    return i > record.start(cell) && i < record.end(cell) && record.bytes()[i] == ':' ? i : -1;
  }

  void readBackward(Spool spool) throws IOException {
    while (records.next()) {
      records.push(spool);
    }
    reversed = spool;
  }

  boolean next() throws IOException {
    while (reversed == null ? records.next() : records.pop(reversed)) {
      int cells = cellsBeforeComment(records);
      if (cells > 0) {
        read(cells);
        return true;
      }
    }
    return false;
  }

  private void read(int cells) {
    if (entries.length < cells) {
      entries = new long[2 * cells];
      valueOfCell = new double[2 * cells];
    }
    boolean labelled = colon(records, 0) < 0;
    label = labelled ? number(0, records.start(0)) : Double.NaN;
    count = 0;
    for (int cell = labelled ? 1 : 0; cell < cells; cell++) {
      int colon = colon(records, cell);
      if (colon >= 0) {
        entries[count++] = (long) checkedIndex(cell, colon) << Integer.SIZE | cell;
        valueOfCell[cell] = number(cell, colon + 1);
      } else if (!records.text(cell).startsWith("qid:")) {
        throw new InputException(place(), quote(records.text(cell)) + " is not index:value");
      }
    }
    Arrays.sort(entries, 0, count);
    for (int i = 1; i < count; i++) {
      if (index(i) == index(i - 1)) {
        throw new InputException(place(), "index " + index(i) + " is given twice");
      }
    }
  }

  private int checkedIndex(int cell, int colon) {
    double index = parse(records, records.start(cell), colon);
    if (index >= Limits.FEATURES) {
      Limits.checkFeatures(
          index + 1,
          place(),
          "the index in " + quote(records.text(cell)),
          "Number the features from 1 without gaps, or hash them into a smaller range.");
    }
    return (int) index;
  }

  private double number(int cell, int start) {
    int end = records.end(cell);
    double value = parse(records, start, end);
    if (Double.isFinite(value)) {
      return missing.contains(value) ? Double.NaN : value;
    }
    if (missing.contains(new String(records.bytes(), start, end - start, UTF_8))) {
      return Double.NaN;
    }
    throw new InputException(place(), quote(records.text(cell)) + " holds no finite number");
  }

  double label() {
    return label;
  }

  int count() {
    return count;
  }

  /** The index of an entry; they ascend. */
  int index(int entry) {
    return (int) (entries[entry] >>> Integer.SIZE);
  }

  double value(int entry) {
    return valueOfCell[(int) entries[entry]];
  }

  String place() {
    return records.place();
  }
}
