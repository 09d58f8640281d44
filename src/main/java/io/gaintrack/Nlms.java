package io.gaintrack;

import io.gaintrack.internal.diagonal.ScalarLmsF32;
import io.gaintrack.internal.diagonal.ScalarLmsF64;
import io.gaintrack.internal.diagonal.SimdNlmsF32;
import io.gaintrack.internal.diagonal.SimdNlmsF64;
import io.gaintrack.internal.engine.Engine;
import io.gaintrack.internal.runtime.Workspace;
import java.util.List;
import java.util.Map;

/** See {@link Algorithm#nlms}. */
record Nlms(double mu, double noise) implements Definition {
  Nlms {
    Parameters.requirePositive("mu", mu);
    Parameters.requirePositive("noise", noise);
  }

  @Override
  public String name() {
    return "nlms";
  }

  @Override
  public Map<String, List<Double>> parameters() {
    return Parameters.withNoise("mu", mu, noise);
  }

  @Override
  public double stateSize(double n) {
    return n;
  }

  @Override
  public Engine engine(Workspace space) {
    if (space.simd()) {
      return space.single() ? new SimdNlmsF32(space, mu, noise) : new SimdNlmsF64(space, mu, noise);
    }
    return space.single()
        ? new ScalarLmsF32(space, mu, noise, true)
        : new ScalarLmsF64(space, mu, noise, true);
  }

  @Override
  public String remedy() {
    return mu < 2 ? "scale the target and the inputs to about 1" : "lower mu to under 2";
  }
}
