package io.gaintrack.internal.lanes;

import io.gaintrack.internal.runtime.Workspace;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;

/**
 * A few steps of data for one {@link LaneGroup}, small enough to stay in cache. A row is n vectors
 * of inputs and one of targets.
 */
final class Tile {
  private static final long BYTES = 32 << 10;

  private final Workspace space;
  private final int capacity;
  private final long rowBytes;
  private final MemorySegment errors;
  private final long errorStride;
  private MemorySegment buffer = MemorySegment.NULL;
  private MemorySegment rows = buffer;
  private long start;

  private Tile(Workspace space, int capacity, MemorySegment errors, long errorStride) {
    this.space = space;
    this.capacity = capacity;
    this.errors = errors;
    this.errorStride = errorStride;
    rowBytes = (space.n() + 1L) * space.lanes() * space.elementBytes();
  }

  /** Tiles for neighbouring groups. Their errors for a step lie side by side. */
  static Tile[] several(Workspace space, int count) {
    long vector = (long) space.lanes() * space.elementBytes();
    int capacity = Math.clamp(BYTES / (vector * (space.n() + 1)), 16, 256);
    MemorySegment errors = space.allocate((long) capacity * count * space.lanes());
    Tile[] tiles = new Tile[count];
    Arrays.setAll(
        tiles, k -> new Tile(space, capacity, errors.asSlice(k * vector), count * vector));
    return tiles;
  }

  /** The most steps that it holds. */
  int capacity() {
    return capacity;
  }

  /** Goes back to its own rows, and returns them. */
  MemorySegment buffer() {
    if (buffer.byteSize() == 0) {
      // The random source and the transposition write a little past a row.
      long spare = 2 * rowBytes + (long) space.lanes() * space.lanes() * space.elementBytes();
      buffer = space.allocate((capacity * rowBytes + spare) / space.elementBytes());
    }
    borrow(buffer, 0);
    return buffer;
  }

  /** Reads rows that lie elsewhere, from this byte offset on. */
  void borrow(MemorySegment others, long at) {
    rows = others;
    start = at;
  }

  MemorySegment rows() {
    return rows;
  }

  /** A step's offset in {@link #rows}. */
  long at(int step) {
    return start + step * rowBytes;
  }

  MemorySegment errors() {
    return errors;
  }

  /** The offset of a step's vector in {@link #errors}. */
  long errorAt(int step) {
    return step * errorStride;
  }
}
