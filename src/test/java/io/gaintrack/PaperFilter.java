package io.gaintrack;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** Sutton's O(n) equations on plain arrays, with β itself as the state. Shares no library code. */
final class PaperFilter {
  final double[] theta;
  final double[] beta;
  double largestMetaUpdate;

  private final double[] h;
  private final String name;
  private final double mu;
  private final double noise;
  private final int n;

  PaperFilter(String name, double mu, double noise, int n) {
    this.name = name;
    this.mu = mu;
    this.noise = noise;
    this.n = n;
    theta = new double[n];
    h = new double[n];
    beta = new double[n];
    Arrays.fill(beta, Math.log(name.equals("idbd") ? 1.0 / n : noise));
  }

  double update(double[] x, double y) {
    double delta = y - sum(i -> theta[i] * x[i]);
    double residual = delta * delta - noise - sum(i -> Math.exp(beta[i]) * x[i] * x[i]);
    double fourth = sum(i -> Math.pow(x[i], 4));
    for (int i = 0; i < n; i++) {
      double change =
          name.equals("k2") ? mu * x[i] * x[i] / (1 + fourth) * residual : mu * delta * x[i] * h[i];
      beta[i] += change;
      largestMetaUpdate = Math.max(largestMetaUpdate, Math.abs(change));
    }
    double power = sum(i -> x[i] * x[i]);
    double d = noise + sum(i -> Math.exp(beta[i]) * x[i] * x[i]);
    for (int i = 0; i < n; i++) {
      double k =
          switch (name) {
            case "lms" -> mu * x[i] / (noise + n);
            case "nlms" -> mu * x[i] / (noise + power);
            case "idbd" -> Math.exp(beta[i]) * x[i];
            default -> Math.exp(beta[i]) * x[i] / d;
          };
      theta[i] += k * delta;
      double decay = Math.max(0, 1 - k * x[i]);
      h[i] = name.equals("idbd") ? h[i] * decay + k * delta : (h[i] + k * delta) * decay;
    }
    return delta;
  }

  private double sum(IntToDoubleFunction term) {
    return IntStream.range(0, n).mapToDouble(term).sum();
  }
}
