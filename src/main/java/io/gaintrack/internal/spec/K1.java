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

/** Sutton's K1. */
public final class K1 extends Gradient {
  public static final String NAME = "k1";
  private static final Parameter MU =
      Parameter.metaStep(0.001).comparedAt(1e-6, 1e-5, 1e-4, 0.001, 0.003, 0.01);

  K1() {
    super(NAME, Rule.Kind.K1, MU, NOISE);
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
}
