package io.gaintrack.internal;

import java.lang.foreign.MemorySegment;

/** Shields vector kernels from what other code does with heap segments. */
public final class Segments {
  private static final Class<? extends MemorySegment> NATIVE = MemorySegment.NULL.getClass();

  private Segments() {}

  /**
   * Returns a native segment, cast so that C2 knows it is one. Call it before a kernel's loop.
   *
   * <p>Otherwise C2 goes by a type profile that the whole JVM shares, and which even an interpreted
   * vector reinterpretation spoils. It then compiles each access twice, and may box vectors.
   */
  public static MemorySegment offHeap(MemorySegment segment) {
    return NATIVE.cast(segment);
  }
}
