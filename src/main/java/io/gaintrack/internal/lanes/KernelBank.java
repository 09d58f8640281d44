package io.gaintrack.internal.lanes;

import java.util.Optional;

/** Filters of one {@link Rule.Kind} on a back end with bank kernels. It trusts its arguments. */
public interface KernelBank extends AutoCloseable {
  /** Learns from each step. A filter's errors are NaN from the step at which it diverges. */
  void learn(Batch batch, long stepsBefore);

  /** Writes the errors of a batch of one step, and learns nothing. */
  void measure(Batch batch);

  /** The filters that lane-major input interleaves. */
  default int lanes() {
    return 1;
  }

  /**
   * Remembers the state, if that is cheaper than checking so many steps of a stream each.
   *
   * @return what goes back to that state
   */
  default Optional<Runnable> mark(long steps) {
    return Optional.empty();
  }

  /** A copy of a filter's state, as {@link Rule} defines it. */
  double[] state(int filter);

  void setState(int filter, double[] state);

  @Override
  void close();
}
