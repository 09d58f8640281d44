package io.gaintrack.internal.spec;

import static io.gaintrack.internal.spec.Parameter.NOISE;

import io.gaintrack.internal.diagonal.ScalarLmsF32;
import io.gaintrack.internal.diagonal.ScalarLmsF64;
import io.gaintrack.internal.diagonal.SimdLmsF32;
import io.gaintrack.internal.diagonal.SimdLmsF64;
import io.gaintrack.internal.engine.Engine;
import io.gaintrack.internal.lanes.Rule;
import io.gaintrack.internal.runtime.Workspace;
import java.util.List;
import java.util.Map;

/** Least mean squares. */
public final class Lms extends Gradient {
  public static final String NAME = "lms";
  private static final Parameter MU =
      Parameter.positive(
              "mu",
              "MU",
              "step size in Sutton's normalised form, not the textbook's: for n weights the textbook step is MU / (R + n), so give MU = step * (R + n)",
              1)
          .comparedAt(1e-6, 1e-4, 0.001, 0.01, 0.1, 0.3, 1.0);

  Lms() {
    super(NAME, Rule.Kind.LMS, MU, NOISE);
  }

  /** Its gain is blind to the size of x, so a weight would only lengthen the step. */
  @Override
  public boolean weighsRows() {
    return false;
  }

  @Override
  public Engine engine(Workspace space, Map<String, List<Double>> values) {
    double mu = MU.in(values);
    double noise = NOISE.in(values);
    if (space.simd()) {
      return space.single() ? new SimdLmsF32(space, mu, noise) : new SimdLmsF64(space, mu, noise);
    }
    return space.single()
        ? new ScalarLmsF32(space, mu, noise, false)
        : new ScalarLmsF64(space, mu, noise, false);
  }
}
