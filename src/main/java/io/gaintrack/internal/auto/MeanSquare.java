package io.gaintrack.internal.auto;

/**
 * A running mean of squared errors that one outlier cannot ruin, and that still follows a lasting
 * jump of any size within three rows. It lives in {@link #SIZE} numbers of its owner's array.
 */
public final class MeanSquare {
  public static final int SIZE = 3;

  private static final int MEAN = 0;
  private static final int COUNT = 1;

  /** How many outliers came in a row, or minus how many slight errors did. */
  private static final int RUN = 2;

  // While a filter is starting, a run of squares under this share of the mean cuts the mean.
  private static final double SLIGHT = 0.2;
  private static final int STARTING = 100;
  private static final double DEEPEST_CUT = 100;

  // Until this many errors, the mean is so rough that only an absurd square is an outlier.
  private static final int SETTLED = 10;
  private static final double ABSURD = 1e10;

  /**
   * The first errors are far larger than later ones, so error t of T has weight (t/T)^(this − 1).
   */
  private static final double RECENCY = 4;

  private final double[] cells;
  private final int at;
  private final double rate;
  private final double limit;

  /**
   * Uses {@code cells} from index {@code at}.
   *
   * @param rate one over the number of errors remembered
   * @param outlier an error counts for at most this many standard deviations
   */
  public MeanSquare(double[] cells, int at, double rate, double outlier) {
    this.cells = cells;
    this.at = at;
    this.rate = rate;
    this.limit = outlier * outlier;
  }

  public MeanSquare(State state, double rate, double outlier) {
    this(state.array(SIZE), 0, rate, outlier);
  }

  /** The value, brought within ±bound. Unlike Math.clamp, it passes a NaN bound on. */
  public static double bounded(double value, double bound) {
    return Math.max(-bound, Math.min(value, bound));
  }

  public double value() {
    return cells[at + MEAN];
  }

  public double count() {
    return cells[at + COUNT];
  }

  /** Takes in one square, and returns the new mean. Exact zeros say nothing about the scale. */
  public double add(double square) {
    double mean = value();
    if (square == 0) {
      return mean;
    }
    double count = cells[at + COUNT]++;
    boolean outlier = count > 0 && square > (count < SETTLED ? ABSURD : limit) * mean;
    boolean slight = count < STARTING && square < SLIGHT * mean;
    double run = cells[at + RUN];
    run = outlier ? Math.max(run, 0) + 1 : slight ? Math.min(run, 0) - 1 : 0;
    cells[at + RUN] = run;
    double counted = outlier && run < 3 ? limit * mean : square;
    if (run <= -4) {
      mean = Math.min(mean / 2, Math.max(mean / DEEPEST_CUT, DEEPEST_CUT * square));
    }
    mean += (counted - mean) * Math.max(rate, RECENCY / (count + RECENCY));
    cells[at + MEAN] = mean;
    return mean;
  }
}
