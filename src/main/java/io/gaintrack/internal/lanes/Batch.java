package io.gaintrack.internal.lanes;

import io.gaintrack.internal.runtime.RealF64;
import java.lang.foreign.MemorySegment;

/**
 * The caller's data for some steps of a bank, all float64. Only a batch whose segments suit kernels
 * may be learned from.
 *
 * @param streams 1 if the filters share a stream, otherwise the number of filters
 * @param lanes 0, or for lane-major data the filters in each group
 * @param rows steps × streams × n; or lane-major, groups × steps × (n + 1) × lanes
 * @param targets steps × streams; or lane-major, the rows again
 * @param errors steps × filters
 */
public record Batch(
    int n,
    int filters,
    int streams,
    int lanes,
    long steps,
    MemorySegment rows,
    MemorySegment targets,
    MemorySegment errors) {

  public boolean shared() {
    return streams == 1;
  }

  /** The index in the rows of a filter's input i. */
  public long input(long step, int filter, int i) {
    int stream = shared() ? 0 : filter;
    return lanes == 0
        ? (step * streams + stream) * n + i
        : ((stream / lanes * steps + step) * (n + 1) + i) * lanes + stream % lanes;
  }

  public void copyRow(long step, int filter, double[] x) {
    long first = input(step, filter, 0);
    if (lanes <= 1) {
      MemorySegment.copy(rows, RealF64.LAYOUT, first * Double.BYTES, x, 0, n);
    } else {
      for (int i = 0; i < n; i++) {
        x[i] = rows.getAtIndex(RealF64.LAYOUT, first + (long) i * lanes);
      }
    }
  }

  public double target(long step, int filter) {
    long index = lanes == 0 ? step * streams + (shared() ? 0 : filter) : input(step, filter, n);
    return targets.getAtIndex(RealF64.LAYOUT, index);
  }

  public double error(long step, int filter) {
    return RealF64.get(errors, step * filters + filter);
  }

  public void setError(long step, int filter, double error) {
    RealF64.set(errors, step * filters + filter, error);
  }
}
