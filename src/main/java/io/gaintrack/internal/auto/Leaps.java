package io.gaintrack.internal.auto;

import static io.gaintrack.internal.runtime.RealF64.LAYOUT;
import static io.gaintrack.internal.runtime.RealF64.get;
import static io.gaintrack.internal.runtime.RealF64.set;

import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * What each input has done, and what its leaps have taught. A leap is a value further outside an
 * input's range than that range is wide. Nothing says that the target will follow a first leap, so
 * the input is held at its last value. A leap that the target follows earns trust in later ones;
 * any other leaves the range as it was, and only its effect is remembered.
 *
 * <p>An engine {@link #inspect}s a row, and the other methods are about that row. Whether the
 * target followed is for the engine to judge, by what it knows of its weights.
 */
public final class Leaps {
  public static final int NUMBERS_PER_INPUT = 6;

  /** A difference counts when it is this many standard deviations. */
  public static final double DEVIATIONS = 3;

  /** After this many new values, a leap is where the input now lives. */
  public static final double PATIENCE = 8;

  /** A repeated value is likely a code for "no reading", and counts for only this much. */
  public static final double REPEAT = 0.02;

  /** A prediction may lie this share of the targets' range outside it without question. */
  public static final double MARGIN = 0.25;

  /** An input with no trust is followed in full up to this many widths beyond its range. */
  private static final double REACH = 2;

  // A followed leap earns this much trust for each standard deviation that the target moved.
  private static final double TRUST = 4;
  private static final double MAX_TRUST = 100;

  /** The trust after a leap too slight to move the target, which refuted nothing. */
  public static final double UNTESTED_TRUST = 20;

  /** In place of a trust: the input's last leap was rejected. */
  private static final double DOUBTED = -1;

  /** A move was foreseen if it was missed by less than this share of it. */
  private static final double NEAR = 0.5;

  /** This many widths out, a range was rounding or silence, and the weight says nothing. */
  private static final double WILD = 1e4;

  // Of the rows accepted
  private final MemorySegment low;
  private final MemorySegment high;
  private final MemorySegment last;
  private final State.Cell started;

  /** How many more widths beyond its range an input is followed. */
  private final MemorySegment trust;

  // A doubted input's last leap, and what it did to the target
  private final MemorySegment code;
  private final MemorySegment effect;

  // The row in hand, and the places in it that leap
  private double[] values = {};
  private int @Nullable [] columns;
  private boolean sparse;
  private int[] leaping = new int[8];
  private int count;
  private int firstMoves;
  private double share;
  private boolean untried;

  public Leaps(State state, int n) {
    low = state.block(n);
    high = state.block(n);
    last = state.block(n);
    trust = state.block(n);
    code = state.block(n);
    effect = state.block(n);
    started = state.cell();
  }

  /** How much of a move is followed: all within the margin, and next to none far beyond it. */
  public static double share(double distance, double margin) {
    double square = (margin / distance) * (margin / distance);
    return distance <= margin ? 1 : square * square;
  }

  /** Whether the target moved, and by about as much as was predicted. */
  public static boolean foresaw(double move, double miss, double deviation) {
    return Math.abs(move) > DEVIATIONS * deviation && Math.abs(miss) < NEAR * Math.abs(move);
  }

  /** The trust that a leap earns when the target follows it by this move. */
  public static double earned(double move, double deviation) {
    return Math.min(TRUST * Math.abs(move) / deviation, MAX_TRUST);
  }

  /** Returns whether an input leaps on a whole row. No state changes. */
  public boolean inspect(double[] x) {
    return inspect(x, null, false);
  }

  /**
   * The same for a row's values at some columns, or at all if {@code at} is null.
   *
   * @param zeroIsAbsent whether a zero is no value at all, and an input's first value no leap
   */
  public boolean inspect(double[] x, int @Nullable [] at, boolean zeroIsAbsent) {
    values = x;
    columns = at;
    sparse = zeroIsAbsent;
    count = 0;
    firstMoves = 0;
    share = 1;
    untried = false;
    for (int k = -1; started.value > 0 && (k = nextOutside(x, k + 1)) < x.length; ) {
      int i = column(k);
      double width = width(i);
      if (beyond(k) > width && !(sparse && (x[k] == 0 || get(last, i) == 0))) {
        leaping = count < leaping.length ? leaping : Arrays.copyOf(leaping, 2 * count);
        leaping[count++] = k;
        if (width == 0) {
          firstMoves++;
        } else {
          double own = share(beyond(k), width * (REACH + Math.max(get(trust, i), 0)));
          untried |= likeness(k) == 0;
          share = Math.min(share, likeness(k) > 0 ? 0 : own);
        }
      }
    }
    return count > 0;
  }

  /** The first place from k on whose value is outside its input's range, or the end. */
  public int nextOutside(double[] x, int k) {
    MemorySegment least = low;
    MemorySegment most = high;
    int[] at = columns;
    for (; k < x.length; k++) {
      int i = at == null ? k : at[k];
      if (x[k] < get(least, i) || x[k] > get(most, i)) {
        break;
      }
    }
    return k;
  }

  /** The input at a place in the row. */
  public int column(int k) {
    return columns == null ? k : columns[k];
  }

  private double width(int i) {
    return get(high, i) - get(low, i);
  }

  private double beyond(int k) {
    return Math.max(get(low, column(k)) - values[k], values[k] - get(high, column(k)));
  }

  /** How much of its last effect a leap has. A target that did not follow tends to saturate. */
  private double likeness(int k) {
    int i = column(k);
    if (get(trust, i) != DOUBTED) {
      return 0;
    }
    double ratio = (values[k] - get(last, i)) / (get(code, i) - get(last, i));
    return ratio > 0 ? Math.sqrt(Math.min(ratio, 1)) : 0;
  }

  /**
   * Copies the row, with each leaping input at its last value and this share of the way on.
   *
   * @param related whether to hold all others that are outside their ranges too. Related inputs
   *     leap together, and their weights cancel only if all are held alike
   */
  public double[] hold(double followed, boolean related, double[] row) {
    System.arraycopy(values, 0, row, 0, row.length);
    if (related && !allFirstMoves()) {
      for (int k = -1; (k = nextOutside(values, k + 1)) < row.length; ) {
        row[k] = between(k, followed);
      }
    }
    for (int j = 0; j < count; j++) {
      row[leaping[j]] = between(leaping[j], followed);
    }
    return row;
  }

  private double between(int k, double followed) {
    double from = get(last, column(k));
    double part = width(column(k)) > 0 ? followed : 0;
    return part < 1 ? from + part * (values[k] - from) : values[k];
  }

  /** How much of the leaps to follow, from 0 to 1. */
  public double share() {
    return share;
  }

  /** How far the row is held back, from 0 to 1, if no earlier leap says what to expect of it. */
  public double ignorance() {
    return untried ? 1 - share : 0;
  }

  /** Whether every leaping input was constant until now. */
  public boolean allFirstMoves() {
    return firstMoves == count;
  }

  public boolean anyFirstMove() {
    return firstMoves > 0;
  }

  /** Whether an input that had a range is too far from it for its weight to mean anything. */
  public boolean anyWild() {
    boolean wild = false;
    for (int j = 0; j < count; j++) {
      double width = width(column(leaping[j]));
      wild |= width > 0 && beyond(leaping[j]) > WILD * width;
    }
    return wild;
  }

  /** What earlier leaps like these added to the target. */
  public double recalled() {
    double sum = 0;
    for (int j = 0; j < count; j++) {
      sum += get(effect, column(leaping[j])) * likeness(leaping[j]);
    }
    return sum;
  }

  /** Whether the last leap of one of these inputs was rejected. */
  public boolean isDoubted() {
    boolean doubted = false;
    for (int j = 0; j < count; j++) {
      doubted |= get(trust, column(leaping[j])) == DOUBTED;
    }
    return doubted;
  }

  /** Whether the leap at a place is to the value that was last rejected there. */
  public boolean repeats(int k) {
    return get(trust, column(k)) == DOUBTED && get(code, column(k)) == values[k];
  }

  /** Whether every leap {@link #repeats}. */
  public boolean allRepeat() {
    boolean all = true;
    for (int j = 0; j < count; j++) {
      all &= repeats(leaping[j]);
    }
    return all;
  }

  /** Takes the leaps at some places for real, and returns whether any others are left. */
  public boolean release(IntPredicate isReal) {
    int left = 0;
    for (int j = 0; j < count; j++) {
      if (isReal.test(leaping[j])) {
        forget(column(leaping[j]), 0);
      } else {
        leaping[left++] = leaping[j];
      }
    }
    count = left;
    return left > 0;
  }

  /** Gives the inputs that leapt this trust. */
  public void believe(double earned) {
    for (int j = 0; j < count; j++) {
      forget(column(leaping[j]), earned);
    }
  }

  private void forget(int i, double trusted) {
    set(trust, i, trusted);
    set(code, i, 0);
    set(effect, i, 0);
  }

  /**
   * Remembers leaps that the target did not follow.
   *
   * @param error the target, less the prediction for the held row and what was {@link #recalled}
   */
  public void reject(double error) {
    for (int j = 0; j < count; j++) {
      int k = leaping[j];
      int i = column(k);
      set(effect, i, get(effect, i) * likeness(k) + error / count);
      set(code, i, values[k]);
      set(trust, i, DOUBTED);
    }
  }

  /** Takes the row, or a held copy of it, into the ranges. */
  public void accept(double[] x) {
    for (int k = -1; (k = nextOutside(x, k + 1)) < x.length; ) {
      int i = column(k);
      if (!(sparse && x[k] == 0)) {
        set(low, i, started.value > 0 ? Math.min(get(low, i), x[k]) : x[k]);
        set(high, i, started.value > 0 ? Math.max(get(high, i), x[k]) : x[k]);
        if (get(trust, i) == DOUBTED && Math.abs(get(code, i) - x[k]) < width(i)) {
          forget(i, 0);
        }
      }
    }
    if (sparse) {
      for (int k = 0; k < x.length; k++) {
        if (x[k] != 0) {
          set(last, column(k), x[k]);
        }
      }
    } else {
      MemorySegment.copy(x, 0, last, LAYOUT, 0, x.length);
    }
    started.value = 1;
  }

  /** Forgets input i's range, and keeps its last value. */
  public void restart(int i) {
    assume(i, get(last, i), 0);
  }

  /** Takes input i to have last had this value, and to have ranged so far on either side. */
  public void assume(int i, double value, double spread) {
    set(low, i, value - spread);
    set(high, i, value + spread);
    set(last, i, value);
    forget(i, 0);
    started.value = 1;
  }
}
