package io.gaintrack.internal.model;

/**
 * Guesses a column's missing values from its past, as mean + ρ (last − mean), where ρ is its
 * correlation from row to row. So a smooth column is held, and a noisy one gets its mean.
 */
final class Filler {
  private static final int COUNT = 0;
  private static final int MEAN = 1;
  private static final int SQUARES = 2;
  private static final int STEPS = 3;
  private static final int STEP_SQUARES = 4;
  private static final int LAST = 5;
  private static final int LAST_WAS_SEEN = 6;
  private static final int SIZE = 7;

  private final double[] cells;

  Filler(int columns) {
    cells = new double[columns * SIZE];
  }

  /** The value, or its guess if it is NaN: 0 if the column has had no value yet. */
  double filled(int column, double value) {
    if (!Double.isNaN(value)) {
      return value;
    }
    int at = column * SIZE;
    // Successive values differ by 2 (1 − ρ) variances in the mean square.
    double roughness =
        cells[at + STEP_SQUARES]
            / cells[at + STEPS]
            / (2 * cells[at + SQUARES] / cells[at + COUNT]);
    double rho = roughness < 1 ? 1 - roughness : 0;
    return cells[at + MEAN] + rho * (cells[at + LAST] - cells[at + MEAN]);
  }

  void add(int column, double value) {
    int at = column * SIZE;
    boolean seen = !Double.isNaN(value);
    if (seen) {
      double offset = value - cells[at + MEAN];
      cells[at + MEAN] += offset / ++cells[at + COUNT];
      cells[at + SQUARES] += offset * (value - cells[at + MEAN]);
      double step = (value - cells[at + LAST]) * cells[at + LAST_WAS_SEEN];
      cells[at + STEPS] += cells[at + LAST_WAS_SEEN];
      cells[at + STEP_SQUARES] += step * step;
    }
    cells[at + LAST] = filled(column, value);
    cells[at + LAST_WAS_SEEN] = seen ? 1 : 0;
  }

  double[] state() {
    return cells;
  }
}
