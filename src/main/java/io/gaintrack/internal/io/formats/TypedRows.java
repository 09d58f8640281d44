package io.gaintrack.internal.io.formats;

import java.io.Closeable;
import java.io.IOException;
import java.util.List;

/** A reader of a format that names its columns and types its cells. It stands on one row. */
interface TypedRows extends TypedRow, Closeable {
  /** Moves to the next row; false after the last. */
  boolean next() throws IOException;

  /** The columns so far. Rows may add to them until {@link #fixNames}. */
  List<String> names();

  /** Ends the first rows, which decide the columns, and which may be all there are. */
  default void fixNames(boolean ended) {}

  /** Whether the next row can be had by that value of {@link System#nanoTime}. */
  default boolean isReadyBy(long nanoTime) throws IOException {
    return true;
  }

  /** Whether the column is stored in single precision. */
  default boolean isSingle(int column) {
    return false;
  }

  /** How many rows there are, or -1 if the format does not say. */
  default long count() {
    return -1;
  }
}
