package io.gaintrack.internal.model;

import io.gaintrack.internal.checkpoint.CheckpointReader;
import io.gaintrack.internal.checkpoint.CheckpointWriter;
import java.io.IOException;
import java.util.Arrays;
import java.util.function.DoublePredicate;

/** The last rows of a series, newest first; NaN where missing or not yet seen. */
final class History {
  private final int width;
  private final int depth;

  /** The rows slide down through spare room, so that few additions move the others. */
  private final double[] cells;

  private int start;
  private int wholeRows;
  private long added;

  History(int width, int depth) {
    this.width = width;
    this.depth = depth;
    cells = new double[width * (depth + depth / 4)];
    Arrays.fill(cells, Double.NaN);
  }

  /** Adds a row of one value and then the rest. */
  void add(double first, double[] rest) {
    if (depth == 0) {
      return;
    }
    if (start == 0) {
      start = cells.length - width * (depth - 1);
      System.arraycopy(cells, 0, cells, start, width * (depth - 1));
    }
    start -= width;
    cells[start] = first;
    System.arraycopy(rest, 0, cells, start + 1, width - 1);
    wholeRows = firstMissing(1) < 0 ? Math.min(wholeRows + 1, depth) : 0;
    added++;
  }

  /** A count that rises by one with each new row. */
  long added() {
    return added;
  }

  double[] cells() {
    return cells;
  }

  /** Where the row of this lag, from 1, starts among the {@link #cells}. */
  int at(int lag) {
    return start + (lag - 1) * width;
  }

  double get(int lag, int column) {
    return cells[at(lag) + column];
  }

  /** The position of the first missing value, counted from the newest row's start, or -1. */
  int firstMissing() {
    return wholeRows == depth ? -1 : wholeRows * width + firstMissing(wholeRows + 1);
  }

  private int firstMissing(int lag) {
    for (int column = 0; column < width; column++) {
      if (Double.isNaN(get(lag, column))) {
        return column;
      }
    }
    return -1;
  }

  void writeTo(CheckpointWriter out) throws IOException {
    for (int i = 0; i < width * depth; i++) {
      out.writeDouble(cells[start + i]);
    }
  }

  /** Reads into a new history. A value that is not accepted becomes a missing one. */
  void readFrom(CheckpointReader in, DoublePredicate accepted) throws IOException {

    for (int i = 0; i < width * depth; i++) {
      double value = in.readDouble();
      cells[i] = accepted.test(value) ? value : Double.NaN;
    }
    while (wholeRows < depth && firstMissing(wholeRows + 1) < 0) {
      wholeRows++;
    }
  }
}
