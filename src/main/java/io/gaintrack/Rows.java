package io.gaintrack;

import io.gaintrack.internal.runtime.RealF32;
import io.gaintrack.internal.runtime.RealF64;
import io.gaintrack.internal.runtime.Segments;
import io.gaintrack.internal.runtime.Workspace;
import java.lang.foreign.MemorySegment;

/**
 * Checks the caller's rows, and stages them in the form that engines read. There are two buffers,
 * because an engine may still need the last row while it reads the next.
 */
final class Rows {
  private final Workspace space;
  private final int n;
  private final boolean unpadded;
  private final MemorySegment[] buffers = new MemorySegment[2];
  private final double limit;
  private final String limitedBy;
  private int turn;

  Rows(Workspace space, Definition algorithm) {
    limit = space.single() ? Float.MAX_VALUE : algorithm.inputLimit();
    limitedBy = space.single() ? "float32" : algorithm.name();
    this.space = space;
    n = space.n();
    unpadded = space.padded() == n;
  }

  MemorySegment stage(double[] x) {
    requireLength("x", x);
    MemorySegment buffer = next();
    space.copy(x, buffer);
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

  void requireLength(String name, double[] values) {
    if (values.length != n) {
      throw new IllegalArgumentException(
          name + " has " + values.length + " values, but the estimator has " + n + " weights");
    }
  }

  void requireInRange(String name, double[] values) {
    for (int i = 0; i < values.length; i++) {
      if (!isInRange(values[i])) {
        throw refusal(name + "[" + i + "]", values[i]);
      }
    }
  }

  void requireInRange(double y) {
    if (!isInRange(y)) {
      throw refusal("y", y);
    }
  }

  void requireSparse(int[] indices, double[] values) {
    if (indices.length != values.length) {
      throw new IllegalArgumentException(
          "there are " + indices.length + " indices but " + values.length + " values");
    }
    for (int k = 0; k < indices.length; k++) {
      if (indices[k] < 0 || indices[k] >= n) {
        throw new IllegalArgumentException(
            "indices[" + k + "] is " + indices[k] + ", outside 0.." + (n - 1));
      }
      if (k > 0 && indices[k] <= indices[k - 1]) {
        throw new IllegalArgumentException(
            "indices must ascend, but indices[%d] is %d after %d"
                .formatted(k, indices[k], indices[k - 1]));
      }
    }
    requireInRange("values", values);
  }

  /** Checks a block's shapes and its targets, and returns its number of rows. */
  long requireBlock(
      MemorySegment rows, MemorySegment targets, MemorySegment errors, boolean floats) {
    long width = floats ? Float.BYTES : Double.BYTES;
    long count = targets.byteSize() / width;
    if (targets.byteSize() % width != 0
        || rows.byteSize() != count * n * width
        || errors.byteSize() != targets.byteSize()) {
      throw new IllegalArgumentException(
          ("for T rows of %d %s, the segments need %d T, %d T and %d T bytes, but rows has %d,"
                  + " targets %d and errors %d")
              .formatted(
                  n,
                  floats ? "floats" : "doubles",
                  n * width,
                  width,
                  width,
                  rows.byteSize(),
                  targets.byteSize(),
                  errors.byteSize()));
    }
    if (errors.isReadOnly()
        || errors.asOverlappingSlice(rows).isPresent()
        || errors.asOverlappingSlice(targets).isPresent()) {
      throw new IllegalArgumentException(
          "errors must be writable, and apart from rows and targets");
    }
    for (long row = 0; row < count; row++) {
      if (!isInRange(get(targets, floats, row))) {
        throw refusal("the target of row " + row, get(targets, floats, row));
      }
    }
    return count;
  }

  void requireInRange(MemorySegment rows, boolean floats, long row) {
    for (int i = 0; i < n; i++) {
      double value = get(rows, floats, row * n + i);
      if (!isInRange(value)) {
        throw refusal("row " + row + ", column " + i, value);
      }
    }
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

  /** Whether the value is finite, and not too large for the precision or the algorithm. */
  boolean isInRange(double value) {
    return Math.abs(value) < limit;
  }

  private IllegalArgumentException refusal(String place, double value) {
    String cause =
        Double.isFinite(value)
            ? "too large for " + limitedBy + " (limit " + (float) limit + ")"
            : "not finite";
    return new IllegalArgumentException(place + " is " + value + ", which is " + cause);
  }
}
