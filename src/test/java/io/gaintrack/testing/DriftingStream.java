package io.gaintrack.testing;

import java.util.Random;

/** Seeded observations of a system in which the first quarter of the weights drift. */
@SuppressWarnings("ArrayRecordComponent")
public record DriftingStream(double[][] x, double[] y) {
  public static DriftingStream of(int n, int steps, double driftSd, long seed) {
    var random = new Random(seed);
    double[][] x = new double[steps][n];
    double[] y = new double[steps];
    double[] theta = new double[n];
    for (int t = 0; t < steps; t++) {
      y[t] = random.nextGaussian();
      for (int i = 0; i < n; i++) {
        x[t][i] = random.nextGaussian();
        theta[i] += 4 * i < n ? driftSd * random.nextGaussian() : 0;
        y[t] += theta[i] * x[t][i];
      }
    }
    return new DriftingStream(x, y);
  }

  public int steps() {
    return y.length;
  }
}
