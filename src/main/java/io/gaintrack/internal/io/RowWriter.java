package io.gaintrack.internal.io;

import java.io.Flushable;
import java.io.IOException;

/** Writes a table cell by cell. Its first row is the names of the columns. */
public interface RowWriter extends Flushable {
  /** Adds a number, which reads back to the bit; NaN is no value. */
  RowWriter number(double value);

  RowWriter text(String text);

  void endRow() throws IOException;

  /** Ends the table, and flushes it. */
  default void finish() throws IOException {
    flush();
  }
}
