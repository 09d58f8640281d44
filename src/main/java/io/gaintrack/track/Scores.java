package io.gaintrack.track;

import io.gaintrack.internal.model.Errors;

/**
 * The errors of a tracker's forecasts, beside those of {@link Forecast#baseline} on the same rows.
 * It moves on with the tracker. A figure is NaN while no row counts towards it.
 */
public final class Scores {
  private final Errors errors = new Errors();
  private final Errors baseline = new Errors();
  private final Errors widths = new Errors();
  private long covered;
  private long missingTarget;
  private long missingFeature;
  private long zeroWeight;
  private long filled;

  Scores() {}

  void add(Scores other) {
    errors.add(other.errors);
    baseline.add(other.baseline);
    widths.add(other.widths);
    covered += other.covered;
    missingTarget += other.missingTarget;
    missingFeature += other.missingFeature;
    zeroWeight += other.zeroWeight;
    filled += other.filled;
  }

  void add(Forecast forecast, double target, double weight, int filledValues) {
    filled += filledValues;
    if (forecast.missing() != null) {
      missingFeature++;
    } else if (Double.isNaN(target)) {
      missingTarget++;
    } else if (!(weight > 0)) {
      zeroWeight++;
    } else {
      errors.add(target - forecast.value());
      baseline.add(target - forecast.baseline());
      if (!Double.isNaN(forecast.lower())) {
        widths.add(forecast.upper() - forecast.lower());
        covered += forecast.lower() <= target && target <= forecast.upper() ? 1 : 0;
      }
    }
  }

  /** Returns the number of rows scored: those with a forecast and a target. */
  public long rows() {
    return errors.count();
  }

  /** Returns the number of rows that were predicted, but had no target. */
  public long missingTarget() {
    return missingTarget;
  }

  /** Returns the number of rows that were skipped for lack of a feature or a lag. */
  public long missingFeature() {
    return missingFeature;
  }

  /** Returns the number of rows that were predicted, but had a weight of zero or none. */
  public long zeroWeight() {
    return zeroWeight;
  }

  /** Returns the number of missing values that were filled. */
  public long filled() {
    return filled;
  }

  /** Returns the root mean square error. Each row counts once, whatever its weight. */
  public double rmse() {
    return errors.rmse();
  }

  /** Returns the mean absolute error. */
  public double mae() {
    return errors.mae();
  }

  /** Returns the baseline's root mean square error. */
  public double baselineRmse() {
    return baseline.rmse();
  }

  /** Returns the baseline's mean absolute error. */
  public double baselineMae() {
    return baseline.mae();
  }

  /** Returns the share of the 95% intervals that held their target. */
  public double coverage() {
    return (double) covered / widths.count();
  }

  /** Returns the mean width of the intervals. */
  public double intervalWidth() {
    return widths.mae();
  }
}
