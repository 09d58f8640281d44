package io.gaintrack.internal.model;

import io.gaintrack.internal.checkpoint.CheckpointException;
import io.gaintrack.internal.checkpoint.CheckpointReader;
import io.gaintrack.internal.checkpoint.CheckpointWriter;
import java.io.IOException;

/**
 * Standardises each input by its running mean and deviation (Welford). A row is counted before it
 * is scaled, so |z| ≤ √rows even when a column that has been constant first moves.
 */
public final class Scaler {
  /** Below this, no sum of squares overflows in 10⁸ rows. */
  public static final double LIMIT = 1e150;

  /**
   * Without an intercept to take up the means, inputs are only divided by their root mean square.
   */
  private final boolean centres;

  private final double[] mean;
  private final double[] sumOfSquares;
  private long rows;

  public Scaler(int inputs, boolean centres) {
    this.centres = centres;
    mean = new double[inputs];
    sumOfSquares = new double[mean.length];
  }

  /** Counts the values that start at index {@code first}. */
  public void count(double[] x, int first) {
    rows++;
    for (int i = 0; i < mean.length; i++) {
      double offset = x[first + i] - mean[i];
      mean[i] += centres ? offset / rows : 0;
      sumOfSquares[i] += offset * (x[first + i] - mean[i]);
    }
  }

  public double mean(int input) {
    return mean[input];
  }

  public double deviation(int input) {
    return Math.sqrt(sumOfSquares[input] / rows);
  }

  void scale(double[] x) {
    for (int i = 0; i < mean.length; i++) {
      x[i] = (x[i] - mean[i]) * inverseDeviation(i);
    }
  }

  /** 0 for an input that has not varied, which so has no effect. */
  private double inverseDeviation(int input) {
    return sumOfSquares[input] > 0 ? Math.sqrt((double) rows) / Math.sqrt(sumOfSquares[input]) : 0;
  }

  /** Turns weights of the scaled inputs into weights of the raw ones, in place. */
  void unscale(double[] weights) {
    for (int i = 0; i < mean.length; i++) {
      weights[i] *= inverseDeviation(i);
      if (centres) {
        weights[weights.length - 1] -= weights[i] * mean[i];
      }
    }
  }

  void writeTo(CheckpointWriter out) throws IOException {
    out.writeLong(rows);
    for (int i = 0; i < mean.length; i++) {
      out.writeDouble(mean[i]);
      out.writeDouble(sumOfSquares[i]);
    }
  }

  void readFrom(CheckpointReader in) throws IOException {
    rows = in.readLong();
    if (rows < 0) {
      throw CheckpointException.invalid("its scaler counts " + rows + " rows");
    }
    for (int i = 0; i < mean.length; i++) {
      mean[i] = in.readFinite();
      sumOfSquares[i] = in.readFinite();
    }
  }
}
