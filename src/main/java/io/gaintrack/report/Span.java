package io.gaintrack.report;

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
  final Mean prediction = new Mean();
  final Mean lower = new Mean();
  final Mean upper = new Mean();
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

  void add(Row row) {
    if (rows++ == 0) {
      firstRow = row.number();
      firstTime = row.time();
    }
    lastRow = row.number();
    target.add(row.target());
    prediction.add(row.prediction());
    lower.add(row.lower());
    upper.add(row.upper());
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
