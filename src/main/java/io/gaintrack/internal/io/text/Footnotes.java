package io.gaintrack.internal.io.text;

import io.gaintrack.internal.io.Records;
import io.gaintrack.internal.io.TableFormat.Delimiter;
import io.gaintrack.internal.io.cell.MissingValues;
import io.gaintrack.internal.io.cell.PlainNumber;
import io.gaintrack.internal.io.cell.TimeCell;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;

/** Tells the lines that people write below a table from its rows. */
final class Footnotes {
  private static final Set<String> TOTALS =
      Set.of("total", "totals", "grand total", "sum", "summe", "gesamt", "mean", "average");
  private static final Pattern STATISTIC =
      Pattern.compile(
          "(?i)(min(imum)?|max(imum)?|median|avg|sd|st(an)?d(ard)?\\.? ?(dev(iation)?)?|count|(sub)?total\\b.*)[.:]?");
  private static final int LONGEST_TOTAL = 12;
  private static final int PROSE_LETTERS = 6;
  private static final String RULE = "----";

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
    int first = record.lead();
    return record.initial(first) >= 'A'
        && record.end(first) - record.start(first) <= LONGEST_TOTAL
        && TOTALS.contains(record.text(first).replace(":", "").toLowerCase(Locale.ROOT));
  }

  /** Among names, "Max" and "SD" may be rows, so this counts only where such a label stands out. */
  static boolean isStatistic(Records record) {
    int first = record.lead();
    return record.initial(first) >= 'A' && STATISTIC.matcher(record.text(first)).matches();
  }

  boolean isSummary(Records record, boolean afterBlankLine) {
    return isTotal(record) || ((rowsStartWithDigit || afterBlankLine) && isStatistic(record));
  }

  /** Files that were joined end to end have a header in the middle. */
  static boolean repeats(Records record, List<String> header) {
    for (int column = 0; column < header.size(); column++) {
      // Each file may have brought its byte-order mark along.
      if (!record.text(column).replace("\ufeff", "").equals(header.get(column))) {
        return false;
      }
    }
    return !header.isEmpty();
  }

  /** Whether the record is a comment, unless it is a plain row. */
  boolean isComment(Records record) {
    if (!Comments.isPossible(record)) {
      return false;
    }
    boolean labelsRows = !rowsStartWithDigit && numericColumns.length > 0 && numericColumns[0] > 0;
    boolean startsWithNoValue =
        !record.splitsAtBlanks()
            && record.text(0).startsWith("//")
            && MissingValues.isPunctuation(record.text(0));
    return couldBeNote(record, false)
        || (Comments.isMarked(record)
            && !(layout.fits(record) && (labelsRows || startsWithNoValue)));
  }

  /** Whether words such as "Provisional" follow a whole row, between blanks. */
  boolean endsInRemark(Records record) {
    int width = layout.width();
    if (!record.splitsAtBlanks()
        || record.count() <= width
        || numericColumns.length == 0
        || numericColumns[numericColumns.length - 1] != width - 1
        || count(record, SampleRow.Cell.NUMBER) <= count(record, SampleRow.Cell.TEXT)
        || !PlainNumber.isDigit(record.initial(0))) {
      return false;
    }
    for (int cell = width; cell < record.count() && record.initial(cell) != '#'; cell++) {
      if (record.initial(cell) < 'A'
          || SampleRow.classify(record, cell, missing) != SampleRow.Cell.TEXT) {
        return false;
      }
    }
    return true;
  }

  /** Whether the record, which stands below a note, is a row of this table all the same. */
  boolean isRow(Records record) {
    if (!layout.fits(record) || couldBeNote(record, true)) {
      return false;
    }
    int words = count(record, SampleRow.Cell.TEXT);
    return words == 0 || words < count(record, SampleRow.Cell.NUMBER) || !hasProse(record);
  }

  /** Whether the record has several names, and nothing that may be a number, mistyped or not. */
  boolean couldBeHeader(Records record) {
    int words = 0;
    int numbers = 0;
    for (int cell = 0; cell < record.count(); cell++) {
      SampleRow.Cell kind = SampleRow.classify(record, cell, missing);
      words += kind == SampleRow.Cell.TEXT ? 1 : 0;
      numbers += kind == SampleRow.Cell.NUMBER || PlainNumber.isDigit(record.initial(cell)) ? 1 : 0;
    }
    return numbers == 0 && words >= Math.min(2, layout.width());
  }

  /** Whether the record could be a row under a header of so many cells. */
  boolean couldBeRow(Records record, int headerCells) {
    if (Math.abs(record.filledCount() - headerCells) > (record.splitsAtBlanks() ? 0 : 1)) {
      return false;
    }
    for (int cell = 0; cell < record.count(); cell++) {
      if (SampleRow.classify(record, cell, missing) == SampleRow.Cell.NUMBER) {
        return true;
      }
    }
    return false;
  }

  private int count(Records record, SampleRow.Cell kind) {
    int count = 0;
    for (int column : numericColumns) {
      SampleRow.Cell cell = SampleRow.classify(record, column, missing);
      boolean rule = cell == SampleRow.Cell.PLACEHOLDER && record.text(column).startsWith(RULE);
      count += (rule ? SampleRow.Cell.TEXT : cell) == kind ? 1 : 0;
    }
    return count;
  }

  private boolean hasProse(Records record) {
    for (int cell = 0; cell < record.count(); cell++) {
      if (isProse(record, cell)) {
        return true;
      }
    }
    return false;
  }

  private static boolean isProse(Records record, int cell) {
    String text = record.text(cell);
    return text.chars().filter(Character::isLetter).count() >= PROSE_LETTERS
        && TimeCell.parse(text) == null;
  }

  /** Whether the record would be a note, if no data came after it. */
  boolean couldBeNote(Records record, boolean afterBlankLine) {
    if (isSummary(record, afterBlankLine)) {
      return true;
    }
    if (afterBlankLine && rowsStartWithDigit && startsWithWords(record)) {
      return true;
    }
    if (layout.fits(record)
        && (rowsStartWithDigit
            ? PlainNumber.isDigit(record.initial(record.lead()))
            : !afterBlankLine && isLabelledRow(record))) {
      return false;
    }
    int numbers = count(record, SampleRow.Cell.NUMBER);
    int words = count(record, SampleRow.Cell.TEXT);
    if (!layout.fits(record)) {
      return numbers == 0
          || words > numbers
          || (words > 0 && !PlainNumber.isDigit(record.initial(record.lead())));
    }
    boolean loneLabel =
        record.filledCount() == record.lead() + 1
            && SampleRow.classify(record, record.lead(), missing) == SampleRow.Cell.TEXT
            && (rowsStartWithDigit || afterBlankLine || record.text(record.lead()).contains(": "));
    return loneLabel || words > numbers;
  }

  /** "Base year,2015" and "1) Provisional" do, where a row would start with a date or a number. */
  private boolean startsWithWords(Records record) {
    if (SampleRow.classify(record, record.lead(), missing) != SampleRow.Cell.TEXT) {
      return false;
    }
    boolean figures = count(record, SampleRow.Cell.NUMBER) > count(record, SampleRow.Cell.TEXT);
    return PlainNumber.isDigit(record.initial(record.lead()))
        ? isProse(record, record.lead()) && !(figures && layout.fits(record))
        : record.text(record.lead()).chars().noneMatch(Character::isDigit)
            || isProse(record, record.lead());
  }

  /** A row as full as any other, in a table whose rows start with a label. */
  private boolean isLabelledRow(Records record) {
    return layout.delimiter() != Delimiter.WHITESPACE
        && numericColumns.length > 0
        && numericColumns[0] > 0
        && record.filledCount() == layout.width()
        && !record.text(record.lead()).endsWith(":");
  }
}
