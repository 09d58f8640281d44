package io.gaintrack.internal.cli.track;

import io.gaintrack.Interval;
import org.jspecify.annotations.Nullable;

/** The counts and scores of one pass through a table. */
public final class Tally {
  private final Score score;
  private final Score baseline;
  private final Errors intervalWidths = new Errors();
  private long covered;
  private long withoutTarget;
  private long withoutInput;

  Tally(long settling) {
    score = new Score(settling);
    baseline = new Score(settling);
  }

  void add(double target, double error, double lastTarget, @Nullable Interval interval) {
    if (interval != null && rowsScored() >= score.settling()) {
      intervalWidths.add(interval.upper() - interval.lower());
      covered += interval.lower() <= target && target <= interval.upper() ? 1 : 0;
    }
    score.add(error);
    baseline.add(target - lastTarget);
  }

  void addWithoutTarget() {
    withoutTarget++;
  }

  void addWithoutInput() {
    withoutInput++;
  }

  public Score score() {
    return score;
  }

  /** The score of repeating the last target, on the same rows. */
  public Score baseline() {
    return baseline;
  }

  public long rowsScored() {
    return score.all().count();
  }

  /** Rows that were predicted, but had no target. */
  public long withoutTarget() {
    return withoutTarget;
  }

  /** Rows that lacked a feature or a lag. */
  public long withoutInput() {
    return withoutInput;
  }

  public long rowsRead() {
    return rowsScored() + withoutTarget + withoutInput;
  }

  /** The share of the settled rows' intervals that held their target; NaN if there were none. */
  public double coverage() {
    return (double) covered / intervalWidths.count();
  }

  public double meanIntervalWidth() {
    return intervalWidths.mae();
  }
}
