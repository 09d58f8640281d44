package io.gaintrack.experiment;

import io.gaintrack.Backend;
import java.io.Serializable;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The results of a whole simulation.
 *
 * @param outcomes one for each of the simulation's algorithms, in their order
 */
public record Results(Simulation simulation, Backend backend, List<Outcome> outcomes)
    implements Serializable {

  /** Copies the outcomes. */
  public Results {
    outcomes = List.copyOf(outcomes);
  }

  /**
   * Returns each algorithm's setting with the lowest RMSE, by name. A setting at which over a tenth
   * of the runs diverged does not count, since its survivors flatter it.
   */
  public Map<String, Outcome> best() {
    var best = new LinkedHashMap<String, Outcome>();
    for (Outcome outcome : outcomes) {
      if (10L * outcome.diverged() <= simulation.replications()) {
        best.merge(outcome.algorithm().name(), outcome, (a, b) -> b.rmse() < a.rmse() ? b : a);
      }
    }
    return Collections.unmodifiableMap(best);
  }
}
