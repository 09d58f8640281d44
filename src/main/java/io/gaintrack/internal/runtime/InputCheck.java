package io.gaintrack.internal.runtime;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;

/**
 * Checks a caller's numbers. Each failure is an IllegalArgumentException that names the place.
 *
 * @param n the length of a row
 * @param limit values of this magnitude or more are refused
 * @param limitedBy what sets a finite limit, for the message
 */
public record InputCheck(int n, double limit, String limitedBy) {
  /** Refuses a vector of another length, or one that is not finite. */
  public static void requireVector(String name, double[] values, int length) {
    new InputCheck(length, Double.POSITIVE_INFINITY, "").requireRow(name, values);
  }

  public boolean accepts(double value) {
    return Math.abs(value) < limit;
  }

  public void requireRow(String name, double[] values) {
    requireLength(name, values);
    requireInRange(name, values);
  }

  public void requireLength(String name, double[] values) {
    if (values.length != n) {
      throw new IllegalArgumentException(
          name + " has " + values.length + " values, but needs " + n);
    }
  }

  public void requireInRange(String name, double[] values) {
    for (int i = 0; i < values.length; i++) {
      if (!accepts(values[i])) {
        throw refusal(name + "[" + i + "]", values[i]);
      }
    }
  }

  public void requireSparse(int[] indices, double[] values) {
    requireIndices(indices, values, n);
    requireInRange("values", values);
  }

  public static void requireIndices(int[] indices, double[] values, int n) {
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
  }

  /** Checks the shape of a block, given the bytes of one step, and returns its number of steps. */
  public long requireBlock(
      MemorySegment rows,
      MemorySegment targets,
      MemorySegment errors,
      long targetBytes,
      long errorBytes) {
    long steps = targets.byteSize() / targetBytes;
    if (targets.byteSize() != steps * targetBytes
        || rows.byteSize() != targets.byteSize() * n
        || errors.byteSize() != steps * errorBytes) {
      throw new IllegalArgumentException(
          ("each step needs %d bytes of rows, %d of targets and %d of errors, but rows has %d, targets"
                  + " %d and errors %d")
              .formatted(
                  targetBytes * n,
                  targetBytes,
                  errorBytes,
                  rows.byteSize(),
                  targets.byteSize(),
                  errors.byteSize()));
    }
    requireUsable(rows, targets, errors);
    return steps;
  }

  /** Checks that the input can be read, and the errors written without harm to it. */
  public static void requireUsable(
      MemorySegment rows, MemorySegment targets, MemorySegment errors) {
    if (errors.isReadOnly()
        || errors.asOverlappingSlice(rows).isPresent()
        || errors.asOverlappingSlice(targets).isPresent()) {
      throw new IllegalArgumentException("errors must be writable, and overlap no input");
    }
    // A segment that is closed or another thread's must fail now, not after learning.
    if (errors.byteSize() > 0) {
      rows.get(ValueLayout.JAVA_BYTE, 0);
      errors.get(ValueLayout.JAVA_BYTE, 0);
    }
  }

  public IllegalArgumentException refusal(String place, double value) {
    String cause =
        Double.isFinite(value)
            ? "too large for " + limitedBy + " (limit " + (float) limit + ")"
            : "not finite";
    return new IllegalArgumentException(place + " is " + value + ", which is " + cause);
  }
}
