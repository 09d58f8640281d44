package io.gaintrack.internal.kalman;

import static io.gaintrack.internal.runtime.RealF64.BYTES;

import io.gaintrack.internal.checkpoint.CheckpointException;
import io.gaintrack.internal.checkpoint.CheckpointReader;
import io.gaintrack.internal.checkpoint.CheckpointWriter;
import io.gaintrack.internal.runtime.RealF64;
import io.gaintrack.internal.runtime.Workspace;
import java.io.IOException;
import java.lang.foreign.MemorySegment;

/**
 * The order of a factor's columns: the intercept, and then the rest as they come. What the rows do
 * not yet tell apart goes to the earliest column, so the level is the intercept's.
 */
final class PivotOrder {
  private final int n;
  private final MemorySegment ordered;

  /** The column that comes first: the last 1 of the first row. */
  private int lead;

  /** The first 1 of that row, while both columns have only been 1; otherwise the same as lead. */
  private int rival;

  PivotOrder(Workspace space) {
    n = space.n();
    ordered = space.vector();
  }

  void reset() {
    lead = 0;
    rival = 0;
  }

  /** Sets the order from the first row, and returns the column that comes first. */
  int choose(MemorySegment x, long at) {
    reset();
    for (int i = n - 1, found = 0; i >= 0; i--) {
      if (RealF64.get(x, at, i) == 1) {
        lead = found++ == 0 ? i : lead;
        rival = i;
      }
    }
    return lead;
  }

  /** The row in this order, until the next call. */
  MemorySegment arrange(MemorySegment x, long at) {
    MemorySegment.copy(x, at, ordered, 0, n * BYTES);
    MemorySegment.copy(x, at, ordered, BYTES, lead * BYTES);
    RealF64.set(ordered, 0, RealF64.get(x, at, lead));
    return ordered;
  }

  /** Puts one value for each column back in the columns' own order. */
  double[] restore(double[] arranged) {
    double[] values = arranged.clone();
    System.arraycopy(arranged, 1, values, 0, lead);
    values[lead] = arranged[0];
    return values;
  }

  boolean hasRival() {
    return rival != lead;
  }

  /** Whether this row is the first to show that the rival is the intercept, and the lead is not. */
  boolean misleads(MemorySegment x, long at) {
    return RealF64.get(x, at, rival) == 1 && RealF64.get(x, at, lead) != 1;
  }

  /** Takes in a row that is being learned. */
  void observe(MemorySegment x, long at) {
    if (RealF64.get(x, at, rival) != 1 || RealF64.get(x, at, lead) != 1) {
      rival = lead;
    }
  }

  void save(CheckpointWriter out) throws IOException {
    out.writeInt(lead);
    out.writeInt(rival);
  }

  /** Version 1 kept the columns in their own order. */
  void load(CheckpointReader in) throws IOException {
    if (in.version() > 1) {
      lead = in.readInt();
      rival = in.readInt();
      if (rival < 0 || rival > lead || lead >= n) {
        throw new CheckpointException("the checkpoint is damaged: an index is out of range");
      }
    }
  }
}
