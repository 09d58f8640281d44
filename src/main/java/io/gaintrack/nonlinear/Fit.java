package io.gaintrack.nonlinear;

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

  private final double[] parameters;
  private final double[] standardErrors;
  private final double rss;
  private final Status status;
  private final int iterations;

  Fit(double[] parameters, double[] standardErrors, double rss, Status status, int iterations) {
    this.parameters = parameters;
    this.standardErrors = standardErrors;
    this.rss = rss;
    this.status = status;
    this.iterations = iterations;
  }

  /** Returns a copy of the parameters. */
  public double[] parameters() {
    return parameters.clone();
  }

  /**
   * Returns the square roots of the diagonal of s²(JᵀJ)⁻¹, with s² = rss/(residuals − parameters)
   * and no regard to bounds. One is infinite if its parameter is not identified, and NaN if there
   * are as many parameters as residuals.
   */
  public double[] standardErrors() {
    return standardErrors.clone();
  }

  /** Returns the residual sum of squares. */
  public double rss() {
    return rss;
  }

  /** Returns whether the status is {@link Status#CONVERGED}. */
  public boolean converged() {
    return status == Status.CONVERGED;
  }

  /** Returns how the fit ended. */
  public Status status() {
    return status;
  }

  /** Returns the Gauss-Newton steps or EKF cycles of the run that gave these parameters. */
  public int iterations() {
    return iterations;
  }
}
