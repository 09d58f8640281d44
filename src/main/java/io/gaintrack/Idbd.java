package io.gaintrack;

import io.gaintrack.internal.diagonal.ScalarIdbdF32;
import io.gaintrack.internal.diagonal.ScalarIdbdF64;
import io.gaintrack.internal.diagonal.SimdIdbdF32;
import io.gaintrack.internal.diagonal.SimdIdbdF64;
import io.gaintrack.internal.engine.Engine;
import io.gaintrack.internal.runtime.Workspace;
import java.util.List;
import java.util.Map;

/** See {@link Algorithm#idbd}. */
record Idbd(double mu) implements Definition {
  Idbd {
    Parameters.requirePositive("mu", mu);
  }

  @Override
  public String name() {
    return "idbd";
  }

  @Override
  public Map<String, List<Double>> parameters() {
    return Map.of("mu", List.of(mu));
  }

  @Override
  public double stateSize(double n) {
    return 3 * n;
  }

  @Override
  public Engine engine(Workspace space) {
    if (space.simd()) {
      return space.single() ? new SimdIdbdF32(space, mu) : new SimdIdbdF64(space, mu);
    }
    return space.single() ? new ScalarIdbdF32(space, mu) : new ScalarIdbdF64(space, mu);
  }
}
