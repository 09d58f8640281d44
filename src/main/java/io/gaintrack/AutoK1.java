package io.gaintrack;

import io.gaintrack.internal.Engine;
import io.gaintrack.internal.Workspace;
import io.gaintrack.internal.auto.ScalarAutoK1F32;
import io.gaintrack.internal.auto.ScalarAutoK1F64;
import io.gaintrack.internal.auto.SimdAutoK1F32;
import io.gaintrack.internal.auto.SimdAutoK1F64;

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
  public Engine engine(Workspace space) {
    if (space.simd()) {
      return space.single() ? new SimdAutoK1F32(space) : new SimdAutoK1F64(space);
    }
    return space.single() ? new ScalarAutoK1F32(space) : new ScalarAutoK1F64(space);
  }
}
