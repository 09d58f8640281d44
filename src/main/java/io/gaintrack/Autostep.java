package io.gaintrack;

import io.gaintrack.internal.diagonal.ScalarAutostepF32;
import io.gaintrack.internal.diagonal.ScalarAutostepF64;
import io.gaintrack.internal.diagonal.SimdAutostepF32;
import io.gaintrack.internal.diagonal.SimdAutostepF64;
import io.gaintrack.internal.engine.Engine;
import io.gaintrack.internal.runtime.Kernels;
import io.gaintrack.internal.runtime.Workspace;
import java.util.List;
import java.util.Map;

/** See {@link Algorithm#autostep}. */
record Autostep(double mu) implements Definition {
  Autostep {
    Parameters.requirePositive("mu", mu);
  }

  @Override
  public String name() {
    return "autostep";
  }

  @Override
  public Map<String, List<Double>> parameters() {
    return Map.of("mu", List.of(mu));
  }

  @Override
  public double stateSize(double n) {
    return 5 * n;
  }

  @Override
  public Engine engine(Workspace wanted) {
    Workspace space = Kernels.forMasks(wanted);
    if (space.simd()) {
      return space.single() ? new SimdAutostepF32(space, mu) : new SimdAutostepF64(space, mu);
    }
    return space.single() ? new ScalarAutostepF32(space, mu) : new ScalarAutostepF64(space, mu);
  }
}
