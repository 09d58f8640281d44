package io.gaintrack.nonlinear;

import io.gaintrack.internal.covariance.InformationFactor;
import java.util.Arrays;

/** The user's residuals, evaluated a block at a time so that no whole Jacobian is ever held. */
final class Problem {
  private final Residuals residuals;
  private final int size;
  private final int blocks;
  private final long count;
  private double[] values = new double[0];
  private double[][] jacobian = new double[0][];

  Problem(Residuals residuals, int size) {
    this.residuals = residuals;
    this.size = size;
    blocks = residuals.blocks();
    long total = 0;
    for (int block = 0; block < blocks; block++) {
      int length = residuals.size(block);
      Checks.require(length > 0, "a block needs at least 1 residual", length);
      total += length;
    }
    count = total;
    Checks.require(count >= size, size + " parameters need at least as many residuals", count);
  }

  int blocks() {
    return blocks;
  }

  long degreesOfFreedom() {
    return count - size;
  }

  void requireDefinedAt(double[] start) {
    for (int block = 0; block < blocks; block++) {
      if (!differentiate(block, start)) {
        String what = Checks.allFinite(values) ? "the Jacobian" : "a residual";
        throw new IllegalArgumentException(
            what + " of block " + block + " is not finite at the start");
      }
    }
    if (!Double.isFinite(rss(start))) {
      throw new IllegalArgumentException("the sum of squares overflows at the start");
    }
  }

  /** The sum of squares: NaN or infinite outside the model's domain. */
  double rss(double[] theta) {
    double sum = 0;
    for (int block = 0; block < blocks; block++) {
      evaluate(block, theta);
      for (double value : values) {
        sum += value * value;
      }
    }
    return sum;
  }

  /** Adds the rows Jδ ≈ −g of one block, linearised at θ. False if they are not finite. */
  boolean linearise(int block, double[] theta, InformationFactor factor) {
    boolean finite = differentiate(block, theta);
    for (int r = 0; finite && r < values.length; r++) {
      factor.include(jacobian[r], -values[r], 1);
    }
    return finite;
  }

  private boolean differentiate(int block, double[] theta) {
    evaluate(block, theta);
    for (double[] row : jacobian) {
      Arrays.fill(row, 0);
    }
    residuals.jacobian(block, theta, jacobian);
    boolean finite = Checks.allFinite(values);
    for (double[] row : jacobian) {
      finite &= Checks.allFinite(row);
    }
    return finite;
  }

  private void evaluate(int block, double[] theta) {
    int length = residuals.size(block);
    if (length != values.length) {
      values = new double[length];
      jacobian = new double[length][size];
    }
    residuals.evaluate(block, theta, values);
  }
}
