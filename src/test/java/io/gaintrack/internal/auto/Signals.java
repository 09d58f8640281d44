package io.gaintrack.internal.auto;

import java.util.Arrays;
import java.util.Random;
import java.util.function.IntToDoubleFunction;

/** Seeded columns of one length, from which {@link Family} builds its streams. */
final class Signals {
  final Random random;
  final int length;

  Signals(long seed, int length) {
    this.random = new Random(seed * 0x9E3779B97F4A7C15L);
    this.length = length;
  }

  double normal() {
    return random.nextGaussian();
  }

  /** Student's t. */
  double heavy(int degrees) {
    double squares = 0;
    for (int i = 0; i < degrees; i++) {
      squares += Math.pow(normal(), 2);
    }
    return normal() / Math.sqrt(squares / degrees);
  }

  double logUniform(double low, double high) {
    return low * Math.pow(high / low, random.nextDouble());
  }

  boolean chance(double probability) {
    return random.nextDouble() < probability;
  }

  double[] column(IntToDoubleFunction value) {
    double[] column = new double[length];
    Arrays.setAll(column, value);
    return column;
  }

  double[] white() {
    return column(t -> normal());
  }

  /** out(t) = pole · out(t − 1) + in(t). */
  double[] filter(double pole, double[] in) {
    double[] out = in.clone();
    for (int t = 1; t < length; t++) {
      out[t] += pole * out[t - 1];
    }
    return out;
  }

  /** A first-order autoregression of unit variance. */
  double[] smooth(double pole) {
    return filter(pole, column(t -> normal() * (t == 0 ? 1 : Math.sqrt(1 - pole * pole))));
  }

  double[] walk(double start, double step) {
    return filter(1, column(t -> t == 0 ? start : step * normal()));
  }

  /** Heavy-tailed shocks whose size comes in clusters. */
  double[] volatileShocks() {
    double[] volatility = smooth(0.98);
    return column(t -> Math.exp(0.5 * volatility[t]) * heavy(5));
  }

  /** A normal value that is held for {@code dwell} rows on average. */
  double[] held(double dwell) {
    double[] value = {normal()};
    return column(t -> value[0] = chance(1 / dwell) ? normal() : value[0]);
  }

  double[] wave(double period) {
    double phase = random.nextDouble(2 * Math.PI);
    return column(t -> Math.sin(2 * Math.PI * t / period + phase));
  }

  /** Inputs that share a factor, each with its own offset and unit. */
  double[][] correlated(int count, double pole) {
    double[] factor = smooth(pole);
    double share = logUniform(0.2, 5);
    double[][] columns = new double[count][];
    for (int i = 0; i < count; i++) {
      double[] own = smooth(pole);
      double offset = chance(0.5) ? 0 : 5 * normal();
      columns[i] = column(t -> offset + (share * factor[t] + own[t]) / Math.hypot(share, 1));
    }
    return columns;
  }

  /** Σ weights(t) · columns(t) + noise(t). */
  double[] combine(double[][] weights, double[][] columns, IntToDoubleFunction noise) {
    return column(
        t -> {
          double sum = noise.applyAsDouble(t);
          for (int i = 0; i < columns.length; i++) {
            sum += weights[i][t] * columns[i][t];
          }
          return sum;
        });
  }

  static double round(double value, double step) {
    return Math.rint(value / step) * step;
  }
}
