package io.gaintrack.internal.io;

import io.gaintrack.internal.io.cell.DecimalMark;
import java.nio.charset.Charset;
import java.util.LinkedHashSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the user has said about a file. Whatever is null is found from the file itself.
 *
 * @param headerLine the 1-based line of the column names, or {@link #NO_HEADER}
 * @param missing further cells that mean "no value"; a number matches by value
 * @param indices the feature indices of a LIBSVM file
 * @param sheet the sheet of a workbook, or the file in a zip archive
 * @param reverse whether the rows are taken from the last to the first
 */
public record TableFormat(
    @Nullable Delimiter delimiter,
    @Nullable DecimalMark decimalMark,
    @Nullable Charset encoding,
    @Nullable Integer headerLine,
    List<String> missing,
    @Nullable IndexRange indices,
    @Nullable String sheet,
    boolean reverse) {
  public static final int NO_HEADER = 0;

  /** What stands between the cells of a row. In a tie, detection prefers the earlier one. */
  public enum Delimiter {
    TAB('\t'),
    SEMICOLON(';'),
    COMMA(','),
    PIPE('|'),
    /** Any run of spaces and tabs. */
    WHITESPACE(' ');

    public final byte symbol;

    Delimiter(char symbol) {
      this.symbol = (byte) symbol;
    }
  }

  /** The first and last feature index of a LIBSVM file, inclusive. */
  public record IndexRange(int first, int last) {
    public IndexRange {
      if (first < 0 || last < first) {
        throw new IllegalArgumentException(first + "-" + last + " is not a range of indices");
      }
      Limits.checkFeatures(last - (double) first + 1, "--indices", "the range", "Narrow it.");
    }

    int size() {
      return last - first + 1;
    }
  }

  public TableFormat {
    missing = List.copyOf(missing);
  }

  /** A format that says nothing of sheets or of the order of the rows. */
  public TableFormat(
      @Nullable Delimiter delimiter,
      @Nullable DecimalMark decimalMark,
      @Nullable Charset encoding,
      @Nullable Integer headerLine,
      List<String> missing,
      @Nullable IndexRange indices) {
    this(delimiter, decimalMark, encoding, headerLine, missing, indices, null, false);
  }

  /** This format, with what an earlier run knew about such files. */
  public TableFormat with(List<String> moreMissing, @Nullable IndexRange knownIndices) {
    var tokens = new LinkedHashSet<>(moreMissing);
    tokens.addAll(missing);
    IndexRange range = knownIndices == null ? indices : knownIndices;
    return new TableFormat(
        delimiter, decimalMark, encoding, headerLine, List.copyOf(tokens), range, sheet, reverse);
  }
}
