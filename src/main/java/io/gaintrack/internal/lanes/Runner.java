package io.gaintrack.internal.lanes;

/** Runs some settings on simulated data, for a batch of replications at a time. */
public interface Runner extends AutoCloseable {
  /** The most replications in a batch. */
  int width();

  /** Begins a batch of consecutive replications, with filters that have learned nothing. */
  void start(int firstReplication);

  /** Takes the next steps, but at least one and at most {@code most}. Returns how many it took. */
  long advance(long most);

  /**
   * Hands over the sums of squared errors since the last call. They are NaN after a divergence.
   *
   * @param squares setting × {@link #width}
   */
  void collect(double[] squares);

  @Override
  void close();
}
