package io.gaintrack.internal.smoothing;

import io.gaintrack.internal.matrix.Vectors;
import java.util.Arrays;
import java.util.List;

/**
 * The mean and the variance of each row's weights, given all the rows, in O(n³) a row.
 *
 * <p>A backward pass finds how each step depends on the weights before it, given the later rows. A
 * forward pass then follows those steps. No covariance is inverted, so Q and the first weights'
 * covariance may be singular. The steps of T rows would take Tn² numbers, so they are found twice:
 * the first pass keeps only its state at every √T-th row.
 */
public final class Smoother {
  /** Takes the result for each row in turn. The arrays are used again. */
  @FunctionalInterface
  public interface Sink {
    void accept(int row, double[] weights, double[] standardErrors);
  }

  private final List<double[]> rows;
  private final int n;
  private final double noise;
  private final double prior;
  private final double[][] directions;

  /**
   * Sets the problem.
   *
   * @param rows at least one [x y]
   */
  public Smoother(List<double[]> rows, RandomWalk walk) {
    this.rows = rows;
    n = rows.getFirst().length - 1;
    noise = walk.noise();
    prior = walk.prior();
    directions = walk.directions(n);
  }

  /** About how many numbers it needs beside the rows and the results. */
  public static double workSize(double rows, double n) {
    return 2 * (Math.sqrt(rows) + 2) * n * (n + 5);
  }

  /** Smooths from the walk's own prior. */
  public void smooth(Sink sink) {
    double[] variances = new double[n];
    Arrays.fill(variances, prior / noise);
    smooth(variances, prior > 0 ? 1 : 0, sink);
  }

  /**
   * Smooths with the first weights free: a wide prior settles only what the rows leave open.
   * Centred again on its own answer, it no longer pulls on the rest.
   *
   * @param variances of that prior, as multiples of the noise's
   */
  public void smoothFreely(double[] variances, Sink sink) {
    smooth(variances, 2, sink);
  }

  /** Solves for the first weights so many times; with none, they are exactly 0. */
  private void smooth(double[] variances, int solutions, Sink sink) {
    var all = new LaterRows(n);
    LaterRows[] marks = markSegments(all);
    double[] mean = new double[n];
    double[][] covariance = new double[n][n];
    for (int round = 0; round < solutions; round++) {
      LaterRows posterior = all.copy();
      for (int i = 0; i < n; i++) {
        double[] belief = new double[n + 1];
        belief[i] = 1 / Math.sqrt(variances[i]);
        belief[n] = belief[i] * mean[i];
        posterior.observe(belief);
      }
      posterior.solve(mean, covariance);
    }
    forward(marks, mean, covariance, sink);
  }

  private int segment() {
    return (int) Math.ceil(Math.sqrt(rows.size()));
  }

  /** Takes in all rows from the last, and returns what was known on reaching each segment. */
  private LaterRows[] markSegments(LaterRows later) {
    int segment = segment();
    var marks = new LaterRows[Math.ceilDiv(rows.size(), segment)];
    double[][] steps = new double[directions.length][n + 2];
    for (int t = rows.size() - 1; t >= 0; t--) {
      if (t == rows.size() - 1 || t % segment == segment - 1) {
        marks[t / segment] = later.copy();
      }
      goBack(later, t, steps);
    }
    return marks;
  }

  /** Goes back over the step that follows row t, and then takes in that row. */
  private void goBack(LaterRows later, int t, double[][] steps) {
    for (int k = directions.length - 1; k >= 0; k--) {
      later.undoStep(directions[k], steps[k]);
    }
    later.observe(rows.get(t));
  }

  private void forward(LaterRows[] marks, double[] mean, double[][] covariance, Sink sink) {
    int segment = segment();
    double[][][] steps = new double[segment][directions.length][n + 2];
    double[] errors = new double[n];
    double[] work = new double[n];
    for (int from = 0; from < rows.size(); from += segment) {
      int to = Math.min(from + segment, rows.size());
      for (int t = to - 1; t >= from; t--) {
        goBack(marks[from / segment], t, steps[t - from]);
      }
      for (int t = from; t < to; t++) {
        Arrays.setAll(errors, i -> Math.sqrt(noise * Math.max(covariance[i][i], 0)));
        sink.accept(t, mean, errors);
        for (int k = 0; k < directions.length; k++) {
          double[] step = steps[t - from][k];
          Vectors.addScaled(mean, step[n] - Vectors.dot(mean, step), directions[k]);
          Symmetric.transform(covariance, directions[k], step, step[n + 1] * step[n + 1], work);
        }
      }
    }
  }
}
