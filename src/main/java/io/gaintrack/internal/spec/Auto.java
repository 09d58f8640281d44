package io.gaintrack.internal.spec;

import io.gaintrack.internal.auto.narrow.AutoEngine;
import io.gaintrack.internal.auto.wide.WideEngine;
import io.gaintrack.internal.engine.Engine;
import io.gaintrack.internal.runtime.Workspace;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The blend of many filters. */
public final class Auto extends Definition {
  public static final String NAME = "auto";

  Auto() {
    super(NAME, Set.of(Trait.INTERVALS));
  }

  @Override
  public Engine engine(Workspace space, Map<String, List<Double>> values) {
    return space.n() <= WideEngine.MAX_NARROW_WEIGHTS
        ? AutoEngine.blended(space)
        : new WideEngine(space);
  }

  @Override
  public double stateSize(double n, Map<String, List<Double>> values) {
    return n <= WideEngine.MAX_NARROW_WEIGHTS ? AutoEngine.blendedSize(n) : WideEngine.size(n);
  }
}
