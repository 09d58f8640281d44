package io.gaintrack.internal.spec;

import static io.gaintrack.internal.spec.Parameter.NOISE;

import io.gaintrack.internal.diagonal.ScalarK2F32;
import io.gaintrack.internal.diagonal.ScalarK2F64;
import io.gaintrack.internal.diagonal.SimdK2F32;
import io.gaintrack.internal.diagonal.SimdK2F64;
import io.gaintrack.internal.engine.Engine;
import io.gaintrack.internal.lanes.Rule;
import io.gaintrack.internal.runtime.Workspace;
import java.util.List;
import java.util.Map;

/** Sutton's K2. */
public final class K2 extends Gradient {
  public static final String NAME = "k2";
  private static final Parameter MU =
      Parameter.metaStep(0.01).comparedAt(1e-5, 1e-4, 0.001, 0.003, 0.01, 0.03);

  K2() {
    super(NAME, Rule.Kind.K2, MU, NOISE);
  }

  @Override
  public Engine engine(Workspace space, Map<String, List<Double>> values) {
    double mu = MU.in(values);
    double noise = NOISE.in(values);
    if (space.simd()) {
      return space.single() ? new SimdK2F32(space, mu, noise) : new SimdK2F64(space, mu, noise);
    }
    return space.single() ? new ScalarK2F32(space, mu, noise) : new ScalarK2F64(space, mu, noise);
  }
}
