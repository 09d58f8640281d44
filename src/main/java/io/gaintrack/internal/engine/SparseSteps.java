package io.gaintrack.internal.engine;

import java.lang.foreign.MemorySegment;

/** An engine that can step on a sparse row without a pass over all its weights. */
public interface SparseSteps {
  /** Whether it can as it is set up. If not, a sparse row is made whole for it. */
  default boolean skipsZeros() {
    return true;
  }

  /**
   * Narrows the engine to the inputs at {@code indices}, until {@link #widen}.
   *
   * @param indices ascending
   * @return the row to step on
   */
  MemorySegment narrow(int[] indices, double[] values);

  /** Undoes {@link #narrow}, keeping what was learned. */
  void widen(int[] indices, boolean learned);
}
