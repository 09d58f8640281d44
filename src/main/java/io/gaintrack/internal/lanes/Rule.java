package io.gaintrack.internal.lanes;

import java.util.Arrays;
import java.util.List;

/**
 * One filter's algorithm, in the form that bank kernels take. A filter's state is an array in the
 * order of its estimator's checkpoint, and always starts with the n weights.
 *
 * @param free μ, or for {@link Kind#KALMAN} the ρ of Q̂ = (1 − ρ)Q + ρI
 * @param drift the diagonal of Q, or one value for all of it; empty for the O(n) kinds
 * @param priorVariance for {@link Kind#KALMAN}, P(0) is this times I
 */
public record Rule(Kind kind, double free, double noise, List<Double> drift, double priorVariance) {
  public Rule(Kind kind, double free, double noise, List<Double> drift) {
    this(kind, free, noise, drift, 0);
  }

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
      case LMS, NLMS -> {}
      // The diagonal of P's lower triangle, which is stored by rows.
      case KALMAN -> {
        for (int i = 0; i < n; i++) {
          state[n + i * (i + 3) / 2] = priorVariance;
        }
      }
      // (14) β(0) = log R̂
      case K1, K2 -> Arrays.fill(state, n, 2 * n, noise);
      // (18) β(0) = log 1/n
      case IDBD -> Arrays.fill(state, n, 2 * n, 1.0 / n);
    }
    return state;
  }
}
