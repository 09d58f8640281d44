package io.gaintrack.internal.io;

import java.util.Locale;

/** The sizes past which a table is refused; docs/input.md states them. */
public final class Limits {
  /** Inputs of one model: the columns of a NumPy array, LIBSVM indices, or columns times lags. */
  public static final int FEATURES = 1 << 26;

  public static final int TEXT_COLUMNS = 1 << 21;
  public static final int LINE_BYTES = 1 << 26;
  static final int QUOTED_CELL_BYTES = 1 << 20;

  /** Three planes of K1's state, and the weights that are read back from it. */
  private static final int BYTES_PER_FEATURE = 4 * Double.BYTES;

  private Limits() {}

  /** Refuses more than {@link #FEATURES} inputs, with the memory they would take. */
  public static void checkFeatures(double count, String place, String cause, String remedy) {
    if (count > FEATURES) {
      throw new InputException(
          place,
          String.format(
              Locale.ROOT,
              "%s means %,.0f weights, which need %,.1f GiB or more; the limit is %,d. %s",
              cause,
              count,
              count * BYTES_PER_FEATURE / (1 << 30),
              FEATURES,
              remedy));
    }
  }
}
