package io.gaintrack.internal.spec;

import static io.gaintrack.internal.spec.Parameter.NOISE;

import io.gaintrack.internal.diagonal.ScalarK1F32;
import io.gaintrack.internal.diagonal.ScalarK1F64;
import io.gaintrack.internal.diagonal.SimdK1F32;
import io.gaintrack.internal.diagonal.SimdK1F64;
import io.gaintrack.internal.engine.Engine;
import io.gaintrack.internal.lanes.Rule;
import io.gaintrack.internal.runtime.Workspace;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Sutton's K1. */
public final class K1 extends Definition {
  public static final String NAME = "k1";
  private static final Parameter MU = Parameter.metaStep(0.001);

  K1() {
    super(NAME, Set.of(Trait.FLOAT32, Trait.OPENCL, Trait.LEARNS_GAINS), MU, NOISE);
  }

  @Override
  public Engine engine(Workspace space, Map<String, List<Double>> values) {
    double mu = MU.in(values);
    double noise = NOISE.in(values);
    if (space.simd()) {
      return space.single() ? new SimdK1F32(space, mu, noise) : new SimdK1F64(space, mu, noise);
    }
    return space.single() ? new ScalarK1F32(space, mu, noise) : new ScalarK1F64(space, mu, noise);
  }

  @Override
  public double stateSize(double n, Map<String, List<Double>> values) {
    return 3 * n;
  }

  @Override
  public Optional<Rule> rule(Map<String, List<Double>> values) {
    return Optional.of(new Rule(Rule.Kind.K1, MU.in(values), NOISE.in(values), List.of()));
  }

  @Override
  public Optional<Grid> grid() {
    return Optional.of(new Grid(MU.name(), List.of(1e-6, 1e-5, 1e-4, 0.001, 0.003, 0.01)));
  }
}
