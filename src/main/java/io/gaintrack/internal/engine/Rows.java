package io.gaintrack.internal.engine;

import io.gaintrack.internal.runtime.RealF32;
import io.gaintrack.internal.runtime.RealF64;
import io.gaintrack.internal.runtime.Segments;
import io.gaintrack.internal.runtime.Workspace;
import java.lang.foreign.MemorySegment;

/**
 * Stages the caller's rows in the form that engines read. There are two buffers, because an engine
 * may still need the last row while it reads the next.
 */
final class Rows {
  private final Workspace space;
  private final int n;
  private final boolean unpadded;
  private final MemorySegment[] buffers = new MemorySegment[2];
  private int turn;

  Rows(Workspace space) {
    this.space = space;
    n = space.n();
    unpadded = space.padded() == n;
  }

  /** A row that is one value short ends in the constant 1. */
  MemorySegment stage(double[] x) {
    MemorySegment buffer = next();
    space.copy(x, buffer);
    if (x.length < n) {
      space.set(buffer, n - 1, 1);
    }
    return buffer;
  }

  MemorySegment stage(int[] indices, double[] values) {
    MemorySegment buffer = next().fill((byte) 0);
    for (int k = 0; k < indices.length; k++) {
      space.set(buffer, indices[k], values[k]);
    }
    return buffer;
  }

  MemorySegment stage(MemorySegment rows, boolean floats, long row) {
    MemorySegment buffer = next();
    long first = row * n;
    if (floats == space.single()) {
      long width = space.elementBytes();
      MemorySegment.copy(rows, first * width, buffer, 0, n * width);
    } else if (floats) {
      for (int i = 0; i < n; i++) {
        RealF64.set(buffer, i, rows.getAtIndex(RealF32.LAYOUT, first + i));
      }
    } else {
      for (int i = 0; i < n; i++) {
        RealF32.set(buffer, i, (float) rows.getAtIndex(RealF64.LAYOUT, first + i));
      }
    }
    return buffer;
  }

  /** Allocates on first use, so that a filter fed sparse rows has no buffers. */
  private MemorySegment next() {
    turn ^= 1;
    if (buffers[turn] == null) {
      buffers[turn] = space.vector();
    }
    return buffers[turn];
  }

  /** Whether kernels can read these rows where they are. */
  boolean fitKernels(MemorySegment rows, boolean floats) {
    return unpadded && floats == space.single() && Segments.suitsKernels(rows);
  }

  /**
   * Reads the caller's segment, which may be on the heap or confined, and so must not reach
   * RealF64.get.
   */
  static double get(MemorySegment values, boolean floats, long index) {
    return floats
        ? values.getAtIndex(RealF32.LAYOUT, index)
        : values.getAtIndex(RealF64.LAYOUT, index);
  }
}
