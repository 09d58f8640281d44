package io.gaintrack.internal.bank;

import io.gaintrack.internal.lanes.Batch;
import io.gaintrack.internal.lanes.KernelBank;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Optional;

/** What holds and runs a bank's filters. It trusts its arguments. */
public interface Filters extends AutoCloseable {
  /** Learns from each step. A filter's errors are NaN from the step at which it diverges. */
  void learn(Batch batch, long stepsBefore);

  /** Writes the errors of a batch of one step, and learns nothing. */
  void measure(Batch batch);

  /** See {@link KernelBank#lanes}. */
  default int lanes() {
    return 1;
  }

  /** See {@link KernelBank#mark}. */
  default Optional<Runnable> mark(long steps) {
    return Optional.empty();
  }

  /** Whether the state is finite. The last step may have overflowed without showing in an error. */
  boolean isFinite(int filter);

  double[] weights(int filter);

  void reset(int filter, double[] weights);

  /** Writes a finite filter as an estimator's checkpoint. */
  void write(int filter, OutputStream out) throws IOException;

  /** Reads what {@link #write} wrote. */
  void read(int filter, InputStream in) throws IOException;

  @Override
  void close();
}
