package io.gaintrack.internal.auto;

/**
 * What each input has done, and what its leaps have taught. A leap is a value further outside an
 * input's range than that range is wide. Nothing says that the target will follow a first leap, so
 * the input is held at its last value. A leap that the target follows earns trust in later ones;
 * any other leaves the range as it was, and only its effect is remembered.
 */
public final class Leaps {
  /** A difference counts when it is this many standard deviations. */
  public static final double DEVIATIONS = 3;

  /** An input with no trust is followed in full up to this many widths beyond its range. */
  private static final double REACH = 2;

  /** A move was foreseen if it was missed by less than this share of it. */
  private static final double NEAR = 0.3;

  /** After this many new values in a row, a leap is where the input now lives. */
  private static final double PATIENCE = 8;

  /** A repeated value is likely a code for "no reading", and counts for only this much. */
  private static final double REPEAT = 0.02;

  // Of the rows accepted
  private final double[] low;
  private final double[] high;
  private final double[] last;
  private final State.Cell started;

  /** How many more widths beyond its range an input is followed. */
  private final double[] trust;

  // An input's last leap, if the target did not follow it, and what it did to the target
  private final double[] size;
  private final double[] effect;

  /** Rows rejected since the last one accepted, as counted against the patience. */
  private final State.Cell rejected;

  /** The row last inspected, with its leaping inputs at their last values. */
  public final double[] held;

  /** The row to predict from: between {@link #held} and the real one. */
  public final double[] credible;

  private final boolean[] leaping;
  private int count;
  private int firstMoves;
  private double share;
  private boolean untried;

  public Leaps(State state, int n) {
    low = state.array(n);
    high = state.array(n);
    last = state.array(n);
    trust = state.array(n);
    size = state.array(n);
    effect = state.array(n);
    started = state.cell();
    rejected = state.cell();
    held = new double[n];
    credible = new double[n];
    leaping = new boolean[n];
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

  /** Returns whether an input leaps. The methods below are about this row; no state changes. */
  public boolean inspect(double[] x) {
    count = 0;
    firstMoves = 0;
    share = 1;
    untried = false;
    for (int i = 0; i < x.length; i++) {
      double width = high[i] - low[i];
      leaping[i] = beyond(i, x[i]) > width && started.value > 0;
      if (leaping[i]) {
        count++;
        if (width == 0) {
          firstMoves++;
        } else {
          double own = share(beyond(i, x[i]), width * (REACH + trust[i]));
          untried |= likeness(i, x[i]) == 0;
          share = Math.min(share, likeness(i, x[i]) > 0 ? 0 : own);
        }
      }
    }
    for (int i = 0; count > 0 && i < x.length; i++) {
      // Related inputs leap together, and their weights cancel only if all are held alike.
      boolean holds = leaping[i] || (!allFirstMoves() && beyond(i, x[i]) > 0);
      double followed = high[i] > low[i] ? share : 0;
      held[i] = holds ? last[i] : x[i];
      credible[i] = holds && followed < 1 ? last[i] + followed * (x[i] - last[i]) : x[i];
    }
    return count > 0;
  }

  private double beyond(int i, double value) {
    return Math.max(low[i] - value, value - high[i]);
  }

  /** How much of its last effect a leap has. A target that did not follow tends to saturate. */
  private double likeness(int i, double value) {
    return size[i] == 0 ? 0 : Math.sqrt(Math.clamp((value - last[i]) / size[i], 0, 1));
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

  /** What earlier leaps like these added to the target. */
  public double recalled(double[] x) {
    double sum = 0;
    for (int i = 0; i < x.length; i++) {
      sum += leaping[i] ? effect[i] * likeness(i, x[i]) : 0;
    }
    return sum;
  }

  /** Whether the last row, or the last leap of one of these inputs, was rejected. */
  public boolean isDoubted() {
    boolean doubted = followsRejection();
    for (int i = 0; i < size.length; i++) {
      doubted |= leaping[i] && size[i] != 0;
    }
    return doubted;
  }

  public boolean followsRejection() {
    return rejected.value > 0;
  }

  public boolean hasLasted() {
    return rejected.value >= PATIENCE;
  }

  /**
   * Takes the row into the ranges.
   *
   * @param earned the trust of the inputs that leapt
   */
  public void accept(double[] x, double earned) {
    for (int i = 0; i < x.length; i++) {
      low[i] = started.value > 0 && low[i] < x[i] ? low[i] : x[i];
      high[i] = started.value > 0 && high[i] > x[i] ? high[i] : x[i];
      last[i] = x[i];
      trust[i] = leaping[i] ? earned : trust[i];
      if (leaping[i] || Math.abs(size[i]) < high[i] - low[i]) {
        size[i] = 0;
        effect[i] = 0;
      }
    }
    started.value = 1;
    rejected.value = 0;
  }

  /**
   * Remembers a row that is not learned.
   *
   * @param move the target, less the prediction for {@link #held}
   */
  public void reject(double[] x, double move) {
    double error = move - recalled(x);
    boolean repeated = true;
    for (int i = 0; i < x.length; i++) {
      if (leaping[i]) {
        repeated &= size[i] == x[i] - last[i];
        effect[i] = effect[i] * likeness(i, x[i]) + error / count;
        size[i] = x[i] - last[i];
        trust[i] = 0;
      }
    }
    rejected.value += repeated ? REPEAT : 1;
  }

  /** Forgets input i's range, and keeps its last value. */
  public void restart(int i) {
    assume(i, last[i], 0);
  }

  /** Takes input i to have last had this value, and to have ranged so far on either side. */
  public void assume(int i, double value, double spread) {
    low[i] = value - spread;
    high[i] = value + spread;
    last[i] = value;
    trust[i] = 0;
    started.value = 1;
  }
}
