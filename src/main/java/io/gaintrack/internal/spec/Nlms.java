package io.gaintrack.internal.spec;

import static io.gaintrack.internal.spec.Parameter.NOISE;

import io.gaintrack.internal.diagonal.ScalarLmsF32;
import io.gaintrack.internal.diagonal.ScalarLmsF64;
import io.gaintrack.internal.diagonal.SimdNlmsF32;
import io.gaintrack.internal.diagonal.SimdNlmsF64;
import io.gaintrack.internal.engine.Engine;
import io.gaintrack.internal.lanes.Rule;
import io.gaintrack.internal.runtime.Workspace;
import java.util.List;
import java.util.Map;

/** Normalised least mean squares. */
public final class Nlms extends Gradient {
  public static final String NAME = "nlms";
  private static final Parameter MU =
      Parameter.positive("mu", "MU", "step size", 1)
          .comparedAt(0.01, 0.03, 0.1, 0.3, 0.5, 1.0, 1.5);

  Nlms() {
    super(NAME, Rule.Kind.NLMS, MU, NOISE);
  }

  @Override
  public Engine engine(Workspace space, Map<String, List<Double>> values) {
    double mu = MU.in(values);
    double noise = NOISE.in(values);
    if (space.simd()) {
      return space.single() ? new SimdNlmsF32(space, mu, noise) : new SimdNlmsF64(space, mu, noise);
    }
    return space.single()
        ? new ScalarLmsF32(space, mu, noise, true)
        : new ScalarLmsF64(space, mu, noise, true);
  }

  @Override
  public boolean canRunAway(Map<String, List<Double>> values) {
    return MU.in(values) >= 2;
  }

  @Override
  public String remedy(Map<String, List<Double>> values) {
    return canRunAway(values)
        ? "lower mu to under 2"
        : "scale the target and the inputs to about 1";
  }
}
