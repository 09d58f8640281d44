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

  private final MemorySegment[] vectors;
  private int length;

  public Planes(Workspace space, int count) {
    vectors = new MemorySegment[count];
    for (int plane = 0; plane < count; plane++) {
      vectors[plane] = space.vector();
    }
    length = space.padded();
  }

  public MemorySegment get(int plane) {
    return vectors[plane];
  }

  /** The elements that a pass covers: whole SIMD vectors. */
  public int length() {
    return length;
  }

  void setLength(int length) {
    this.length = length;
  }

  public int count() {
    return vectors.length;
  }

  public void copyFrom(Planes other) {
    for (int plane = 0; plane < vectors.length; plane++) {
      vectors[plane].copyFrom(other.vectors[plane]);
    }
  }
}
