package io.gaintrack.internal.auto.wide;

import static io.gaintrack.internal.auto.Leaps.DEVIATIONS;
import static io.gaintrack.internal.runtime.RealF64.get;
import static io.gaintrack.internal.runtime.RealF64.set;

import io.gaintrack.internal.auto.Leaps;
import io.gaintrack.internal.auto.MeanSquare;
import io.gaintrack.internal.auto.State;
import java.lang.foreign.MemorySegment;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Judges the {@link Leaps} of many inputs, and the targets' outliers. Among thousands of columns
 * one leaps on many a row, so no row can be set aside: it is learned with its rejected leaps held.
 * And leaps count only if they would move the prediction further than the target has ever moved, if
 * one of them is doubted, or if the target ignored the last leap that told.
 */
final class WideLeaps {
  static final int NUMBERS_PER_WEIGHT = Leaps.NUMBERS_PER_INPUT + 2;

  /** A range that has widened fewer times says too little to overrule a value. */
  private static final double RELIABLE = 4;

  /** What each row takes off an input's refusals, so that occasional ones never add up. */
  private static final double PARDON = Leaps.REPEAT / 2;

  /** With this many moves of the target, twice the largest is still to be expected. */
  private static final double FEW_MOVES = 16;

  /** A weight has no standard error here, so it is followed for so many of the largest move. */
  private static final double REACH = 3;

  /** A target this many deviations from the prediction is an outlier. */
  private static final double OUTLIER = 10;

  /** Beyond this many, no leap explains it. */
  private static final double WILD = 1e4;

  /** Until this many errors, their deviation is too rough to call a target an outlier. */
  private static final double SETTLED = 10;

  private final Leaps leaps;
  private final MeanSquare errors;
  private final MemorySegment widenings;

  /** For each input, its refusals plus the {@link #PARDON} of all rows so far. */
  private final MemorySegment refusals;

  private final IntPredicate isReal = this::isReal;

  // Of the credible targets
  private final State.Cell targets;
  private final State.Cell lastTarget;
  private final State.Cell lowest;
  private final State.Cell highest;
  private final State.Cell largestMove;
  private final MeanSquare moves;

  // Of all the targets
  private final State.Cell lowestSeen;
  private final State.Cell highestSeen;

  /** 1 if the target ignored the last leap that told. Predictions then stay near its range. */
  private final State.Cell ignored;

  /** 1 if the last row had a rejected leap, which may now be passing through the lags. */
  private final State.Cell passing;

  // Of the row in hand
  private double[] values = {};
  private double[] held = {};
  private boolean leaping;
  private boolean counts;
  private boolean explained;
  private double ifFollowed;
  private double ifHeld;
  private double unlimited;

  /** The row to learn, and its target, as {@link #judge} leaves them. */
  double[] row = {};

  double target;

  WideLeaps(State state, int n) {
    leaps = new Leaps(state, n);
    errors = new MeanSquare(state, 0.02, OUTLIER);
    widenings = state.block(n);
    refusals = state.block(n);
    targets = state.cell();
    lastTarget = state.cell();
    lowest = state.cell();
    highest = state.cell();
    largestMove = state.cell();
    moves = new MeanSquare(state, 0.002, OUTLIER);
    lowestSeen = state.cell();
    highestSeen = state.cell();
    ignored = state.cell();
    passing = state.cell();
  }

  boolean isSettled() {
    return errors.count() >= SETTLED;
  }

  /** As {@link Leaps#inspect}. */
  boolean inspect(double[] x, int @Nullable [] columns, boolean sparse) {
    values = x;
    leaping = leaps.inspect(x, columns, sparse);
    return leaping;
  }

  /** The row, with each input that leaps at its last value. */
  double[] held() {
    if (held.length != values.length) {
      held = new double[values.length];
    }
    return leaps.hold(0, false, held);
  }

  /** The prediction, given those for the row as it is and for the {@link #held} one. */
  double predict(double followed, double without) {
    ifFollowed = followed;
    ifHeld = without;
    counts = leaping && (leaps.isDoubted() || matters(followed - without));
    unlimited = counts ? between(followed, without) : followed;
    return ignored.value == 0 ? unlimited : limited(unlimited);
  }

  private double between(double followed, double without) {
    // Related inputs that are not held may be far out too, so the last target is the safer guide.
    boolean isFirst = passing.value == 0 && !leaps.isDoubted();
    double reach = isFirst ? Math.sqrt(moves.value()) : largestMove.value;
    ifHeld = lastTarget.value + MeanSquare.bounded(without - lastTarget.value, reach);
    double known = Leaps.share(Math.abs(followed - ifHeld), REACH * largestMove.value);
    double part = leaps.anyFirstMove() ? 0 : Math.min(leaps.share(), known);
    // Following may have overflowed.
    return ifHeld + (part > 0 ? part * (followed - ifHeld) : 0) + leaps.recalled();
  }

