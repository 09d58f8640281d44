package io.gaintrack.internal.auto.wide;

/**
 * How much the dense members spend, which falls as rows widen and stop fitting in the cache. These
 * sizes are part of the checkpoint format.
 *
 * @param rank of the low-rank filter. With the added direction and the level it fills whole blocks
 * @param span the most rows that a round of fitting works on
 * @param rowsASweep the rows of the stream over which a sweep of that many is spread
 * @param steps the most steps of partial least squares in a round, which picks twice as many
 *     columns
 * @param rests the rows between one round on a whole span and the next
 */
record DenseBudget(int rank, int span, int rowsASweep, int steps, int rests) {
  /** Up to this many columns, the members spend in full. */
  private static final int IN_FULL = 8192;

  // The span holds about this many values, within these bounds on its rows.
  private static final int VALUES = 4_000_000;
  private static final int MIN_SPAN = 384;
  private static final int MAX_SPAN = 2048;

  /** A span is a multiple of this, so that each portion of it is whole blocks. */
  private static final int SPAN_UNIT = 32;

  static DenseBudget of(double columns) {
    int span = Math.clamp((long) (VALUES / columns) / SPAN_UNIT * SPAN_UNIT, MIN_SPAN, MAX_SPAN);
    return columns <= IN_FULL
        ? new DenseBudget(30, span, 4, 16, 0)
        : new DenseBudget(6, span, 8, 8, 144);
  }

  /** The span, and room for the rows that arrive during a round, which must not overwrite it. */
  int capacity() {
    return span + rowsASweep * (2 * steps + 2) + WindowPasses.BLOCK;
  }
}
