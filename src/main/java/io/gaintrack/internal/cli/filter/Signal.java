package io.gaintrack.internal.cli.filter;

import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import java.util.OptionalInt;

/** Some channels of a WAV file or some columns of a table, read from the start. */
interface Signal extends Closeable {
  /** The file's name. */
  String name();

  /** One name for each channel. */
  List<String> channels();

  /** Samples a second; a table does not say. */
  OptionalInt rate();

  /**
   * Reads frames, interleaved, to frame {@code offset} on. Returns {@code count}, but at the end.
   */
  int read(double[] samples, int offset, int count) throws IOException;

  /** The share that has been read. */
  double progress() throws IOException;

  /** Passes over the rest, and returns the length of the whole. */
  long length() throws IOException;
}
