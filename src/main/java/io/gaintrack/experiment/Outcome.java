package io.gaintrack.experiment;

import io.gaintrack.Algorithm;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;

/**
 * How one setting did. Runs that diverged are counted, and left out of all else.
 *
 * @param rmse the mean over runs of the RMSE after the warm-up; NaN if all diverged
 * @param standardError of that mean; NaN with fewer than two runs
 * @param curve at most 100 blocks that cover every step, one of which starts where the warm-up
 *     ends; empty if all diverged
 */
public record Outcome(
    Algorithm algorithm, double rmse, double standardError, int diverged, List<CurvePoint> curve)
    implements Serializable {

  /** Copies the curve. */
  public Outcome {
    curve = List.copyOf(curve);
  }

  /** Returns the name of the algorithm's free parameter, such as "mu", if it has one. */
  public Optional<String> parameterName() {
    return algorithm.parameters().keySet().stream().findFirst();
  }

  /** Returns the value of the free parameter, or NaN if there is none. */
  public double parameter() {
    return algorithm.parameters().values().stream()
        .flatMap(List::stream)
        .findFirst()
        .orElse(Double.NaN);
  }
}
