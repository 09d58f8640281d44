package io.gaintrack.internal.lanes;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * One filter's algorithm, in the form that bank kernels take. A filter's state is an array in the
 * order of its estimator's checkpoint, and always starts with the n weights.
 *
 * @param free μ, or for {@link Kind#KALMAN} the ρ of Q̂ = (1 − ρ)Q + ρI
 * @param drift the diagonal of Q, or one value for all of it; empty for the O(n) kinds
 */
public record Rule(Kind kind, double free, double noise, List<Double> drift) {
  /** The algorithms that have bank kernels. LS is the Kalman filter for Q = λI. */
  public enum Kind {
    LMS,
    NLMS,
    K1,
    K2,
    IDBD,
    KALMAN;

    /** The length of a filter's state. */
    public int stateSize(int n) {
      return switch (this) {
        case LMS, NLMS -> n;
        case K2 -> 2 * n;
        case K1, IDBD -> 3 * n;
        case KALMAN -> n + n * (n + 1) / 2 + ERROR_SUMS;
      };
    }
  }

  /** The values that end a Kalman state, from which the scale of its errors follows. */
  static final int ERROR_SUMS = 3;

  // Past these sizes a vector of filters outgrows the first-level cache, and one filter across the
  // lanes is as fast.
  private static final int MAX_LINEAR_WEIGHTS = 128;
  private static final int MAX_QUADRATIC_WEIGHTS = 40;

  /** The rule for an algorithm's name and parameters, if it has a bank kernel. */
  public static Optional<Rule> of(String name, Map<String, List<Double>> parameters) {
    double mu = first(parameters, "mu", 0);
    double noise = first(parameters, "noise", 1);
    return Optional.ofNullable(
        switch (name) {
          case "lms" -> new Rule(Kind.LMS, mu, noise, List.of());
          case "nlms" -> new Rule(Kind.NLMS, mu, noise, List.of());
          case "k1" -> new Rule(Kind.K1, mu, noise, List.of());
          case "k2" -> new Rule(Kind.K2, mu, noise, List.of());
          case "idbd" -> new Rule(Kind.IDBD, mu, noise, List.of());
          case "ls" -> new Rule(Kind.KALMAN, 0, noise, List.of(first(parameters, "lambda", 0)));
          case "kalman" -> {
            List<Double> drift = parameters.get("drift");
            yield drift == null
                ? null
                : new Rule(Kind.KALMAN, first(parameters, "rho", 0), noise, drift);
          }
          default -> null;
        });
  }

  private static double first(Map<String, List<Double>> parameters, String name, double absent) {
    List<Double> values = parameters.get(name);
    return values == null ? absent : values.getFirst();
  }

  /** Whether a filter of n weights should run in one SIMD lane. */
  public boolean suitsLanes(int n, boolean single) {
    return kind == Kind.KALMAN
        ? !single && n <= MAX_QUADRATIC_WEIGHTS && (drift.size() == 1 || drift.size() == n)
        : n <= MAX_LINEAR_WEIGHTS;
  }

  /** (9) Entry i of the diagonal of Q̂. */
  double assumedDrift(int i) {
    return (1 - free) * drift.get(i % drift.size()) + free;
  }

  /** The state of a filter that has learned nothing. */
  public double[] initialState(double[] weights) {
    int n = weights.length;
    double[] state = Arrays.copyOf(weights, kind.stateSize(n));
    switch (kind) {
      // P(0) = 0
      case LMS, NLMS, KALMAN -> {}
      // (14) β(0) = log R̂
      case K1, K2 -> Arrays.fill(state, n, 2 * n, noise);
      // (18) β(0) = log 1/n
      case IDBD -> Arrays.fill(state, n, 2 * n, 1.0 / n);
    }
    return state;
  }
}
