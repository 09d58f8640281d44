package io.gaintrack;

import io.gaintrack.internal.engine.Engine;
import io.gaintrack.internal.kalman.RlsEngine;
import io.gaintrack.internal.runtime.Workspace;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * See {@link Algorithm#rls}.
 *
 * @param priorVariance null for the exact start
 */
record Rls(double forgetting, @Nullable Double priorVariance) implements Definition {
  private static final String FORGETTING = "forgetting";
  private static final String PRIOR = "prior-variance";

  Rls {
    if (!(forgetting > 0 && forgetting <= 1)) {
      throw new IllegalArgumentException(
          FORGETTING + " must be above 0 and at most 1, not " + forgetting);
    }
    if (priorVariance != null && !(priorVariance >= 1e-100 && priorVariance <= 1e100)) {
      throw new IllegalArgumentException(
          PRIOR + " must be from 1e-100 to 1e100, not " + priorVariance);
    }
  }

  static Rls from(Parameters given) {
    double forgetting = given.one(FORGETTING, 0.99);
    return new Rls(forgetting, given.all(PRIOR).isPresent() ? given.one(PRIOR, 0) : null);
  }

  @Override
  public String name() {
    return "rls";
  }

  @Override
  public Map<String, List<Double>> parameters() {
    var parameters = new LinkedHashMap<String, List<Double>>();
    parameters.put(FORGETTING, List.of(forgetting));
    if (priorVariance != null) {
      parameters.put(PRIOR, List.of(priorVariance));
    }
    return Collections.unmodifiableMap(parameters);
  }

  @Override
  public double stateSize(double n) {
    return n * n / 2 + 14 * n;
  }

  @Override
  public boolean hasFloat() {
    return false;
  }

  /** Least squares never gets over such a value, and it is usually a code for "missing". */
  @Override
  public double inputLimit() {
    return RlsEngine.INPUT_LIMIT;
  }

  @Override
  public String remedy() {
    return "scale the target and the inputs to about 1, or give a prior-variance";
  }

  @Override
  public Engine engine(Workspace space) {
    return new RlsEngine(space, forgetting, priorVariance == null ? 0 : 1 / priorVariance);
  }
}
