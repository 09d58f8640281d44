package io.gaintrack;

import io.gaintrack.internal.engine.Engine;
import io.gaintrack.internal.runtime.Workspace;

/** What the library needs from an algorithm, and users do not. Each is a record in the Catalog. */
non-sealed interface Definition extends Algorithm {
  /** Allocates the engine; throws IllegalArgumentException if the parameters do not fit n. */
  Engine engine(Workspace space);

  /** About how many numbers the engine holds for n weights. */
  double stateSize(double n);

  /** Whether there is a float32 engine. */
  default boolean hasFloat() {
    return true;
  }

  /** Inputs and targets of this size or more are refused. Not for a {@code Diagonal} engine. */
  default double inputLimit() {
    return Double.POSITIVE_INFINITY;
  }

  /** What to change after a divergence. */
  default String remedy() {
    return "lower mu, or scale the target and the inputs to about 1";
  }
}
