package io.gaintrack.internal.model;

/**
 * The 95% interval of an H-step forecast: a multiple of the recent errors' root mean square. The
 * multiple grows with each miss and shrinks with each hit, so that it settles at 5% misses.
 */
final class HorizonInterval {
  private static final int COUNT = 0;
  private static final int MEAN_SQUARE = 1;
  private static final int LOG_STRETCH = 2;

  private static final double NORMAL_95 = 1.959963984540054;
  private static final double MISS_RATE = 0.05;
  private static final int FEWEST_ERRORS = 5;

  private final double[] cells = new double[3];
  private final double rate;
  private final double step;

  /**
   * Misses come in runs of up to H, and show H rows late, so a longer horizon adapts more slowly.
   */
  HorizonInterval(int horizon) {
    rate = 1 / (100.0 + 4 * horizon);
    step = 0.08 / Math.sqrt(Math.max(1, horizon / 4.0));
  }

  double halfWidth() {
    double count = cells[COUNT];
    // The first terms of Student's quantile, for a variance from few errors.
    double quantile = NORMAL_95 + (2.4 + 8 / count) / count;
    return count < FEWEST_ERRORS
        ? Double.NaN
        : quantile * Math.exp(cells[LOG_STRETCH]) * Math.sqrt(cells[MEAN_SQUARE]);
  }

  /** Takes in an error, and the half width that its forecast was given. */
  void add(double error, double halfWidth) {
    double square = Math.min(error * error, Double.MAX_VALUE);
    cells[MEAN_SQUARE] += Math.max(1 / ++cells[COUNT], rate) * (square - cells[MEAN_SQUARE]);
    if (!Double.isNaN(halfWidth) && error != 0) {
      double miss = Math.abs(error) > halfWidth ? 1 : 0;
      cells[LOG_STRETCH] = Math.clamp(cells[LOG_STRETCH] + step * (miss - MISS_RATE), -3, 3);
    }
  }

  double[] state() {
    return cells;
  }
}
