package io.gaintrack.internal.auto.wide;

import static io.gaintrack.internal.runtime.RealF64.LAYOUT;
import static io.gaintrack.internal.runtime.RealF64.get;
import static io.gaintrack.internal.runtime.RealF64.set;

import io.gaintrack.internal.auto.State;
import java.lang.foreign.MemorySegment;
import org.jspecify.annotations.Nullable;

/**
 * Finds the inputs that leap: those further outside their range than it is wide. Among thousands of
 * columns one does on many a row, so leaps count only if they would move the prediction further
 * than the target has ever moved, or if the target ignored the last leap that told.
 *
 * <p>Its methods take a row's values at some columns, or at all if {@code columns} is null. Where
 * rows are {@code sparse}, a zero is no value at all.
 */
final class WideLeaps {
  static final int NUMBERS_PER_WEIGHT = 5;

  /** A range that has widened fewer times says too little to overrule a value. */
  private static final double RELIABLE = 4;

  /** After this many leaps of one input that the target did not follow, they are taken for real. */
  private static final double PATIENCE = 8;

  /** With this many moves of the target, twice the largest is still to be expected. */
  private static final double FEW_MOVES = 16;

  private final MemorySegment lows;
  private final MemorySegment highs;
  private final MemorySegment lasts;
  private final MemorySegment widenings;
  private final MemorySegment refusals;
  private final State.Cell targets;
  private final State.Cell lastTarget;
  private final State.Cell largestMove;
  private final State.Cell ignored;

  WideLeaps(State state, int n) {
    lows = state.block(n);
    highs = state.block(n);
    lasts = state.block(n);
    widenings = state.block(n);
    refusals = state.block(n);
    targets = state.cell();
    lastTarget = state.cell();
    largestMove = state.cell();
    ignored = state.cell();
  }

  double lastTarget() {
    return lastTarget.value;
  }

  /** Whether any input leaps. */
  boolean any(double[] values, int @Nullable [] columns, boolean sparse) {
    for (int k = -1; (k = nextOutside(values, columns, k + 1)) < values.length; ) {
      if (leaps(values[k], columns == null ? k : columns[k], sparse)) {
        return true;
      }
    }
    return false;
  }

  /** The first value from index k on that is outside its input's range, or the end. */
  private int nextOutside(double[] values, int @Nullable [] columns, int k) {
    MemorySegment low = lows;
    MemorySegment high = highs;
    for (; k < values.length; k++) {
      int j = columns == null ? k : columns[k];
      if (values[k] < get(low, j) || values[k] > get(high, j)) {
        break;
      }
    }
    return k;
  }

  private boolean leaps(double value, int j, boolean sparse) {
    double low = get(lows, j);
    double high = get(highs, j);
    return Math.abs((value - low) + (value - high)) > 3 * (high - low)
        && get(widenings, j) > 0
        && !(sparse && value == 0);
  }

  /** Copies the values to {@code held}, with each that leaps at its input's last value. */
  void hold(double[] values, int @Nullable [] columns, boolean sparse, double[] held) {
    for (int k = 0; k < values.length; k++) {
      int j = columns == null ? k : columns[k];
      held[k] = leaps(values[k], j, sparse) ? get(lasts, j) : values[k];
    }
  }

  /** Whether leaps that change the prediction by this much count. */
  boolean matters(double effect) {
    double doubt = FEW_MOVES / (targets.value - 1);
    boolean large = !(Math.abs(effect) <= largestMove.value * (1 + doubt * doubt));
    return ignored.value != 0 || (targets.value > 1 && large);
  }

  /**
   * Judges leaps by the errors with them held and with them followed.
   *
   * @param usual the size of an error that is no surprise
   */
  boolean wereIgnored(double heldError, double followedError, double usual) {
    // Following may have overflowed.
    boolean verdict =
        Math.abs(heldError) < usual || !(Math.abs(followedError) / 2 <= Math.abs(heldError));
    if (Math.abs(followedError - heldError) > usual) {
      ignored.value = verdict ? 1 : 0;
    }
    return verdict;
  }

  /**
   * After leaps that the target ignored, puts back in {@code held} those to learn anyway. Returns
   * whether any is still held.
   */
  boolean overrule(double[] values, int @Nullable [] columns, double[] held) {
    boolean any = false;
    for (int k = 0; k < values.length; k++) {
      int j = columns == null ? k : columns[k];
      if (held[k] != values[k]) {
        boolean real = get(widenings, j) < RELIABLE || get(refusals, j) >= PATIENCE;
        set(refusals, j, real ? 0 : get(refusals, j) + 1);
        held[k] = real ? values[k] : held[k];
        any |= !real;
      }
    }
    return any;
  }

  /** Takes in a row that is being learned. */
  void learn(double[] values, int @Nullable [] columns, boolean sparse, double y) {
    for (int k = -1; (k = nextOutside(values, columns, k + 1)) < values.length; ) {
      if (!(sparse && values[k] == 0)) {
        widen(columns == null ? k : columns[k], values[k]);
      }
    }
    if (sparse) {
      for (int k = 0; k < values.length; k++) {
        if (values[k] != 0) {
          set(lasts, columns == null ? k : columns[k], values[k]);
        }
      }
    } else {
      MemorySegment.copy(values, 0, lasts, LAYOUT, 0, values.length);
    }
    if (targets.value++ > 0) {
      largestMove.value = Math.max(largestMove.value, Math.abs(y - lastTarget.value));
    }
    lastTarget.value = y;
  }

  private void widen(int j, double value) {
    boolean first = get(widenings, j) == 0;
    set(lows, j, first ? value : Math.min(get(lows, j), value));
    set(highs, j, first ? value : Math.max(get(highs, j), value));
    set(widenings, j, get(widenings, j) + 1);
  }
}
