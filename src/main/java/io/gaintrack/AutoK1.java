package io.gaintrack;

import io.gaintrack.internal.Engine;
import io.gaintrack.internal.Kernels;
import io.gaintrack.internal.Workspace;
import io.gaintrack.internal.auto.AutoK1F32;
import io.gaintrack.internal.auto.AutoK1F64;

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
