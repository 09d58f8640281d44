package io.gaintrack.signal;

import static io.gaintrack.testing.Sounds.transform;
import static org.hipparchus.transform.TransformType.FORWARD;
import static org.hipparchus.transform.TransformType.INVERSE;

import java.util.Arrays;

/**
 * The yardstick: the published partitioned Kalman filter, in float64 on a library's FFT, with its
 * transition factor A set by hand. Its P starts at 1, the true energy of a generated room.
 */
final class FixedDriftKalman {
  private FixedDriftKalman() {}

  static double[] cancel(double[] far, double[] microphone, int taps, int block, double a) {
    int count = taps / block;
    int size = 2 * block;
    double[][][] x = new double[count][2][size];
    double[][][] w = new double[count][2][size];
    double[][] p = new double[count][size];
    Arrays.stream(p).forEach(row -> Arrays.fill(row, 1));
    double[] s = new double[size];
    double[] output = new double[microphone.length];
    for (int at = 0; at + block <= output.length; at += block) {
      System.arraycopy(x, 0, x, 1, count - 1);
      x[0] = new double[2][size];
      for (int i = Math.max(0, block - at); i < size; i++) {
        x[0][0][i] = far[at - block + i];
      }
      transform(x[0], FORWARD);
      double[][] y = new double[2][size];
      double[] doubt = new double[size];
      for (int k = 0; k < count; k++) {
        for (int f = 0; f < size; f++) {
          y[0][f] += w[k][0][f] * x[k][0][f] - w[k][1][f] * x[k][1][f];
          y[1][f] += w[k][0][f] * x[k][1][f] + w[k][1][f] * x[k][0][f];
          doubt[f] += p[k][f] * power(x[k], f);
        }
      }
      transform(y, INVERSE);
      double[][] e = new double[2][size];
      for (int i = 0; i < block; i++) {
        output[at + i] = microphone[at + i] - y[0][block + i];
        e[0][block + i] = output[at + i];
      }
      transform(e, FORWARD);
      Arrays.setAll(s, f -> 0.7 * s[f] + 0.3 * power(e, f));
      for (int k = 0; k < count; k++) {
        for (int f = 0; f < size; f++) {
          double mu = p[k][f] / (doubt[f] + 2 * s[f] + 1e-30);
          w[k][0][f] += mu * (x[k][0][f] * e[0][f] + x[k][1][f] * e[1][f]);
          w[k][1][f] += mu * (x[k][0][f] * e[1][f] - x[k][1][f] * e[0][f]);
          p[k][f] *= a * a * (1 - mu * power(x[k], f) / 2);
        }
        transform(w[k], INVERSE);
        Arrays.fill(w[k][0], block, size, 0);
        Arrays.fill(w[k][1], 0);
        transform(w[k], FORWARD);
        for (int f = 0; f < size; f++) {
          p[k][f] += (1 - a * a) * power(w[k], f);
        }
      }
    }
    return output;
  }

  private static double power(double[][] spectrum, int f) {
    return spectrum[0][f] * spectrum[0][f] + spectrum[1][f] * spectrum[1][f];
  }
}
