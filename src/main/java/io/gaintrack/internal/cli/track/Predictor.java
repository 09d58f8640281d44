package io.gaintrack.internal.cli.track;

import io.gaintrack.internal.io.RowWriter;
import io.gaintrack.internal.io.Table;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.Map;

/** A saved model at work on a table. It learns nothing. */
public interface Predictor {
  Table table();

  /** Writes the header, and later each prediction. */
  void writeTo(RowWriter csv) throws IOException;

  /** Deals with the next row; false if there is none. */
  boolean step() throws IOException;

  /** Called after the last row. */
  default void finish() throws IOException {}

  long predicted();

  long skipped();

  /** Adds the errors on the rows that had targets. */
  void addScores(Map<String, Object> json);

  void printScores(PrintWriter out);
}
