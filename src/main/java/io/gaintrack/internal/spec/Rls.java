package io.gaintrack.internal.spec;

import io.gaintrack.internal.engine.Engine;
import io.gaintrack.internal.kalman.RlsEngine;
import io.gaintrack.internal.kalman.SlidingRlsEngine;
import io.gaintrack.internal.runtime.Checks;
import io.gaintrack.internal.runtime.Workspace;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Recursive least squares. */
public final class Rls extends Definition {
  public static final String NAME = "rls";
  private static final Parameter FORGETTING =
      new Parameter(
              "forgetting",
              "F",
              "forgetting factor; 1 forgets nothing",
              List.of(0.99),
              "above 0 and at most 1",
              value -> value > 0 && value <= 1)
          .comparedAt(0.9, 0.95, 0.98, 0.99, 0.995, 0.999, 1.0);
  private static final Parameter PRIOR =
      new Parameter(
          "prior-variance",
          "V",
          "initial variance of the weights, in place of an exact start",
          List.of(),
          "from 1e-100 to 1e100",
          value -> value >= 1e-100 && value <= 1e100);
  private static final Parameter WINDOW =
      new Parameter(
          "window",
          "W",
          "exact least squares on the last W rows, in place of forgetting",
          List.of(),
          "a whole number from 1 to 1e9",
          value -> value >= 1 && value <= 1e9 && value == Math.rint(value));

  Rls() {
    super(NAME, Set.of(Trait.INTERVALS, Trait.QUADRATIC), FORGETTING, PRIOR, WINDOW);
  }

  @Override
  public Map<String, List<Double>> complete(Map<String, List<Double>> given) {
    Map<String, List<Double>> values = super.complete(given);
    if (given.containsKey(WINDOW.name())) {
      Checks.require(
          !given.containsKey(FORGETTING.name()) || FORGETTING.in(given) == 1,
          "a window counts its rows alike, so with it forgetting must be 1",
          FORGETTING.in(values));
      values.put(FORGETTING.name(), List.of(1.0));
    }
    return values;
  }

  @Override
  public Engine engine(Workspace space, Map<String, List<Double>> values) {
    double information = values.containsKey(PRIOR.name()) ? 1 / PRIOR.in(values) : 0;
    return values.containsKey(WINDOW.name())
        ? new SlidingRlsEngine(space, (int) WINDOW.in(values), information)
        : new RlsEngine(space, FORGETTING.in(values), information);
  }

  @Override
  public double stateSize(double n, Map<String, List<Double>> values) {
    return values.containsKey(WINDOW.name())
        ? SlidingRlsEngine.stateSize(n, WINDOW.in(values))
        : n * n / 2 + 14 * n;
  }

  @Override
  public boolean weighsRows() {
    return true;
  }

  /** Least squares never gets over such a value, and it is usually a code for "missing". */
  @Override
  public double inputLimit() {
    return RlsEngine.INPUT_LIMIT;
  }

  @Override
  public String remedy(Map<String, List<Double>> values) {
    return "scale the target and the inputs to about 1, or give a prior-variance";
  }
}
