package io.gaintrack.internal.matrix;

import io.gaintrack.internal.checkpoint.CheckpointException;
import io.gaintrack.internal.checkpoint.CheckpointReader;
import java.io.IOException;

/** Checks on what a checkpoint holds. */
public final class Stored {
  private Stored() {}

  /** Reads a sum of squares or a count. */
  public static double nonNegative(CheckpointReader in) throws IOException {
    double value = in.readFinite();
    if (value < 0) {
      throw CheckpointException.invalid("it holds " + value + " where no value is negative");
    }
    return value;
  }
}
