package io.gaintrack.internal.engine;

import java.lang.foreign.MemorySegment;

/**
 * Takes many steps in one call, with the bits of single ones. For a short row, the calls and checks
 * around a step take longer than its arithmetic.
 */
public interface PlainSteps {
  /**
   * Learns from the row just prepared and from those right after it, for as long as the errors stay
   * within a bound. Leaves no work deferred.
   *
   * @param errors receives each step's error, or NaN for a last step that diverged
   * @return the number of steps, at most {@code count}
   */
  int take(MemorySegment x, long at, int count, double[] targets, double[] errors, double bound);
}
