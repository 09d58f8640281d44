package io.gaintrack.internal.smoothing;

import io.gaintrack.internal.matrix.Vectors;
import java.util.Arrays;
import java.util.List;

/**
 * Finds the noise and the diagonal Q under which the rows are likeliest, where nothing is known of
 * the first weights. Variances are held as multiples of the noise's, which has a closed form.
 *
 * <p>A pass is a Kalman filter and then the disturbance smoother, in O(n²) a row. With its r and N,
 * the likelihood's slope in qᵢ is Σ(rᵢ²/noise − Nᵢᵢ)/2, so at the peak the two sums agree.
 */
public final class WalkLikelihood {
  // What a weight adds to the variance of the target, through an input of the usual size
  private static final double PRIOR = 1e8;
  private static final double FIRST_DRIFT = 1e-3;
  private static final double MOST_DRIFT = 1e6;

  private static final int MOST_PASSES = 100;
  private static final double TOLERANCE = 1e-3;

  // Limits on a step in log q
  private static final double MOST_PACE = 64;
  private static final double LONGEST_STEP = 2;

  private final List<double[]> rows;
  private final int n;

  /** The reciprocal of each input's mean square, or 0 for one that is always 0. */
  private final double[] units;

  private final double[] drifts;
  private double noise;

  /** For each row, the Kalman gain, the error, and the error's variance. */
  private final double[][] filtered;

  /** Σrᵢ² and ΣNᵢᵢ. */
  private final double[] observed;

  private final double[] expected;

  /** Searches. The rows are at least one [x y]. */
  public WalkLikelihood(List<double[]> rows) {
    this.rows = rows;
    n = rows.getFirst().length - 1;
    units = new double[n];
    drifts = new double[n];
    for (int i = 0; i < n; i++) {
      double squares = 0;
      for (double[] row : rows) {
        squares += row[i] * row[i];
      }
      units[i] = squares > 0 ? rows.size() / squares : 0;
      drifts[i] = FIRST_DRIFT * units[i];
    }
    filtered = new double[rows.size()][n + 2];
    observed = new double[n];
    expected = new double[n];
    climb();
  }

  /** The walk with a noise of 1. Its start is left to {@link #prior}. */
  public RandomWalk relativeWalk() {
    return new RandomWalk(1, 0, (i, j) -> i == j ? drifts[i] : 0);
  }

  /** NaN if the rows are too few to tell. */
  public double noise() {
    return noise;
  }

  /** Variances for the first weights, so wide that only what the rows leave open rests on them. */
  public double[] prior() {
    return Arrays.stream(units).map(unit -> PRIOR * (unit > 0 ? unit : 1)).toArray();
  }

  /** Multiplies each qᵢ by a power of its ratio of sums, which grows while the direction holds. */
  private void climb() {
    double[] pace = new double[n];
    double[] last = new double[n];
    Arrays.fill(pace, 1);
    measure();
    for (int pass = 1; pass < MOST_PASSES && noise > 0 && !isAtPeak(); pass++) {
      for (int i = 0; i < n; i++) {
        double gap = gap(i);
        pace[i] = gap * last[i] > 0 ? Math.min(1.5 * pace[i], MOST_PACE) : Math.max(pace[i] / 4, 1);
        last[i] = gap;
        double step = Math.clamp(pace[i] * gap, -LONGEST_STEP, LONGEST_STEP);
        drifts[i] = Math.min(drifts[i] * Math.exp(step), MOST_DRIFT * units[i]);
      }
      measure();
    }
  }

  /** The log of the ratio of the two sums; 0 if the rows say nothing of this drift. */
  private double gap(int i) {
    double gap = Math.log(observed[i] / noise / expected[i]);
    return Double.isNaN(gap) ? 0 : gap;
  }

  private boolean isAtPeak() {
    for (int i = 0; i < n; i++) {
      // q·ΣN is the freedom that the drift gives its path. One that sinks is done when that is nil.
      boolean bounded =
          gap(i) < 0 ? drifts[i] * expected[i] < TOLERANCE : drifts[i] >= MOST_DRIFT * units[i];
      if (Math.abs(gap(i)) > TOLERANCE && !bounded) {
        return false;
      }
    }
    return true;
  }

  private void measure() {
    double squares = filter();
    long freedom = rows.size() - Math.round(smooth());
    noise = freedom > 0 ? squares / freedom : Double.NaN;
  }

  /** Returns the sum of the squared errors, each over its variance. */
  private double filter() {
    double[] theta = new double[n];
    double[] px = new double[n];
    double[][] p = new double[n][n];
    double[] prior = prior();
    for (int i = 0; i < n; i++) {
      p[i][i] = prior[i];
    }
    double squares = 0;
    for (int t = 0; t < rows.size(); t++) {
      double[] row = rows.get(t);
      double[] result = filtered[t];
      Symmetric.multiply(p, row, px);
      double variance = 1 + Math.max(Vectors.dot(px, row), 0);
      double error = row[n] - Vectors.dot(theta, row);
      Vectors.addScaled(theta, error / variance, px);
      double deviation = Math.sqrt(variance);
      for (int i = 0; i < n; i++) {
        result[i] = px[i] / variance;
        // Split evenly between the two factors, which keeps P symmetric to the bit.
        px[i] /= deviation;
      }
      for (int i = 0; i < n; i++) {
        Vectors.addScaled(p[i], -px[i], px);
        p[i][i] += drifts[i];
      }
      result[n] = error;
      result[n + 1] = variance;
      squares += error * error / variance;
    }
    return squares;
  }

  /** Fills the two sums, and returns how many of the first weights the rows identify. */
  private double smooth() {
    double[] r = new double[n];
    double[] work = new double[n];
    double[][] variances = new double[n][n];
    Arrays.fill(observed, 0);
    Arrays.fill(expected, 0);
    for (int t = rows.size() - 1; t >= 0; t--) {
      for (int i = 0; i < n; i++) {
        observed[i] += r[i] * r[i];
        expected[i] += variances[i][i];
      }
      // With L = I − Kxᵀ: r = Lᵀr + xδ/D, and N = LᵀNL + xxᵀ/D
      double[] result = filtered[t];
      Vectors.addScaled(r, result[n] / result[n + 1] - Vectors.dot(r, result), rows.get(t));
      Symmetric.transform(variances, rows.get(t), result, 1 / result[n + 1], work);
    }
    double[] prior = prior();
    double identified = 0;
    for (int i = 0; i < n; i++) {
      identified += prior[i] * variances[i][i];
    }
    return Math.clamp(identified, 0, n);
  }
}
