package io.gaintrack.internal.auto.narrow;

import io.gaintrack.internal.auto.State;

/**
 * The scale of each column, which frees the filters from its unit. It is measured only on rows
 * where the column changes, so a long constant stretch does not shrink it.
 */
final class Scales {
  /** The changes that a variance remembers. */
  private static final double MEMORY = 1000;

  /** Up to this many changes, a variance may rest on one bad value. */
  private static final double YOUNG = 8;

  // Ratios of squares
  private static final double WILD = 1e8;
  private static final double NEGLIGIBLE = 1e-7;
  private static final double FLOOR = 1e-4;

  /** A smaller variance has no usable reciprocal, and its column counts as constant. */
  private static final double SMALLEST = 1e-250;

  /** Nor does a column begin to move by a relative change under this. */
  private static final double ROUNDING = 1e-14;

  private final double[] last;
  private final double[] changes;
  private final double[] variance;
  private final double[] negligibleMoves;

  /** The variance when it last doubled. */
  private final double[] peak;

  Scales(State state, int columns) {
    last = state.array(columns);
    changes = state.array(columns);
    variance = state.array(columns);
    peak = state.array(columns);
    negligibleMoves = state.array(columns);
  }

  double last(int i) {
    return last[i];
  }

  /** 0 until the column first changes. */
  double variance(int i) {
    return variance[i];
  }

  /** How often the column has changed, up to the memory. */
  double changes(int i) {
    return changes[i];
  }

  double peak(int i) {
    return peak[i];
  }

  /** Starts afresh, as if the column had always had this value. */
  void restart(int i, double value) {
    last[i] = value;
    changes[i] = 0;
    variance[i] = 0;
    peak[i] = 0;
    negligibleMoves[i] = 0;
  }

  /** Whether the value is ten thousand times further off than the column has ever moved. */
  boolean isWild(int i, double value) {
    double change = value - last[i];
    return peak[i] > 0 && change * change > WILD * peak[i];
  }

  /**
   * Notes a movement of this size, and returns whether it shows that one of the column's first
   * values was wild. One negligible movement may be chance; it takes two in a row.
   */
  boolean wasMisled(int i, double size) {
    if (changes[i] > YOUNG || size == 0) {
      return false;
    }
    negligibleMoves[i] = size * size < NEGLIGIBLE * variance[i] ? negligibleMoves[i] + 1 : 0;
    return negligibleMoves[i] >= 2;
  }

  /** Takes in a value that lies {@code deviation} from the column's centre. */
  void add(int i, double value, double deviation) {
    double square = deviation * deviation;
    boolean rounding = square < SMALLEST || Math.abs(deviation) < ROUNDING * Math.abs(value);
    if (value == last[i] || (peak[i] == 0 && rounding)) {
      return;
    }
    last[i] = value;
    changes[i] = Math.min(changes[i] + 1, MEMORY);
    variance[i] = Math.max(variance[i] + (square - variance[i]) / changes[i], FLOOR * peak[i]);
    if (variance[i] > 2 * peak[i]) {
      peak[i] = variance[i];
    }
  }
}
