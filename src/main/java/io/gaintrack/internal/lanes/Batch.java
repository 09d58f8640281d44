package io.gaintrack.internal.lanes;

import io.gaintrack.internal.runtime.RealF64;
import java.lang.foreign.MemorySegment;

/**
 * The caller's data for some steps of a bank, all float64, native and open to any thread.
 *
 * @param streams 1 if the filters share a stream, otherwise the number of filters
 * @param rows steps × streams × n
 * @param targets steps × streams
 * @param errors steps × filters
 */
public record Batch(
    int n,
    int filters,
    int streams,
    long steps,
    MemorySegment rows,
    MemorySegment targets,
    MemorySegment errors) {

  public boolean shared() {
    return streams == 1;
  }

  /** The index of a filter's target. Its row starts at n times this. */
  public long observation(long step, int filter) {
    return shared() ? step : step * streams + filter;
  }

  public void copyRow(long step, int filter, double[] x) {
    MemorySegment.copy(rows, RealF64.LAYOUT, observation(step, filter) * n * Double.BYTES, x, 0, n);
  }

  public double target(long step, int filter) {
    return RealF64.get(targets, observation(step, filter));
  }

  public double error(long step, int filter) {
    return RealF64.get(errors, step * filters + filter);
  }

  public void setError(long step, int filter, double error) {
    RealF64.set(errors, step * filters + filter, error);
  }
}
