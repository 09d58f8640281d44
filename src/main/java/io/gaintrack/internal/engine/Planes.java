package io.gaintrack.internal.engine;

import io.gaintrack.internal.runtime.Workspace;
import java.lang.foreign.MemorySegment;

/** The per-weight state of an O(n) algorithm: one vector for each quantity. */
public final class Planes {
  /** The weights θ. */
  public static final int THETA = 0;

  /** The gains p = e^β. */
  public static final int P = 1;

  /** The traces h. Further planes are the algorithm's own. */
  public static final int H = 2;

  /** Each costs a sparse step some padding, and memory feeds few more cores than this. */
  private static final int MOST_PARTS = 8;

  /** A pass over this many weights takes several times as long as handing it to a thread. */
  private static final int LEAST_PART = 8192;

  /** The float32 elements in a cache line, which no two parts share. */
  private static final int LINE = 16;

  private final MemorySegment memory;
  private final long planeBytes;
  private final MemorySegment[] vectors;

  /** Where each part starts, and then where the last ends. */
  private final int[] cuts;

  Planes(Workspace space, int count) {
    this(space, count, Integer.highestOneBit(Math.clamp(space.n() / LEAST_PART, 1, MOST_PARTS)));
    int size = Math.ceilDiv(space.n(), parts() * LINE) * LINE;
    for (int part = 0; part < parts(); part++) {
      setEnd(part, Math.min((part + 1) * size, space.padded()));
    }
  }

  /** Planes whose parts are empty until {@link #setEnd}. */
  Planes(Workspace space, int count, int parts) {
    // The gap keeps planes of 2ᵏ numbers out of each other's cache sets.
    long elements = (Math.ceilDiv(space.n(), LINE) + 1L) * LINE;
    memory = space.allocate(count * elements);
    planeBytes = elements * space.elementBytes();
    vectors = new MemorySegment[count];
    for (int plane = 0; plane < count; plane++) {
      vectors[plane] = memory.asSlice(offset(plane), (long) space.padded() * space.elementBytes());
    }
    cuts = new int[parts + 1];
  }

  public MemorySegment get(int plane) {
    return vectors[plane];
  }

  /** All planes in one segment, which a kernel need check only once. */
  public MemorySegment memory() {
    return memory;
  }

  /** Where a plane starts in the {@link #memory}, in bytes. */
  public long offset(int plane) {
    return plane * planeBytes;
  }

  public int count() {
    return vectors.length;
  }

  /** The elements that a pass covers: whole SIMD vectors. */
  public int length() {
    return cuts[cuts.length - 1];
  }

  /**
   * The pieces that threads may share out. They follow from n alone, so a sum of their sums has the
   * same bits on any number of threads.
   */
  public int parts() {
    return cuts.length - 1;
  }

  /** A part's first element; for {@link #parts} itself, the length. */
  public int start(int part) {
    return cuts[part];
  }

  void setEnd(int part, int end) {
    cuts[part + 1] = end;
  }
}
