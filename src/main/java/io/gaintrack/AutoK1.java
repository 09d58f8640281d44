package io.gaintrack;

import io.gaintrack.internal.auto.k1.AutoK1F32;
import io.gaintrack.internal.auto.k1.AutoK1F64;
import io.gaintrack.internal.engine.Engine;
import io.gaintrack.internal.runtime.Kernels;
import io.gaintrack.internal.runtime.Workspace;

/** See {@link Algorithm#autoK1}. */
record AutoK1() implements Untuned {
  @Override
  public String name() {
    return "auto-k1";
  }

  @Override
  public double stateSize(double n) {
    return 5 * n;
  }

  @Override
  public Engine engine(Workspace wanted) {
    Workspace space = Kernels.forMasks(wanted);
    return space.single() ? new AutoK1F32(space) : new AutoK1F64(space);
  }
}
