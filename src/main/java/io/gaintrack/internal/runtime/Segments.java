package io.gaintrack.internal.runtime;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;

/**
 * Shields vector kernels from what other code does with other kinds of segment. C2 compiles each
 * access from profiles that the whole JVM shares, unless it knows better.
 */
public final class Segments {
  private static final Class<? extends MemorySegment> NATIVE = MemorySegment.NULL.getClass();

  /** Never started, so it owns no segment. */
  private static final Thread NOBODY = new Thread(null, null, "nobody", 0, false);

  private Segments() {}

  /**
   * Whether kernels may read this segment: it is native, not a mapped file, and not confined to a
   * thread.
   */
  public static boolean suitsKernels(MemorySegment segment) {
    return segment.getClass() == NATIVE && segment.isAccessibleBy(NOBODY);
  }

  /**
   * Returns a segment that {@link #suitsKernels}, checked so that C2 knows it does. Call it before
   * a kernel's loop.
   *
   * <p>After heap segments, C2 would compile each access twice, and might box vectors. After
   * confined ones, that of JDK 25 would hoist a test of the owner that always fails, and compile
   * the kernel a hundred times over before it gave that up.
   */
  public static MemorySegment offHeap(MemorySegment segment) {
    // The exact class, and not a cast: only then does C2 inline slicing whatever its profiles say.
    if (segment.getClass() != NATIVE || !segment.isAccessibleBy(NOBODY)) {
      throw new IllegalStateException();
    }
    return segment;
  }

  /**
   * C2 inlines no call of a method that has not yet run about a thousand times, and a kernel that
   * {@link #slice}s for a long loop is compiled sooner than that.
   */
  static void warmUp() {
    MemorySegment sample = Arena.ofAuto().allocate(1);
    for (int i = 0; i < 3000; i++) {
      sample = slice(sample, 0, 1);
    }
  }

  /**
   * A slice that C2 can keep in registers. Over slices of one length, a loop needs one range check
   * and not one for each access, which at a small n take a fifth of the time.
   */
  public static MemorySegment slice(MemorySegment segment, long from, long bytes) {
    return offHeap(segment).asSlice(from, bytes);
  }
}
