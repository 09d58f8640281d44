package io.gaintrack.internal.auto;

/**
 * 95% prediction intervals from the errors so far. The width starts at the normal quantile, widens
 * after each miss and narrows after each hit, so it settles at 5% misses whatever the noise is
 * like.
 */
public final class Calibration {
  public static final int SIZE = MeanSquare.SIZE + 1;

  /** The errors' scale counts an error for at most this many standard deviations. */
  public static final double OUTLIER = 20;

  private static final double NORMAL_95 = 1.959963984540054;
  private static final double MISS_RATE = 0.05;
  private static final double STEP = 0.04;

  /** A row far outside the data says little about the noise, however small its relative error. */
  private static final double MAX_INFLATION = 10;

  private final MeanSquare noise;
  private final double[] cells;
  private final int logStretch;

  /** Uses {@link #SIZE} numbers of {@code cells} from index {@code at}. */
  public Calibration(double[] cells, int at) {
    this.cells = cells;
    noise = new MeanSquare(cells, at, 0.01, OUTLIER);
    logStretch = at + MeanSquare.SIZE;
  }

  public double variance() {
    return noise.value();
  }

  /**
   * NaN before the first error.
   *
   * @param inflation the row's variance over that of the noise alone
   */
  public double halfWidth(double inflation) {
    if (noise.count() == 0) {
      return Double.NaN;
    }
    // The first terms of Student's quantile, for a variance from few errors.
    double quantile = NORMAL_95 + (2.4 + 8 / noise.count()) / noise.count();
    return quantile * Math.exp(cells[logStretch]) * Math.sqrt(variance() * inflation);
  }

  public void add(double error, double inflation) {
    if (error != 0 && noise.count() > 0) {
      double miss = Math.abs(error) > halfWidth(inflation) ? 1 : 0;
      cells[logStretch] = Math.clamp(cells[logStretch] + STEP * (miss - MISS_RATE), -3, 3);
    }
    noise.add(error * error / Math.min(inflation, MAX_INFLATION));
  }
}
