package io.gaintrack.internal.spec;

import io.gaintrack.internal.auto.narrow.AutoEngine;
import io.gaintrack.internal.engine.Engine;
import io.gaintrack.internal.runtime.Workspace;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The Kalman filter that learns its drift and noise. */
public final class AutoKalman extends Definition {
  public static final String NAME = "auto-kalman";

  AutoKalman() {
    super(NAME, Set.of(Trait.INTERVALS, Trait.QUADRATIC, Trait.SMOOTHS));
  }

  @Override
  public Engine engine(Workspace space, Map<String, List<Double>> values) {
    return AutoEngine.single(space);
  }

  @Override
  public double stateSize(double n, Map<String, List<Double>> values) {
    return n * (n + 50) / 2;
  }
}
