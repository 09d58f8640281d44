package io.gaintrack.experiment;

import io.gaintrack.Algorithm;
import io.gaintrack.internal.simulation.Blocks;
import java.io.Serializable;
import java.util.Arrays;

/**
 * A simulated system, y = θ·x + noise. The n inputs are independent standard normals. The weights
 * start at zero, and after each observation the first few take a normal step.
 *
 * @param n the number of weights, 1 to 2²⁴
 * @param drifting how many of them drift
 * @param driftSd the standard deviation of a drifting weight's step
 * @param noiseSd the standard deviation of the noise
 * @param steps the length of a run, with its warm-up
 * @param warmup the first steps, which the RMSE leaves out
 */
public record Problem(int n, int drifting, double driftSd, double noiseSd, long steps, long warmup)
    implements Serializable {
  private static final int MAX_WEIGHTS = 1 << 24;
  private static final long MAX_STEPS = 1L << 50;

  /** Keeps sums of squared errors far from overflow. */
  private static final double MAX_SD = 1e100;

  /** The problem in Sutton's paper: 5 of 20 weights drift, for 20,000 + 10,000 steps. */
  public static final Problem PAPER = new Problem(20, 5, 1, 1, 30_000, 20_000);

  /** Throws IllegalArgumentException for a value out of range. */
  public Problem {
    require(n >= 1 && n <= MAX_WEIGHTS, "n must be 1 to " + MAX_WEIGHTS, n);
    require(drifting >= 0 && drifting <= n, "drifting must be 0 to n = " + n, drifting);
    require(driftSd >= 0 && driftSd <= MAX_SD, "the drift sd must be 0 to " + MAX_SD, driftSd);
    require(noiseSd >= 0 && noiseSd <= MAX_SD, "the noise sd must be 0 to " + MAX_SD, noiseSd);
    require(steps >= 1 && steps <= MAX_STEPS, "steps must be 1 to " + MAX_STEPS, steps);
    require(
        warmup >= 0 && warmup < steps,
        "warmup must be at least 0 and under steps = " + steps + ", which includes it",
        warmup);
  }

  private static void require(boolean condition, String rule, Number value) {
    if (!condition) {
      throw new IllegalArgumentException(rule + ", not " + value);
    }
  }

  /**
   * Returns the Kalman filter with Q̂ = (1 − ρ)Q + ρI for the true Q, and R̂ the true variance of
   * the noise, or 1 if there is none. At ρ = 0 no estimator does better.
   */
  public Algorithm kalman(double rho) {
    double[] drift = new double[n];
    Arrays.fill(drift, 0, drifting, driftSd * driftSd);
    double noise = noiseSd * noiseSd;
    return Algorithm.kalman(drift).with("rho", rho).withNoise(noise > 0 ? noise : 1);
  }

  Blocks blocks() {
    return new Blocks(steps, warmup);
  }

  /** The RMSE to expect after the warm-up from always predicting zero. */
  double untrackedRmse() {
    double meanStep = (warmup + steps - 1) / 2.0;
    return Math.hypot(noiseSd, driftSd * Math.sqrt(drifting * meanStep));
  }
}
