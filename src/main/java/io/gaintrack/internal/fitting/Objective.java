package io.gaintrack.internal.fitting;

import io.gaintrack.internal.matrix.InformationFactor;
import io.gaintrack.internal.runtime.Checks;
import java.util.Arrays;
import java.util.function.IntUnaryOperator;

/** The user's residuals, evaluated a block at a time so that no whole Jacobian is ever held. */
public final class Objective {
  /** Writes what a block gives at these parameters: its residuals, or their Jacobian. */
  public interface BlockFunction<T> {
    void evaluate(int block, double[] parameters, T result);
  }

  private final IntUnaryOperator lengths;
  private final BlockFunction<double[]> residuals;
  private final BlockFunction<double[][]> derivatives;
  private final int size;
  private final int blocks;
  private final long count;
  private double[] values = new double[0];
  private double[][] jacobian = new double[0][];

  public Objective(
      int blocks,
      IntUnaryOperator lengths,
      BlockFunction<double[]> residuals,
      BlockFunction<double[][]> derivatives,
      int size) {
    this.lengths = lengths;
    this.derivatives = derivatives;
    this.residuals = residuals;
    this.size = size;
    this.blocks = blocks;
    long total = 0;
    for (int block = 0; block < blocks; block++) {
      int length = lengths.applyAsInt(block);
      Checks.require(length > 0, "a block needs at least 1 residual", length);
      total += length;
    }
    count = total;
    Checks.require(count >= size, size + " parameters need at least as many residuals", count);
  }

  public int blocks() {
    return blocks;
  }

  long degreesOfFreedom() {
    return count - size;
  }

  public void requireDefinedAt(double[] start) {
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
  public double rss(double[] theta) {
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
    derivatives.evaluate(block, theta, jacobian);
    boolean finite = Checks.allFinite(values);
    for (double[] row : jacobian) {
      finite &= Checks.allFinite(row);
    }
    return finite;
  }

  private void evaluate(int block, double[] theta) {
    int length = lengths.applyAsInt(block);
    if (length != values.length) {
      values = new double[length];
      jacobian = new double[length][size];
    }
    residuals.evaluate(block, theta, values);
  }
}
