package io.gaintrack.internal.model;

import java.util.Arrays;

/**
 * The forecasts for the next H rows, which wait for their targets, and the width of their
 * intervals.
 *
 * <p>A forecast is made with stand-ins for the known inputs, and keeps those inputs' weights as
 * they were. When the true values come, it is moved by weight × (value − stand-in).
 *
 * <p>The half width is a multiple of the recent H-step errors' root mean square. The multiple grows
 * with each miss and shrinks with each hit, so that it settles at 5% misses.
 */
final class OpenForecasts {
  private static final int VALUE = 0;

  static final int HALF_WIDTH = 1;
  static final int BASELINE = 2;

  /** Then a weight and a stand-in for each known input. */
  private static final int WEIGHTS = 3;

  /** The cells before the forecasts. */
  private static final int ERRORS = 0;

  private static final int MEAN_SQUARE = 1;
  private static final int LOG_STRETCH = 2;
  private static final int FORECASTS = 3;

  private static final double NORMAL_95 = 1.959963984540054;
  private static final double MISS_RATE = 0.05;
  private static final int FEWEST_ERRORS = 5;

  private final InputPlan plan;
  private final int horizon;
  private final int[] known;
  private final double[] cells;

  OpenForecasts(InputPlan plan) {
    this.plan = plan;
    horizon = plan.design.horizon();
    known = plan.knownInputs;
    cells = new double[FORECASTS + horizon * (WEIGHTS + 2 * known.length)];
  }

  /** A field of the forecast for this row of the series. */
  double get(long row, int field) {
    return cells[at(row) + field];
  }

  private int at(long row) {
    return FORECASTS + (int) (row % horizon) * (WEIGHTS + 2 * known.length);
  }

  /** The forecast for this row, given its known inputs and its features before any was filled. */
  double value(long row, double[] inputs, double[] features) {
    double value = get(row, VALUE);
    for (int k = 0; k < known.length; k++) {
      // A filled value draws on rows that came after the forecast, so there the stand-in stays.
      if (known[k] >= plan.headSize || !Double.isNaN(features[plan.feature(known[k])])) {
        value += get(row, WEIGHTS + 2 * k) * (inputs[known[k]] - get(row, WEIGHTS + 2 * k + 1));
      }
    }
    return value;
  }

  void open(long row, double prediction, double baseline) {
    int at = at(row);
    cells[at + VALUE] = prediction;
    cells[at + HALF_WIDTH] = halfWidth();
    cells[at + BASELINE] = baseline;

    Arrays.fill(cells, at + WEIGHTS, at + WEIGHTS + 2 * known.length, 0);
  }

  /** Keeps what is needed to move the forecast just opened. */
  void keepWeights(long row, double[] weights, double[] standIns) {
    int at = at(row);
    for (int k = 0; k < known.length; k++) {
      cells[at + WEIGHTS + 2 * k] = weights[known[k]];
      cells[at + WEIGHTS + 2 * k + 1] = standIns[known[k]];
    }
  }

  private double halfWidth() {
    double count = cells[ERRORS];
    // The first terms of Student's quantile, for a variance from few errors.
    double quantile = NORMAL_95 + (2.4 + 8 / count) / count;
    return count < FEWEST_ERRORS
        ? Double.NaN
        : quantile * Math.exp(cells[LOG_STRETCH]) * Math.sqrt(cells[MEAN_SQUARE]);
  }

  /**
   * Misses come in runs of up to H, and show H rows late, so a longer horizon adapts more slowly.
   */
  void score(double error, double halfWidth) {
    double rate = Math.max(1 / ++cells[ERRORS], 1 / (100.0 + 4 * horizon));
    cells[MEAN_SQUARE] += rate * (Math.min(error * error, Double.MAX_VALUE) - cells[MEAN_SQUARE]);
    if (!Double.isNaN(halfWidth) && error != 0) {
      double miss = Math.abs(error) > halfWidth ? 1 : 0;
      double step = 0.08 / Math.sqrt(Math.max(1, horizon / 4.0));
      cells[LOG_STRETCH] = Math.clamp(cells[LOG_STRETCH] + step * (miss - MISS_RATE), -3, 3);
    }
  }

  double[] state() {
    return cells;
  }
}
