package io.gaintrack.internal.io.text;

import io.gaintrack.internal.io.Limits;
import io.gaintrack.internal.io.LineBuffer;
import io.gaintrack.internal.io.Records;
import io.gaintrack.internal.io.cell.MissingValues;
import io.gaintrack.internal.io.cell.PlainNumber;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** The first rows of delimited text, read ahead of the table. */
final class ColumnSurvey {
  final ColumnKinds kinds;

  /** The cells of the columns that may hold the time. */
  private final List<List<String>> leadingCells = new ArrayList<>();

  private int rows;
  private int rowsStartingWithDigit;

  ColumnSurvey(LineBuffer sample, Layout layout, List<String> header, MissingValues missing)
      throws IOException {
    int width = layout.width();
    kinds = new ColumnKinds(width, sample.hasEnded());
    for (int i = 0; i < Math.min(width, Limits.TIME_COLUMNS); i++) {
      leadingCells.add(new ArrayList<>());
    }
    var records = new Records(new LineBuffer(sample), layout.delimiter(), Limits.TEXT_COLUMNS);
    records.skipToLine(layout.firstDataLine());
    var cells = new SampleRow.Cell[width];
    boolean afterBlankLine = false;
    // Notes or another table may follow a blank line, and say nothing of this table.
    while (rows < Limits.SAMPLE_ROWS && records.next()) {
      boolean anyNumber = false;
      boolean anyWord = !layout.fits(records);
      for (int i = 0; i < width && layout.fits(records); i++) {
        cells[i] = SampleRow.classify(records, i, missing);
        anyNumber |= cells[i] == SampleRow.Cell.NUMBER;
        anyWord |= cells[i] == SampleRow.Cell.TEXT;
      }
      boolean blank = records.filledCount() == 0;
      if (blank || Comments.isCertain(records)) {
        afterBlankLine |= blank;
      } else if (afterBlankLine
          && rows > 1
          && rowsStartWithDigit()
          && records.initial(records.lead()) >= 'A'
          && !Footnotes.repeats(records, header)) {
        break;
      } else if (anyNumber && !isSummary(records)) {
        add(records, cells, missing);
        afterBlankLine = false;
      } else if (afterBlankLine && anyWord && rows > 1 && !Footnotes.repeats(records, header)) {
        break;
      }
    }
  }

  private boolean isSummary(Records record) {
    return Footnotes.isTotal(record) || (rowsStartWithDigit() && Footnotes.isStatistic(record));
  }

  private void add(Records record, SampleRow.Cell[] cells, MissingValues missing) {
    rows++;
    kinds.addRow();
    rowsStartingWithDigit += PlainNumber.isDigit(record.initial(record.lead())) ? 1 : 0;
    for (int i = 0; i < cells.length; i++) {
      if (cells[i] == SampleRow.Cell.NUMBER
          && !(kinds.needsSpelling(i) && Double.isNaN(SampleRow.wholeNumber(record, i)))) {
        kinds.addNumber(i);
      } else {
        kinds.add(i, record.text(i), missing);
      }
      if (i < leadingCells.size()) {
        leadingCells.get(i).add(record.text(i));
      }
    }
  }

  List<String> firstCells(int column) {
    return column < leadingCells.size() ? leadingCells.get(column) : List.of();
  }

  /** Whether every row starts with a digit, as under a first column of dates. */
  boolean rowsStartWithDigit() {
    return rows > 0 && rowsStartingWithDigit == rows;
  }
}
