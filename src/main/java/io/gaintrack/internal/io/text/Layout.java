package io.gaintrack.internal.io.text;

import io.gaintrack.internal.io.Records;
import io.gaintrack.internal.io.TableFormat;
import io.gaintrack.internal.io.TableFormat.Delimiter;

/**
 * Where the table stands in a text file.
 *
 * @param headerLine the line of the column names, or {@link TableFormat#NO_HEADER}
 * @param headerShift the header cell that names the first column: 1 after a label such as "Data:",
 *     and -1 where the rows start with names of their own, as R writes them
 * @param fewestCells the cells that every row must have
 * @param above what else stands above the data
 */
public record Layout(
    Delimiter delimiter,
    long headerLine,
    int headerShift,
    long firstDataLine,
    int width,
    int fewestCells,
    Preamble above) {
  /**
   * The lines above the data.
   *
   * @param linesPassedOver those that are not blank, comments or the header
   * @param hasComments whether any but the header is a comment
   * @param doubt why a comment that may name the columns is not the header, or empty
   */
  record Preamble(int linesPassedOver, boolean hasComments, String doubt) {
    static final Preamble NONE = new Preamble(0, false, "");
  }

  boolean hasHeader() {
    return headerLine != TableFormat.NO_HEADER;
  }

  boolean fits(Records record) {
    return record.count() >= fewestCells
        && (record.count() <= width || record.filledCount() <= width);
  }
}
