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
import java.util.Optional;
import java.util.Set;

/** Incremental delta-bar-delta. */
public final class Idbd extends Definition {
  public static final String NAME = "idbd";
  private static final Parameter MU = Parameter.metaStep(0.0002);

  Idbd() {
    super(NAME, Set.of(Trait.FLOAT32, Trait.OPENCL, Trait.LEARNS_GAINS), MU);
  }

  @Override
  public Engine engine(Workspace space, Map<String, List<Double>> values) {
    double mu = MU.in(values);
    if (space.simd()) {
      return space.single() ? new SimdIdbdF32(space, mu) : new SimdIdbdF64(space, mu);
    }
    return space.single() ? new ScalarIdbdF32(space, mu) : new ScalarIdbdF64(space, mu);
  }

  @Override
  public double stateSize(double n, Map<String, List<Double>> values) {
    return 3 * n;
  }

  @Override
  public Optional<Rule> rule(Map<String, List<Double>> values) {
    return Optional.of(new Rule(Rule.Kind.IDBD, MU.in(values), 1, List.of()));
  }

  @Override
  public Optional<Grid> grid() {
    return Optional.of(new Grid(MU.name(), List.of(1e-7, 1e-6, 1e-5, 1e-4, 3e-4, 0.001)));
  }
}
