package io.gaintrack.internal.kalman;

import io.gaintrack.internal.checkpoint.CheckpointReader;
import io.gaintrack.internal.checkpoint.CheckpointWriter;
import io.gaintrack.internal.runtime.RealF64;
import io.gaintrack.internal.runtime.Workspace;
import java.io.IOException;
import java.lang.foreign.MemorySegment;

/**
 * The last W rows, in a ring, with partial fits from which their whole fit follows in O(n³) for any
 * W. No partial fit in use has ever held a row that has left, so such a row leaves no trace.
 *
 * <p>The rows before the next place are of this lap, and have a running fit. The rest are of the
 * last lap, and have a fit from the start of each block to the end of the ring.
 */
final class WindowRows {
  /** With blocks of n rows or more, a refit for each costs O(n²) a row. */
  private static final int SHORTEST_BLOCK = 32;

  private final int n;
  private final int length;
  private final int block;
  private final int blocks;
  private final long packedSize;
  private final MemorySegment ring;
  private final RowFit thisLap;
  private final RowFit tail;

  /** Each block's fit to the end, and then room to pack that of this lap. */
  private final MemorySegment packed;

  private boolean tailsAreFitted;
  private boolean full;
  private int next;

  WindowRows(Workspace space, int length) {
    this.length = length;
    n = space.n();
    block = Math.max(n, SHORTEST_BLOCK);
    blocks = Math.ceilDiv(length, block);
    packedSize = RowFit.packedSize(n);
    ring = space.allocate(length * (n + 1L));
    packed = space.allocate((blocks + 1) * packedSize);
    thisLap = new RowFit(space);
    tail = new RowFit(space);
  }

  void reset() {
    ring.fill((byte) 0);
    thisLap.reset(0);
    tailsAreFitted = false;
    full = false;
    next = 0;
  }

  int count() {
    return full ? length : next;
  }

  /** Takes the oldest row out of a fit, as {@link RowFit#remove} does. */
  double removeOldest(RowFit fit) {
    return fit.remove(ring, next);
  }

  boolean isFull() {
    return full;
  }

  /** Puts a row [x y] in the place of the oldest. */
  void add(MemorySegment row) {
    long bytes = (n + 1) * RealF64.BYTES;
    MemorySegment.copy(row, 0, ring, next * bytes, bytes);
    thisLap.add(row, 0);
    if (++next == length) {
      next = 0;
      full = true;
      tailsAreFitted = false;
      thisLap.reset(0);
    }
  }

  /** Whether the oldest row begins a block, where {@link #addAllTo} is cheapest. */
  boolean isAtBlock() {
    return next % block == 0;
  }

  /** Adds the rows of a full window to a fit. */
  void addAllTo(RowFit fit) {
    int firstWhole = Math.ceilDiv(next, block);
    if (!tailsAreFitted) {
      fitTails(firstWhole);
    }
    thisLap.pack(packed, blocks * packedSize);
    fit.merge(packed, blocks * packedSize);
    if (firstWhole < blocks) {
      fit.merge(packed, firstWhole * packedSize);
    }
    for (int row = Math.min(firstWhole * block, length) - 1; row >= next; row--) {
      fit.add(ring, row);
    }
  }

  private void fitTails(int firstBlock) {
    tail.reset(0);
    for (int row = length - 1; row >= firstBlock * block; row--) {
      tail.add(ring, row);
      if (row % block == 0) {
        tail.pack(packed, row / block * packedSize);
      }
    }
    tailsAreFitted = true;
  }

  /** The tails are left out: fitted again, they have the same bits. */
  void save(CheckpointWriter out) throws IOException {
    out.writeInt(next);
    out.writeBoolean(full);
    for (long k = 0; k < length * (n + 1L); k++) {
      out.writeDouble(RealF64.get(ring, k));
    }
    thisLap.save(out);
  }

  void load(CheckpointReader in) throws IOException {
    next = in.readCount(length - 1);
    full = in.readBoolean();
    for (long k = 0; k < length * (n + 1L); k++) {
      RealF64.set(ring, k, in.readFinite());
    }
    thisLap.load(in);
  }
}
