package io.gaintrack;

import io.gaintrack.internal.auto.narrow.AutoEngine;
import io.gaintrack.internal.auto.wide.WideEngine;
import io.gaintrack.internal.engine.Engine;
import io.gaintrack.internal.runtime.Kernels;
import io.gaintrack.internal.runtime.Workspace;

/** See {@link Algorithm#auto}. */
record Auto() implements Untuned {
  @Override
  public String name() {
    return "auto";
  }

  @Override
  public double stateSize(double n) {
    return n <= AutoEngine.MAX_BANK_WEIGHTS
        ? AutoEngine.blendedSize(n)
        : WideEngine.NUMBERS_PER_WEIGHT * n;
  }

  @Override
  public boolean hasFloat() {
    return false;
  }

  @Override
  public Engine engine(Workspace space) {
    return space.n() <= AutoEngine.MAX_BANK_WEIGHTS
        ? AutoEngine.blended(space)
        : new WideEngine(Kernels.forMasks(space));
  }
}
