package io.gaintrack.internal.spec;

import io.gaintrack.internal.diagonal.ScalarIdbdF32;
import io.gaintrack.internal.diagonal.ScalarIdbdF64;
import io.gaintrack.internal.diagonal.SimdIdbdF32;
import io.gaintrack.internal.diagonal.SimdIdbdF64;
import io.gaintrack.internal.engine.Engine;
import io.gaintrack.internal.lanes.Rule;
import io.gaintrack.internal.runtime.Workspace;
import java.util.List;
import java.util.Map;

/** Incremental delta-bar-delta. */
public final class Idbd extends Gradient {
  public static final String NAME = "idbd";
  private static final Parameter MU =
      Parameter.metaStep(0.0002).comparedAt(1e-7, 1e-6, 1e-5, 1e-4, 3e-4, 0.001);

  Idbd() {
    super(NAME, Rule.Kind.IDBD, MU);
  }

  @Override
  public Engine engine(Workspace space, Map<String, List<Double>> values) {
    double mu = MU.in(values);
    if (space.simd()) {
      return space.single() ? new SimdIdbdF32(space, mu) : new SimdIdbdF64(space, mu);
    }
    return space.single() ? new ScalarIdbdF32(space, mu) : new ScalarIdbdF64(space, mu);
  }
}
