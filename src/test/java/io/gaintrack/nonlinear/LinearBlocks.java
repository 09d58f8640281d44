package io.gaintrack.nonlinear;

import io.gaintrack.internal.matrix.Vectors;
import java.util.Arrays;
import java.util.Random;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.QRDecomposition;

/** The residuals Cθ − z, in blocks of two rows. */
@SuppressWarnings("ArrayRecordComponent") // Never compared or hashed.
record LinearBlocks(double[][] c, double[] z) implements Residuals {
  static LinearBlocks random(int blocks, int n, Random random) {
    double[][] c = new double[2 * blocks][];
    Arrays.setAll(c, _ -> random.doubles(n, -1, 1).toArray());
    return new LinearBlocks(c, random.doubles(c.length, -3, 3).toArray());
  }

  /** By Hipparchus' QR, with each block's squares discounted by λ for every later block. */
  double[] leastSquares(double lambda) {
    var design = MatrixUtils.createRealMatrix(c);
    var targets = MatrixUtils.createRealVector(z);
    for (int row = 0; row < z.length; row++) {
      int later = blocks() - 1 - row / 2;
      double weight = Math.pow(Math.sqrt(lambda), later);
      design.setRowVector(row, design.getRowVector(row).mapMultiply(weight));
      targets.setEntry(row, weight * z[row]);
    }
    return new QRDecomposition(design).getSolver().solve(targets).toArray();
  }

  /** Half the derivative of the sum of squares by parameter j. */
  double slope(double[] theta, int j) {
    double sum = 0;
    for (int row = 0; row < z.length; row++) {
      sum += c[row][j] * (Vectors.dot(c[row], theta) - z[row]);
    }
    return sum;
  }

  @Override
  public int blocks() {
    return z.length / 2;
  }

  @Override
  public int size(int block) {
    return 2;
  }

  @Override
  public void evaluate(int block, double[] parameters, double[] residuals) {
    Arrays.setAll(residuals, r -> Vectors.dot(c[2 * block + r], parameters) - z[2 * block + r]);
  }

  @Override
  public void jacobian(int block, double[] parameters, double[][] jacobian) {
    for (int r = 0; r < 2; r++) {
      System.arraycopy(c[2 * block + r], 0, jacobian[r], 0, parameters.length);
    }
  }
}
