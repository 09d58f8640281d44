package io.gaintrack.internal.model;

/** The root mean square and mean absolute value of a series of errors; NaN while there are none. */
public final class Errors {
  private long count;

  /** Sums are in units of the largest error, so that no square overflows or vanishes. */
  private double largest;

  private double absolute;
  private double squared;

  public void add(double error) {
    double size = Math.abs(error);
    if (size > largest) {
      double shrink = largest / size;
      absolute *= shrink;
      squared *= shrink * shrink;
      largest = size;
    }
    double relative = size == 0 ? 0 : size / largest;
    absolute += relative;
    squared += relative * relative;
    count++;
  }

  public long count() {
    return count;
  }

  public double rmse() {
    return largest * Math.sqrt(squared / count);
  }

  public double mae() {
    return largest * (absolute / count);
  }

  public void add(Errors other) {
    double common = Math.max(largest, other.largest);
    if (common > 0) {
      double own = largest / common;
      double theirs = other.largest / common;
      absolute = absolute * own + other.absolute * theirs;
      squared = squared * own * own + other.squared * theirs * theirs;
      largest = common;
    }
    count += other.count;
  }
}
