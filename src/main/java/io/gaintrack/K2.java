package io.gaintrack;

import io.gaintrack.internal.diagonal.ScalarK2F32;
import io.gaintrack.internal.diagonal.ScalarK2F64;
import io.gaintrack.internal.diagonal.SimdK2F32;
import io.gaintrack.internal.diagonal.SimdK2F64;
import io.gaintrack.internal.engine.Engine;
import io.gaintrack.internal.runtime.Workspace;
import java.util.List;
import java.util.Map;

/** See {@link Algorithm#k2}. */
record K2(double mu, double noise) implements Definition {
  K2 {
    Parameters.requirePositive("mu", mu);
    Parameters.requirePositive("noise", noise);
  }

  @Override
  public String name() {
    return "k2";
  }

  @Override
  public Map<String, List<Double>> parameters() {
    return Parameters.withNoise("mu", mu, noise);
  }

  @Override
  public double stateSize(double n) {
    return 2 * n;
  }

  @Override
  public Engine engine(Workspace space) {
    if (space.simd()) {
      return space.single() ? new SimdK2F32(space, mu, noise) : new SimdK2F64(space, mu, noise);
    }
    return space.single() ? new ScalarK2F32(space, mu, noise) : new ScalarK2F64(space, mu, noise);
  }
}
