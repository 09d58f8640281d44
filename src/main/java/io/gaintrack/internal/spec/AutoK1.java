package io.gaintrack.internal.spec;

import io.gaintrack.internal.auto.k1.AutoK1F32;
import io.gaintrack.internal.auto.k1.AutoK1F64;
import io.gaintrack.internal.engine.Engine;
import io.gaintrack.internal.runtime.Kernels;
import io.gaintrack.internal.runtime.Workspace;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** K1 with nothing to tune. */
public final class AutoK1 extends Definition {
  public static final String NAME = "auto-k1";

  AutoK1() {
    super(NAME, Set.of(Trait.FLOAT32, Trait.INTERVALS));
  }

  @Override
  public Engine engine(Workspace wanted, Map<String, List<Double>> values) {
    Workspace space = Kernels.forMasks(wanted);
    return space.single() ? new AutoK1F32(space) : new AutoK1F64(space);
  }

  @Override
  public double stateSize(double n, Map<String, List<Double>> values) {
    return 5 * n;
  }
}
