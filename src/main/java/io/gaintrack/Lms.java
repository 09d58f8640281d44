package io.gaintrack;

import io.gaintrack.internal.diagonal.ScalarLmsF32;
import io.gaintrack.internal.diagonal.ScalarLmsF64;
import io.gaintrack.internal.diagonal.SimdLmsF32;
import io.gaintrack.internal.diagonal.SimdLmsF64;
import io.gaintrack.internal.engine.Engine;
import io.gaintrack.internal.runtime.Workspace;
import java.util.List;
import java.util.Map;

/** See {@link Algorithm#lms}. */
record Lms(double mu, double noise) implements Definition {
  Lms {
    Parameters.requirePositive("mu", mu);
    Parameters.requirePositive("noise", noise);
  }

  @Override
  public String name() {
    return "lms";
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
      return space.single() ? new SimdLmsF32(space, mu, noise) : new SimdLmsF64(space, mu, noise);
    }
    return space.single()
        ? new ScalarLmsF32(space, mu, noise, false)
        : new ScalarLmsF64(space, mu, noise, false);
  }
}
