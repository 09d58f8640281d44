package io.gaintrack.internal.fitting;

/** Where a run ended. The public Fit wraps it, and documents its parts. */
@SuppressWarnings("ArrayRecordComponent")
public record Solution(
    double[] parameters,
    double[] standardErrors,
    double[] variances,
    double rss,
    Ending ending,
    int iterations) {
  /** The constants of the public Fit.Status, by name. */
  public enum Ending {
    CONVERGED,
    ITERATION_LIMIT,
    STALLED,
    NOT_IDENTIFIED,
    DIVERGED
  }

  public boolean converged() {
    return ending == Ending.CONVERGED;
  }
}
