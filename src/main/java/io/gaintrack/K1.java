package io.gaintrack;

import io.gaintrack.internal.diagonal.ScalarK1F32;
import io.gaintrack.internal.diagonal.ScalarK1F64;
import io.gaintrack.internal.diagonal.SimdK1F32;
import io.gaintrack.internal.diagonal.SimdK1F64;
import io.gaintrack.internal.engine.Engine;
import io.gaintrack.internal.runtime.Workspace;
import java.util.List;
import java.util.Map;

/** See {@link Algorithm#k1}. */
record K1(double mu, double noise) implements Definition {
  K1 {
    Parameters.requirePositive("mu", mu);
    Parameters.requirePositive("noise", noise);
  }

  @Override
  public String name() {
    return "k1";
  }

  @Override
  public Map<String, List<Double>> parameters() {
    return Parameters.withNoise("mu", mu, noise);
  }

  @Override
  public double stateSize(double n) {
    return 3 * n;
  }

  @Override
  public Engine engine(Workspace space) {
    if (space.simd()) {
      return space.single() ? new SimdK1F32(space, mu, noise) : new SimdK1F64(space, mu, noise);
    }
    return space.single() ? new ScalarK1F32(space, mu, noise) : new ScalarK1F64(space, mu, noise);
  }
}
