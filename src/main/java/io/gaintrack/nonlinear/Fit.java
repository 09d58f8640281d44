package io.gaintrack.nonlinear;

import io.gaintrack.internal.fitting.Solution;
import io.gaintrack.internal.runtime.Checks;
import java.util.Arrays;

/** The result of a {@link Fitter}. Check {@link #converged} before using the numbers. */
public final class Fit {
  /** How a fit ended. */
  public enum Status {
    /**
     * A further Gauss-Newton step would move the parameters by under 10⁻⁵ standard errors, or by
     * rounding only. The point is stationary; a lower minimum may lie elsewhere.
     */
    CONVERGED,

    /** The iterations or cycles ran out first. */
    ITERATION_LIMIT,

    /** No step lowers the sum of squares, though the point is not stationary. */
    STALLED,

    /** Some parameter has no effect here, or the same effect as others: the data cannot fix it. */
    NOT_IDENTIFIED,

    /** The EKF left the model's domain. The parameters are those after its last whole cycle. */
    DIVERGED
  }

  private final Solution solution;

  Fit(Solution solution) {
    this.solution = solution;
  }

  /** Returns a copy of the parameters. */
  public double[] parameters() {
    return solution.parameters().clone();
  }

  /**
   * Returns the square roots of the diagonal of s²(JᵀJ)⁻¹, with s² = rss/(residuals − parameters)
   * and no regard to bounds. One is infinite if its parameter is not identified, and NaN if there
   * are as many parameters as residuals.
   */
  public double[] standardErrors() {
    return solution.standardErrors().clone();
  }

  /**
   * Returns the standard errors where each residual is known to have the standard deviation σ: the
   * square roots of the diagonal of σ²(JᵀJ)⁻¹. For residuals already divided by their own, give 1.
   *
   * @throws IllegalArgumentException unless σ is finite and above 0
   */
  public double[] standardErrors(double sigma) {
    Checks.require(sigma > 0 && Double.isFinite(sigma), "sigma must be finite and above 0", sigma);
    return Arrays.stream(solution.variances())
        .map(variance -> sigma * Math.sqrt(variance))
        .toArray();
  }

  /** Returns the residual sum of squares. */
  public double rss() {
    return solution.rss();
  }

  /** Returns whether the status is {@link Status#CONVERGED}. */
  public boolean converged() {
    return solution.converged();
  }

  /** Returns how the fit ended. */
  public Status status() {
    return Status.valueOf(solution.ending().name());
  }

  /** Returns the Gauss-Newton steps or EKF cycles of the run that gave these parameters. */
  public int iterations() {
    return solution.iterations();
  }
}
