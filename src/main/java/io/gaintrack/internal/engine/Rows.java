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
  /** Short rows are staged several at a time, as a vector load stalls on a copy just made. */
  private static final long RUN_BYTES = 8192;

  private final Workspace space;
  private final int n;
  private final boolean unpadded;
  private final long stride;
  private final int run;
  private final MemorySegment[] buffers = {MemorySegment.NULL, MemorySegment.NULL};
  private int turn;

  Rows(Workspace space) {
    this.space = space;
    n = space.n();
    unpadded = space.padded() == n;
    stride = (long) space.padded() * space.elementBytes();
    run = (int) Math.max(1, RUN_BYTES / stride);
  }

  /** The bytes from one staged row to the next. */
  long stride() {
    return stride;
  }

  /** The most rows to stage at once. */
  int run() {
    return run;
  }

  /** A row that is one value short ends in the constant 1. */
  MemorySegment stage(double[] x) {
    MemorySegment buffer = next(1);
    space.copy(x, buffer);
    if (x.length < n) {
      space.set(buffer, n - 1, 1);
    }
    return buffer;
  }

  MemorySegment stage(int[] indices, double[] values) {
    MemorySegment buffer = next(1).fill((byte) 0);
    for (int k = 0; k < indices.length; k++) {
      space.set(buffer, indices[k], values[k]);
    }
    return buffer;
  }

  MemorySegment stage(MemorySegment rows, boolean floats, long row, int count) {
    MemorySegment buffer = next(count);
    for (int t = 0; t < count; t++) {
      copy(rows, floats, (row + t) * n, buffer, t * stride);
    }
    return buffer;
  }

  private void copy(MemorySegment rows, boolean floats, long first, MemorySegment buffer, long at) {
    long width = space.elementBytes();
    if (floats == space.single()) {
      MemorySegment.copy(rows, first * width, buffer, at, n * width);
    } else if (floats) {
      for (int i = 0; i < n; i++) {
        RealF64.set(buffer, at / width + i, rows.getAtIndex(RealF32.LAYOUT, first + i));
      }
    } else {
      for (int i = 0; i < n; i++) {
        RealF32.set(buffer, at / width + i, (float) rows.getAtIndex(RealF64.LAYOUT, first + i));
      }
    }
  }

  /** Allocates on first use, so that a filter fed sparse rows has no buffers. */
  private MemorySegment next(int count) {
    turn ^= 1;
    if (buffers[turn].byteSize() < count * stride) {
      buffers[turn] = space.allocate((long) (count > 1 ? run : 1) * space.padded());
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

  static void set(MemorySegment values, boolean floats, long index, double value) {
    if (floats) {
      values.setAtIndex(RealF32.LAYOUT, index, (float) value);
    } else {
      values.setAtIndex(RealF64.LAYOUT, index, value);
    }
  }
}
