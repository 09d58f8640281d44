package io.gaintrack.internal.io.text;

import io.gaintrack.internal.io.Table.Kind;
import io.gaintrack.internal.io.cell.DecimalMark;
import io.gaintrack.internal.io.cell.MissingValues;
import io.gaintrack.internal.io.cell.TypedNumber;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** What the cells of the first rows say about each column, and about the decimal mark. */
public final class ColumnKinds {
  /** A pipe that has sent fewer rows may yet fill a column that is empty so far. */
  private static final int ROWS_TO_CALL_EMPTY = 20;

  private final int[] numbers;
  private final int[] words;
  private final @Nullable String[] firstWord;
  private final int[] repeatsOfFirstWord;
  private final String[] units;
  private final int[] pointsOverCommas;
  private final boolean[] written;
  private final boolean[] hasStatus;
  private final boolean complete;
  private int rows;

  /**
   * @param complete whether the first rows are all there are
   */
  public ColumnKinds(int width, boolean complete) {
    this.complete = complete;
    numbers = new int[width];
    words = new int[width];
    firstWord = new String[width];
    repeatsOfFirstWord = new int[width];
    pointsOverCommas = new int[width];
    written = new boolean[width];
    hasStatus = new boolean[width];
    units = new String[width];
    Arrays.fill(units, "");
  }

  public void addRow() {
    rows++;
  }

  /** Counts a number whose spelling has nothing to tell. */
  public void addNumber(int column) {
    written[column] = true;
    numbers[column]++;
  }

  /** A column that has shown its decimal mark a few times has no more to tell. */
  boolean needsSpelling(int column) {
    return Math.abs(pointsOverCommas[column]) < 3;
  }

  /** Counts a cell by its text. */
  public void add(int column, String cell, MissingValues missing) {
    written[column] |= !cell.isEmpty();
    TypedNumber number = TypedNumber.numberIn(cell);
    if (number != null) {
      if (numbers[column]++ == 0) {
        units[column] = number.unit();
      }
      DecimalMark implied = number.impliedMark();
      if (implied != null && needsSpelling(column)) {
        pointsOverCommas[column] += implied == DecimalMark.POINT ? 1 : -1;
      }
    } else if (missing.contains(cell)) {
      return;
    } else if (MissingValues.isPlaceholder(cell)) {
      hasStatus[column] |= !MissingValues.isPunctuation(cell);
    } else if (words[column]++ == 0) {
      firstWord[column] = cell;
    } else if (cell.equals(firstWord[column])) {
      repeatsOfFirstWord[column]++;
    }
  }

  /**
   * A column is numeric unless words outnumber its numbers. One word that is repeated among several
   * numbers counts once, since it is likely to stand for a missing value.
   */
  public Kind of(int column) {
    if (numbers[column] == 0 && words[column] == 0) {
      // "Bad" may as well be followed by "Good" as by a number.
      if (hasStatus[column]) {
        return Kind.TEXT;
      }
      return complete || rows >= ROWS_TO_CALL_EMPTY ? Kind.EMPTY : Kind.NUMBERS;
    }
    int against = words[column] - (numbers[column] > 1 ? repeatsOfFirstWord[column] : 0);
    return numbers[column] >= against ? Kind.NUMBERS : Kind.TEXT;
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
  public @Nullable DecimalMark decimalMark() {
    long balance = 0;
    for (int i = 0; i < numbers.length; i++) {
      balance += of(i) == Kind.NUMBERS ? pointsOverCommas[i] : 0;
    }
    if (balance == 0) {
      return null;
    }
    return balance > 0 ? DecimalMark.POINT : DecimalMark.COMMA;
  }
}
