package io.gaintrack.internal.engine;

import java.lang.foreign.MemorySegment;

/** The hot methods of an {@link Engine}, which is called through {@code Kernels.apart}. */
public interface Step {
  /** θ·x. */
  double predict(MemorySegment x, long at);

  /** The same bits as {@link #predict}, and whatever else {@link #learn} needs from that pass. */
  double prepare(MemorySegment x, long at);

  /**
   * Learns from the row just prepared.
   *
   * @param error y minus the prediction; finite
   * @return false if the filter has diverged
   */
  boolean learn(MemorySegment x, long at, double y, double error);
}
