package io.gaintrack.internal.io;

import java.util.Locale;

/** The sizes past which a table is refused; docs/input.md states them. */
public final class Limits {
  /** Inputs of one model: the columns of a NumPy array, LIBSVM indices, or columns times lags. */
  public static final int FEATURES = 1 << 26;

  public static final int TEXT_COLUMNS = 1 << 21;
  public static final int LINE_BYTES = 1 << 26;
  public static final int QUOTED_CELL_BYTES = 1 << 20;

  /** The depth to which JSON may nest. */
  public static final int JSON_DEPTH = 64;

  /** The distinct paths into JSON records. */
  public static final int JSON_FIELDS = 1 << 18;

  /** One page of one Parquet column, packed or decoded. */
  public static final int PARQUET_PAGE_BYTES = 1 << 28;

  /** The first rows, which decide what each column holds. */
  public static final int SAMPLE_ROWS = 1000;

  /** A pipe has this long to add to its first rows, or to end. */
  public static final long PATIENCE_NANOS = 50_000_000;

  /** The first columns, among which the time is looked for. */
  public static final int TIME_COLUMNS = 32;

  /** Layers of compression and archives. */
  static final int PACKINGS = 3;

  /** A workbook keeps each distinct text once, and its reader holds them all. */
  static final long SHARED_TEXT_BYTES = 1L << 28;

  private static final long FREELY_UNPACKED_BYTES = 1L << 26;
  private static final int UNPACKING_RATIO = 1000;

  /** Three planes of K1's state, and the weights that are read back from it. */
  private static final int BYTES_PER_FEATURE = 4 * Double.BYTES;

  private Limits() {}

  /** Refuses data that grows as only a bomb or an endless repeat of a few rows does. */
  static void checkUnpacked(String name, long unpacked, long packed) {
    if (unpacked > FREELY_UNPACKED_BYTES && unpacked / UNPACKING_RATIO > packed) {
      throw new InputException(
          name,
          "it unpacks to more than the limit of %s times its size; if it is sound, unpack it into a pipe"
              .formatted(UNPACKING_RATIO));
    }
  }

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
