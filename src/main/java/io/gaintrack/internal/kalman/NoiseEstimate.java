package io.gaintrack.internal.kalman;

import io.gaintrack.internal.checkpoint.CheckpointReader;
import io.gaintrack.internal.checkpoint.CheckpointWriter;
import io.gaintrack.internal.runtime.RealF64;
import java.io.IOException;

/**
 * The discounted mean of the squared recursive residuals δ²/(1 + xᵀPx). Without forgetting it is
 * the s² of ordinary least squares, with the same degrees of freedom.
 */
public final class NoiseEstimate {
  private static final double Z = 1.959963984540054;

  /** The 97.5% points of Student's t for 1 to 8 degrees of freedom. */
  private static final double[] STUDENT = {
    12.7062047362, 4.3026527297, 3.1824463053, 2.7764451052,
    2.5705818356, 2.4469118511, 2.3646242516, 2.3060041352
  };

  private final double gamma;
  private double sum;
  private double weights;
  private double squaredWeights;

  public NoiseEstimate(double gamma) {
    this.gamma = gamma;
  }

  public void reset() {
    sum = 0;
    weights = 0;
    squaredWeights = 0;
  }

  public void add(double squaredResidual) {
    sum = (sum < RealF64.TINY ? 0 : gamma * sum) + squaredResidual;
    weights = gamma * weights + 1;
    squaredWeights = gamma * gamma * squaredWeights + 1;
  }

  public boolean isEmpty() {
    return weights == 0;
  }

  public double variance() {
    return sum / weights;
  }

  /** How many estimated standard deviations cover 95% on either side. */
  public double quantile() {
    return quantile(Math.max(1, weights * weights / squaredWeights));
  }

  /** The 97.5% point of Student's t, for 1 or more degrees of freedom. */
  static double quantile(double freedom) {
    if (freedom < STUDENT.length) {
      // log t is close to linear in 1/ν.
      int below = (int) freedom;
      double share = (freedom - below) * (below + 1) / freedom;
      return STUDENT[below - 1] * Math.pow(STUDENT[below] / STUDENT[below - 1], share);
    }
    // Fisher's expansion in 1/ν, good to 2e-5 of the value from here on.
    double z2 = Z * Z;
    double g1 = (z2 + 1) / 4;
    double g2 = ((5 * z2 + 16) * z2 + 3) / 96;
    double g3 = (((3 * z2 + 19) * z2 + 17) * z2 - 15) / 384;
    double g4 = ((((79 * z2 + 776) * z2 + 1482) * z2 - 1920) * z2 - 945) / 92160;
    double v = 1 / freedom;
    return Z * (1 + v * (g1 + v * (g2 + v * (g3 + v * g4))));
  }

  public void save(CheckpointWriter out) throws IOException {
    out.writeDouble(sum);
    out.writeDouble(weights);
    out.writeDouble(squaredWeights);
  }

  public void load(CheckpointReader in) throws IOException {
    sum = in.readNonNegative();
    weights = in.readNonNegative();
    squaredWeights = in.readNonNegative();
  }
}
