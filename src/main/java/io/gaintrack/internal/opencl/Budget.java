package io.gaintrack.internal.opencl;

import io.gaintrack.internal.runtime.MemoryLimit;

/** How much of a device's memory is used, and for what. */
record Budget(DeviceInfo device) {
  /** Larger transfers are no faster on a GPU; a CPU does best with what stays in its cache. */
  private static final long GPU_TRANSFER = 128 << 20;

  private static final long CPU_TRANSFER = 8 << 20;

  /** A bank has several slots on a GPU, and pins as much of the host's memory. */
  private static final long GPU_SLOT = 32 << 20;

  /** A mapped view is a ByteBuffer, and the kernels count a filter's values in an int. */
  private static final long ADDRESSABLE = 1 << 30;

  private static final int MAX_STEPS = 4096;

  /** The bytes for one launch's inputs, and again for its errors. */
  long transfer() {
    long share = Math.min(device.largestBuffer(), device.memoryBytes() / 16);
    return Math.min(share, device.isCpu() ? CPU_TRANSFER : GPU_TRANSFER);
  }

  /** The same for one of a bank's slots. */
  long slot() {
    return Math.min(Math.min(transfer(), device.memoryBytes() / 32), GPU_SLOT);
  }

  /** The steps of this size that fit in so many bytes; at least 1. */
  static int steps(long bytes, long bytesEach) {
    return Math.clamp(bytes / bytesEach, 1, MAX_STEPS);
  }

  /** Refuses a piece that cannot be cut smaller and fits no buffer, or too much in all. */
  void require(long piece, long total, String what) {
    require(piece, Math.min(device.largestBuffer(), ADDRESSABLE), "one buffer", what);
    require(total, device.memoryBytes() / 4 * 3, "memory", what);
  }

  private void require(long bytes, long limit, String of, String what) {
    if (bytes > limit) {
      throw new IllegalArgumentException(
          "%s would need %s of %s on %s, where the limit is %s; use fewer of them, or simd"
              .formatted(
                  what,
                  MemoryLimit.describe((double) bytes),
                  of,
                  device.name(),
                  MemoryLimit.describe((double) limit)));
    }
  }
}
