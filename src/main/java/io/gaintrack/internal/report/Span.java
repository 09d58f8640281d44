package io.gaintrack.internal.report;

import org.jspecify.annotations.Nullable;

/** A summary of consecutive rows. Each figure is NaN if none of the rows has it. */
final class Span {
  private long firstRow;
  private long lastRow;
  private @Nullable String firstTime;
  private long rows;
  private double lowestTarget = Double.POSITIVE_INFINITY;
  private double highestTarget = Double.NEGATIVE_INFINITY;
  final Mean target = new Mean();
  final MatchedMean prediction = new MatchedMean();
  final MatchedMean lower = new MatchedMean();
  final MatchedMean upper = new MatchedMean();
  final Mean covered = new Mean();
  final Mean squaredError = new Mean();
  final Mean squaredBaselineError = new Mean();

  /** The mean of the values that are not NaN. */
  static final class Mean {
    private double sum;
    private long count;

    void add(double value) {
      if (!Double.isNaN(value)) {
        sum += value;
        count++;
      }
    }

    void add(Mean other) {
      sum += other.sum;
      count += other.count;
    }

    double value() {
      return sum / count;
    }
  }

  /** A mean over the rows that have a target, so that it compares with theirs, if any has one. */
  static final class MatchedMean {
    private final Mean withTarget = new Mean();
    private final Mean withoutTarget = new Mean();

    void add(double value, double target) {
      (Double.isNaN(target) ? withoutTarget : withTarget).add(value);
    }

    void add(MatchedMean other) {
      withTarget.add(other.withTarget);
      withoutTarget.add(other.withoutTarget);
    }

    double value() {
      return (withTarget.count > 0 ? withTarget : withoutTarget).value();
    }
  }

  void add(PredictedRow row) {
    if (rows++ == 0) {
      firstRow = row.number();
      firstTime = row.time();
    }
    lastRow = row.number();
    target.add(row.target());
    prediction.add(row.prediction(), row.target());
    lower.add(row.lower(), row.target());
    upper.add(row.upper(), row.target());
    double error = row.target() - row.prediction();
    squaredError.add(error * error);
    double baselineError = row.target() - row.baseline();
    squaredBaselineError.add(baselineError * baselineError);
    if (!Double.isNaN(row.target())) {
      lowestTarget = Math.min(lowestTarget, row.target());
      highestTarget = Math.max(highestTarget, row.target());
      if (!Double.isNaN(row.lower())) {
        covered.add(row.lower() <= row.target() && row.target() <= row.upper() ? 1 : 0);
      }
    }
  }

  /** Takes in the rows that follow this span's. */
  void add(Span next) {
    if (rows == 0) {
      firstRow = next.firstRow;
      firstTime = next.firstTime;
    }
    rows += next.rows;
    lastRow = next.lastRow;
    lowestTarget = Math.min(lowestTarget, next.lowestTarget);
    highestTarget = Math.max(highestTarget, next.highestTarget);
    target.add(next.target);
    prediction.add(next.prediction);
    lower.add(next.lower);
    upper.add(next.upper);
    covered.add(next.covered);
    squaredError.add(next.squaredError);
    squaredBaselineError.add(next.squaredBaselineError);
  }

  long rows() {
    return rows;
  }

  long firstRow() {
    return firstRow;
  }

  long lastRow() {
    return lastRow;
  }

  double middleRow() {
    return (firstRow + lastRow) / 2.0;
  }

  @Nullable String firstTime() {
    return firstTime;
  }

  double lowestTarget() {
    return lowestTarget <= highestTarget ? lowestTarget : Double.NaN;
  }

  double highestTarget() {
    return lowestTarget <= highestTarget ? highestTarget : Double.NaN;
  }
}
