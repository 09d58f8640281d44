package io.gaintrack.internal.engine;

import java.util.Locale;

/**
 * Notices a filter that has diverged, though its numbers may never overflow. It sums the orders of
 * magnitude by which the errors exceed ten times the largest target (Page's CUSUM), so a steep rise
 * shows within a few rows, a high plateau within some dozens, and a lone wild input not at all.
 *
 * <p>A sound filter shrinks the error of a wild row as it learns it. So a few such rows in
 * succession are enough if their steps fail to.
 */
public final class Explosion {
  public static final int STATE_SIZE = 4;

  private static final double TOLERATED = 10;
  private static final double MOST_PER_ROW = 5;
  private static final double LIMIT = 30;
  private static final double SHRUNK = 0.999;
  private static final double MOST_PER_FAILED_STEP = 3;
  private static final double FAILED_LIMIT = 6;

  /** Weights that were given have a scale of their own, which this many predictions show. */
  private static final int TRUSTED_ROWS = 256;

  private boolean watching;
  private double limit;
  private int trustedRows;
  private double largestTarget;
  private double excess;
  private double failedExcess;

  /** A wild input comes back once for each lag. */
  public void watch(int lags) {
    watching = true;
    limit = LIMIT + MOST_PER_ROW * lags;
  }

  public boolean isWatching() {
    return watching;
  }

  /** For filters that must agree with lanes, which diverge only by overflow. */
  public void stopWatching() {
    watching = false;
  }

  /** Starts afresh, on weights that are all zero or were given. */
  public void restart(boolean fromZero) {
    setState(new double[] {0, 0, 0, fromZero ? 0 : TRUSTED_ROWS});
  }

  /** The largest target, the two sums, and the rows that are still trusted. */
  public double[] state() {
    return new double[] {largestTarget, excess, failedExcess, trustedRows};
  }

  public void setState(double[] state) {
    largestTarget = state[0];
    excess = state[1];
    failedExcess = state[2];
    trustedRows = (int) state[3];
  }

  /** No error up to this size is suspect, now or after more such errors. Negative if any may be. */
  double calmUpTo() {
    if (!watching) {
      return Double.POSITIVE_INFINITY;
    }
    return excess > 0 ? -1 : TOLERATED * largestTarget;
  }

  /** Takes in each row, and says whether {@link #follows} must look at it. */
  boolean suspects(double target, double error) {
    if (!watching) {
      return false;
    }
    if (Math.abs(target) > largestTarget) {
      largestTarget = Math.abs(target);
    }
    if (trustedRows > 0) {
      trustedRows--;
      largestTarget = Math.max(largestTarget, Math.abs(target - error));
    }
    return (excess > 0 || Math.abs(error) > TOLERATED * largestTarget) && largestTarget > 0;
  }

  /** Whether the filter has diverged, given a row's error before and after its step. */
  boolean follows(double error, double after) {
    double orders = Math.log10(Math.abs(error) / (TOLERATED * largestTarget));
    excess = Math.max(0, excess + Math.min(orders, MOST_PER_ROW));
    boolean failed = orders > 0 && !(Math.abs(after) < SHRUNK * Math.abs(error));
    failedExcess = failed ? failedExcess + Math.min(orders, MOST_PER_FAILED_STEP) : 0;
    return excess > limit || failedExcess > FAILED_LIMIT;
  }

  String evidence(double error) {
    return String.format(
        Locale.ROOT, " (it erred by %.3g where no target exceeds %.3g)", error, largestTarget);
  }
}
