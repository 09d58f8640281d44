package io.gaintrack.internal.auto.wide;

import io.gaintrack.internal.runtime.Kernels;
import io.gaintrack.internal.runtime.Workspace;
import java.lang.foreign.MemorySegment;

/** The passes of NLMS on inputs that are each divided by their own root mean square. */
interface NlmsPasses {
  /** The values of an input that its mean square remembers. */
  double MEMORY = 1000;

  /** An input seen c times moves its weight (c − 1)/(c + this) as far: its scale is still rough. */
  double CAUTION = 4;

  /** An input whose square is no larger counts as zero. */
  double SMALLEST = 1e-280;

  static NlmsPasses create(Workspace space) {
    return space.simd()
        ? Kernels.apart(NlmsPasses.class, new SimdNlmsPasses())
        : new ScalarNlmsPasses();
  }

  /** a·x. */
  double dot(MemorySegment a, MemorySegment x, long at, int length);

  /** Takes x into the mean squares, sets u to the direction of the step, and returns u·x. */
  double aim(
      MemorySegment counts,
      MemorySegment squares,
      MemorySegment u,
      MemorySegment x,
      long at,
      int length);

  /** a += scale·u. */
  void addScaled(MemorySegment a, double scale, MemorySegment u, int length);
}
