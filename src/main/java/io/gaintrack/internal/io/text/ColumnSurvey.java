package io.gaintrack.internal.io.text;

import io.gaintrack.internal.io.Limits;
import io.gaintrack.internal.io.LineBuffer;
import io.gaintrack.internal.io.Records;
import io.gaintrack.internal.io.Table.Kind;
import io.gaintrack.internal.io.cell.DecimalMark;
import io.gaintrack.internal.io.cell.MissingValues;
import io.gaintrack.internal.io.cell.PlainNumber;
import io.gaintrack.internal.io.cell.TypedNumber;
import java.io.IOException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** What the first rows of a table say about its columns and its decimal mark. */
final class ColumnSurvey {
  /** A pipe that has sent fewer rows may yet fill a column that is empty so far. */
  private static final int ROWS_TO_CALL_EMPTY = 20;

  private final int[] numbers;
  private final int[] words;
  private final @Nullable String[] firstWord;
  private final @Nullable String[] lastWord;
  private final int[] repeatsOfFirstWord;
  private final boolean[] wordsRise;
  private final String[] units;
  private final int[] pointsOverCommas;
  private final boolean[] written;
  private final boolean complete;
  private int rows;
  private int rowsStartingWithDigit;

  ColumnSurvey(LineBuffer buffer, Layout layout, MissingValues missing) throws IOException {
    int width = layout.width();
    numbers = new int[width];
    words = new int[width];
    firstWord = new String[width];
    lastWord = new String[width];
    wordsRise = new boolean[width];
    repeatsOfFirstWord = new int[width];
    pointsOverCommas = new int[width];
    written = new boolean[width];
    units = new String[width];
    Arrays.fill(units, "");
    complete = buffer.hasEnded();
    var records = new Records(new LineBuffer(buffer), layout.delimiter(), Limits.TEXT_COLUMNS);
    records.skipToLine(layout.firstDataLine());
    var cells = new SampleRow.Cell[width];
    while (rows < LayoutDetector.SAMPLE_ROWS && records.next()) {
      boolean anyNumber = false;
      for (int i = 0; i < width && layout.fits(records); i++) {
        cells[i] = SampleRow.classify(records, i, missing);
        anyNumber |= cells[i] == SampleRow.Cell.NUMBER;
      }
      if (anyNumber && !Footnotes.isTotal(records)) {
        add(records, cells);
      }
    }
  }

  private void add(Records record, SampleRow.Cell[] cells) {
    rows++;
    rowsStartingWithDigit += PlainNumber.isDigit(record.initial(0)) ? 1 : 0;
    for (int i = 0; i < cells.length; i++) {
      written[i] |= cells[i] != SampleRow.Cell.EMPTY;
      if (cells[i] == SampleRow.Cell.NUMBER) {
        addNumber(record, i);
      } else if (cells[i] == SampleRow.Cell.TEXT) {
        addWord(record.text(i), i);
      }
    }
  }

  private void addWord(String word, int column) {
    String last = lastWord[column];
    if (last == null) {
      firstWord[column] = word;
    } else {
      repeatsOfFirstWord[column] += word.equals(firstWord[column]) ? 1 : 0;
      wordsRise[column] |= word.compareTo(last) > 0;
    }
    lastWord[column] = word;
    words[column]++;
  }

  private void addNumber(Records record, int column) {
    // A column that has shown its mark a few times has no more to tell.
    boolean telling = Math.abs(pointsOverCommas[column]) < 3;
    TypedNumber number =
        telling && Double.isNaN(SampleRow.wholeNumber(record, column))
            ? TypedNumber.of(record.text(column))
            : null;
    if (number != null) {
      if (numbers[column] == 0) {
        units[column] = number.unit();
      }
      DecimalMark implied = number.impliedMark();
      if (implied != null) {
        pointsOverCommas[column] += implied == DecimalMark.POINT ? 1 : -1;
      }
    }
    numbers[column]++;
  }

  /**
   * A column is numeric unless words outnumber its numbers. One word that is repeated among several
   * numbers counts once, since it is likely to stand for a missing value.
   */
  Kind kind(int column) {
    if (numbers[column] == 0 && words[column] == 0) {
      return complete || rows >= ROWS_TO_CALL_EMPTY ? Kind.EMPTY : Kind.NUMBERS;
    }
    int against = words[column] - (numbers[column] > 1 ? repeatsOfFirstWord[column] : 0);
    return numbers[column] >= against ? Kind.NUMBERS : Kind.TEXT;
  }

  /** Whether the column holds dates that start with their year, and only ever go back. */
  boolean goesBackInTime(int column) {
    String first = firstWord[column];
    return first != null
        && !wordsRise[column]
        && words[column] - repeatsOfFirstWord[column] > 2
        && first.matches("\\d{4}[-/.]\\d\\d[-/.]\\d\\d.*");
  }

  /** Whether no row so far has anything in this column, not even a word for a missing value. */
  boolean isBlank(int column) {
    return !written[column];
  }

  /** The currency or percent sign of the column's first number, or empty. */
  String unit(int column) {
    return units[column];
  }

  /** The mark that most numbers need, or null if they do not tell. */
  @Nullable DecimalMark decimalMark() {
    long balance = 0;
    for (int i = 0; i < numbers.length; i++) {
      balance += kind(i) == Kind.NUMBERS ? pointsOverCommas[i] : 0;
    }
    if (balance == 0) {
      return null;
    }
    return balance > 0 ? DecimalMark.POINT : DecimalMark.COMMA;
  }

  /** Whether every row starts with a digit, as under a first column of dates. */
  boolean rowsStartWithDigit() {
    return rows > 0 && rowsStartingWithDigit == rows;
  }
}
