package io.gaintrack;

import io.gaintrack.internal.auto.narrow.AutoEngine;
import io.gaintrack.internal.engine.Engine;
import io.gaintrack.internal.runtime.Workspace;

/** See {@link Algorithm#autoKalman}. */
record AutoKalman() implements Untuned {
  @Override
  public String name() {
    return "auto-kalman";
  }

  @Override
  public double stateSize(double n) {
    return n * (n + 50) / 2;
  }

  @Override
  public boolean hasFloat() {
    return false;
  }

  @Override
  public Engine engine(Workspace space) {
    return AutoEngine.single(space);
  }
}
