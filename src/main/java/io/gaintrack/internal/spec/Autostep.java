package io.gaintrack.internal.spec;

import io.gaintrack.internal.diagonal.ScalarAutostepF32;
import io.gaintrack.internal.diagonal.ScalarAutostepF64;
import io.gaintrack.internal.diagonal.SimdAutostepF32;
import io.gaintrack.internal.diagonal.SimdAutostepF64;
import io.gaintrack.internal.engine.Engine;
import io.gaintrack.internal.runtime.Kernels;
import io.gaintrack.internal.runtime.Workspace;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Autostep: IDBD with normalised updates. */
public final class Autostep extends Definition {
  public static final String NAME = "autostep";
  private static final Parameter MU = Parameter.metaStep(0.01);

  Autostep() {
    super(NAME, Set.of(Trait.FLOAT32, Trait.LEARNS_GAINS), MU);
  }

  @Override
  public Engine engine(Workspace wanted, Map<String, List<Double>> values) {
    Workspace space = Kernels.forMasks(wanted);
    double mu = MU.in(values);
    if (space.simd()) {
      return space.single() ? new SimdAutostepF32(space, mu) : new SimdAutostepF64(space, mu);
    }
    return space.single() ? new ScalarAutostepF32(space, mu) : new ScalarAutostepF64(space, mu);
  }

  @Override
  public double stateSize(double n, Map<String, List<Double>> values) {
    return 5 * n;
  }
}
