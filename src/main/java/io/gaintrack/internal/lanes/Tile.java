package io.gaintrack.internal.lanes;

import io.gaintrack.internal.runtime.Workspace;
import java.lang.foreign.MemorySegment;

/**
 * A few steps of data for one {@link LaneGroup}, small enough to stay in cache. A row is n vectors
 * of inputs and one of targets.
 */
final class Tile {
  private static final long BYTES = 32 << 10;

  /** Kernels read one row ahead, and the random source writes a little past a short row. */
  private static final int SPARE_ROWS = 2;

  private final int capacity;
  private final long rowBytes;
  private final MemorySegment rows;
  private final MemorySegment errors;

  Tile(Workspace space) {
    long row = (space.n() + 1L) * space.lanes();
    rowBytes = row * space.elementBytes();
    capacity = Math.clamp(BYTES / rowBytes, 16, 256);
    rows = space.allocate((capacity + SPARE_ROWS) * row);
    errors = space.allocate((long) capacity * space.lanes());
  }

  /** A tile with the rows of another, and errors of its own. */
  Tile(Workspace space, Tile shared) {
    capacity = shared.capacity;
    rowBytes = shared.rowBytes;
    rows = shared.rows;
    errors = space.allocate((long) capacity * space.lanes());
  }

  /** The most steps that it holds. */
  int capacity() {
    return capacity;
  }

  long rowBytes() {
    return rowBytes;
  }

  MemorySegment rows() {
    return rows;
  }

  /** One vector for each step. */
  MemorySegment errors() {
    return errors;
  }
}
