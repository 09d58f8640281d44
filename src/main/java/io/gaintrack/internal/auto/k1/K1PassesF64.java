package io.gaintrack.internal.auto.k1;

import io.gaintrack.internal.engine.Planes;
import io.gaintrack.internal.runtime.Wide;
import io.gaintrack.internal.runtime.Workspace;
import java.lang.foreign.MemorySegment;

/** The two passes over the weights that make a step of auto-k1. */
abstract sealed class K1PassesF64 permits ScalarK1PassesF64, SimdK1PassesF64 {
  /** The bound on one step in log r. */
  static final double MAX_STEP = 0.125f;

  /** A trace fades by this times each step that it causes, or it would push for too long. */
  static final double SPENDING = 0.6f;

  // Of the row last measured: Σ rᵢ²zᵢ², Σ rᵢzᵢhᵢ, and whether an input needs a new range
  @Wide double spread;
  @Wide double pull;
  boolean outOfRange;

  static K1PassesF64 create(Workspace space) {
    return space.simd() ? new SimdK1PassesF64() : new ScalarK1PassesF64();
  }

  /** Returns θ·x, and sets the fields above. It changes no plane. */
  abstract @Wide double measure(Planes planes, MemorySegment x, long at);

  /** Updates θ, h and r by the factors that {@code control} has planned. */
  abstract void adapt(Planes planes, MemorySegment x, long at, GainControl control);
}