  private double limited(double prediction) {
    double margin = Leaps.MARGIN * (highestSeen.value - lowestSeen.value);
    return Math.max(lowestSeen.value - margin, Math.min(prediction, highestSeen.value + margin));
  }

  private boolean matters(double effect) {
    double doubt = FEW_MOVES / (targets.value - 1);
    boolean large = !(Math.abs(effect) <= largestMove.value * (1 + doubt * doubt));
    return ignored.value != 0 || (targets.value > 1 && large);
  }

  /** How far from a prediction the furthest outcome of the leaps lies. */
  double spread(double prediction) {
    if (leaps.anyWild()) {
      return highestSeen.value - lowestSeen.value;
    }
    return counts ? Math.max(Math.abs(ifFollowed - prediction), Math.abs(ifHeld - prediction)) : 0;
  }

  /**
   * Sets the {@link #row} and the {@link #target}, and takes them in.
   *
   * @return the target, or a nearer value if it is an outlier
   */
  double judge(double y) {
    double deviation = Math.sqrt(errors.value());
    row = values;
    target = y;
    explained = false;
    double expected = ifFollowed;
    if (Math.abs(y - unlimited) < Math.abs(y - limited(unlimited))) {
      ignored.value = 0;
    }
    boolean rejected = leaping && !isBorneOut(y, deviation) && leaps.release(isReal);
    if (rejected) {
      row = held();
      target = y - remember(y - ifHeld, DEVIATIONS * deviation);
      expected = ifHeld;
      explained = false;
    }
    passing.value = rejected ? 1 : 0;
    double credible = credible(target, expected);
    for (int k = -1; (k = leaps.nextOutside(row, k + 1)) < row.length; ) {
      int i = leaps.column(k);
      set(widenings, i, get(widenings, i) + (row[k] != 0 ? 1 : 0));
    }
    leaps.accept(row);
    include(credible, y);
    return credible;
  }

  /** Whether the row last judged is learned with some input held. */
  boolean wereRejected() {
    return passing.value != 0;
  }

  /**
   * Rejects the leaps, and returns the part of the move that is put down to them. Only a leap that
   * has just come is blamed for an error, and a false memory is dropped.
   */
  private double remember(double move, double usual) {
    if (Math.abs(move - leaps.recalled()) > usual + Math.abs(move)) {
      leaps.believe(0);
    }
    double recalled = leaps.recalled();
    boolean blamed = passing.value == 0 && Math.abs(move - recalled) > usual;
    leaps.reject(blamed ? move - recalled : 0);
    return blamed ? move : recalled;
  }

  private boolean isBorneOut(double y, double deviation) {
    double usual = DEVIATIONS * deviation;
    double move = y - ifHeld;
    double miss = y - ifFollowed;
    boolean foreseen =
        Leaps.foresaw(move, miss, deviation) && Math.abs(miss) < Math.abs(move - leaps.recalled());
    boolean far = leaps.share() < 1 || leaps.anyFirstMove();
    boolean closer = Math.abs(move) >= usual && Math.abs(miss) <= Math.abs(move);
    boolean refuted = counts && !foreseen && (!closer || leaps.isDoubted());
    if (counts && !(Math.abs(ifFollowed - ifHeld) <= usual)) {
      ignored.value = refuted ? 1 : 0;
    }
    explained = far || foreseen;
    if (!refuted) {
      leaps.believe(foreseen && isSettled() ? Leaps.earned(move, deviation) : 0);
    }
    return !refuted;
  }

  /** Counts a refusal of the leap at this place, and returns whether to take it for real. */
  private boolean isReal(int k) {
    int i = leaps.column(k);
    double pardoned = PARDON * targets.value;
    double refused = Math.max(get(refusals, i) - pardoned, 0);
    boolean real = get(widenings, i) < RELIABLE || refused >= Leaps.PATIENCE;
    set(refusals, i, real ? 0 : pardoned + refused + (leaps.repeats(k) ? Leaps.REPEAT : 1));
    return real;
  }

  /** The target, brought near the prediction or the range of the earlier ones. */
  private double credible(double y, double prediction) {
    double error = y - prediction;
    boolean settled = isSettled();
    double bound = (explained ? WILD : OUTLIER) * Math.sqrt(errors.add(error * error));
    double low = Math.min(Math.min(prediction, lastTarget.value) - bound, lowest.value);
    double high = Math.max(Math.max(prediction, lastTarget.value) + bound, highest.value);
    return !settled ? y : y < low ? low : y > high ? high : y;
  }

  private void include(double y, double seen) {
    boolean first = targets.value++ == 0;
    double move = first ? 0 : Math.abs(y - lastTarget.value);
    moves.add(move * move);
    largestMove.value = Math.max(largestMove.value, move);
    lowest.value = first ? y : Math.min(lowest.value, y);
    highest.value = first ? y : Math.max(highest.value, y);
    lowestSeen.value = first ? seen : Math.min(lowestSeen.value, seen);
    highestSeen.value = first ? seen : Math.max(highestSeen.value, seen);
    lastTarget.value = y;
  }
}
