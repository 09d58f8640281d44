package io.gaintrack.internal.io.text;

import io.gaintrack.internal.io.Records;
import io.gaintrack.internal.io.TableFormat.Delimiter;
import io.gaintrack.internal.io.cell.MissingValues;
import io.gaintrack.internal.io.cell.PlainNumber;
import java.util.Locale;
import java.util.Set;

/** Tells the lines that people write below a table from its rows. */
final class Footnotes {
  private static final Set<String> TOTALS =
      Set.of("total", "totals", "grand total", "sum", "summe", "gesamt", "mean", "average");
  private static final int LONGEST_TOTAL = 12;

  private final Layout layout;
  private final int[] numericColumns;
  private final boolean rowsStartWithDigit;
  private final MissingValues missing;

  Footnotes(
      Layout layout, int[] numericColumns, boolean rowsStartWithDigit, MissingValues missing) {
    this.layout = layout;
    this.numericColumns = numericColumns;
    this.rowsStartWithDigit = rowsStartWithDigit;
    this.missing = missing;
  }

  static boolean isTotal(Records record) {
    return record.initial(0) >= 'A'
        && record.end(0) - record.start(0) <= LONGEST_TOTAL
        && TOTALS.contains(record.text(0).replace(":", "").toLowerCase(Locale.ROOT));
  }

  /** Whether the record would be a note, if no data came after it. */
  boolean couldBeNote(Records record, boolean afterBlankLine) {
    if (isTotal(record)) {
      return true;
    }
    if (layout.fits(record)
        && (rowsStartWithDigit
            ? PlainNumber.isDigit(record.initial(0))
            : !afterBlankLine && isLabelledRow(record))) {
      return false;
    }
    int numbers = 0;
    int words = 0;
    for (int column : numericColumns) {
      SampleRow.Cell cell = SampleRow.classify(record, column, missing);
      numbers += cell == SampleRow.Cell.NUMBER ? 1 : 0;
      words += cell == SampleRow.Cell.TEXT ? 1 : 0;
    }
    if (!layout.fits(record)) {
      return numbers == 0
          || words > numbers
          || (words > 0 && !PlainNumber.isDigit(record.initial(0)));
    }
    boolean loneLabel =
        record.filledCount() == 1
            && SampleRow.classify(record, 0, missing) == SampleRow.Cell.TEXT
            && (rowsStartWithDigit || afterBlankLine || record.text(0).contains(": "));
    return loneLabel || words > numbers;
  }

  /** A row as full as any other, in a table whose rows start with a label. */
  private boolean isLabelledRow(Records record) {
    return layout.delimiter() != Delimiter.WHITESPACE
        && numericColumns.length > 0
        && numericColumns[0] > 0
        && record.filledCount() == layout.width()
        && !record.text(0).endsWith(":");
  }
}
