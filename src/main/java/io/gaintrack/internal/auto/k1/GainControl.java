package io.gaintrack.internal.auto.k1;

import static io.gaintrack.internal.auto.MeanSquare.bounded;

import io.gaintrack.internal.auto.Calibration;

/**
 * The part of auto-k1 that belongs to the whole filter. From a row's sums it sets the factors of
 * that row's pass over the weights, and it learns R̂.
 */
public final class GainControl {
  private static final int ROWS = 0;
  private static final int NOISE = 1;
  private static final int NOISE_GRADIENT_SQUARE = 2;
  private static final int MEAN_D = 3;
  private static final int CALIBRATION = 4;
  public static final int SIZE = CALIBRATION + Calibration.SIZE;

  /** The bound on a gain's root, which starts at 1. */
  static final double MAX_ROOT = 1e5;

  // The meta-step falls from the sum of these two to the first.
  private static final double LASTING_STEP = 0.003;
  private static final double EARLY_STEP = 0.1;
  private static final double EARLY_ROWS = 300;

  /** Scaled inputs have a standard deviation of about one over this. */
  private static final double INPUT_RANGE = 4;

  private static final double MAX_SURPRISE = 3;

  /** Over these first rows R̂ is the mean of xᵀP̂x, which makes a step of one half. */
  private static final double STARTING_ROWS = 16;

  /** No gain falls below this share of an even one, so that each can come back. */
  private static final double MIN_SHARE = 1e-4;

  private static final double RATE = 0.01;

  // The factors of the pass
  double perD;
  public double error;
  double metaStep;
  double minRoot;

  public final Calibration calibration;
  private final double[] cells;
  private final int n;

  public GainControl(double[] cells, int n) {
    this.cells = cells;
    this.n = n;
    calibration = new Calibration(cells, CALIBRATION);
  }

  public double noise() {
    return cells[NOISE] > 0 ? cells[NOISE] : 1;
  }

  /**
   * Sets the factors for one row. Returns false if a number overflowed.
   *
   * @param spread xᵀP̂x
   * @param pull Σ xᵢhᵢ: how the prediction changes as all the gains grow together
   */
  boolean plan(double delta, double spread, double pull) {
    calibration.add(delta, 1);
    double deviation = Math.sqrt(calibration.variance());
    if (spread == 0 || deviation == 0) {
      perD = 0;
      error = 0;
      metaStep = 0;
      return Double.isFinite(deviation);
    }
    double rows = ++cells[ROWS];
    if (rows <= STARTING_ROWS) {
      cells[NOISE] += (spread - cells[NOISE]) / rows;
    }
    double d = cells[NOISE] + spread;
    double rate = Math.max(1 / rows, RATE);
    cells[MEAN_D] += (d - cells[MEAN_D]) * rate;
    double step = LASTING_STEP + EARLY_STEP / (1 + rows / EARLY_ROWS);
    double surprise = bounded(delta / deviation, MAX_SURPRISE);
    perD = 1 / d;
    error = bounded(delta, Calibration.OUTLIER * deviation);
    metaStep = step / 2 * INPUT_RANGE * surprise * Math.sqrt(d) / deviation;
    minRoot = Math.sqrt(MIN_SHARE * cells[MEAN_D] / n);
    learnNoise(surprise * pull / deviation, step / 2, rate);
    return Double.isFinite(d + deviation + pull);
  }

  private void learnNoise(double gradient, double step, double rate) {
    cells[NOISE_GRADIENT_SQUARE] += (gradient * gradient - cells[NOISE_GRADIENT_SQUARE]) * rate;
    if (cells[NOISE_GRADIENT_SQUARE] > 0) {
      double u = step * gradient / Math.sqrt(cells[NOISE_GRADIENT_SQUARE]);
      double noise = cells[NOISE] * (2 - u) / (2 + u);
      cells[NOISE] = Math.min(Math.max(noise, 1e-4 * cells[MEAN_D] + 1e-12), MAX_ROOT * MAX_ROOT);
    }
  }

  /** Whether a gain with this root still forgets within a hundredth of the stream, or 1000 rows. */
  boolean isDrifting(double root) {
    double share = root * root / (INPUT_RANGE * INPUT_RANGE) / cells[MEAN_D];
    return share > Math.max(100 / cells[ROWS], 1e-3);
  }
}
