package io.gaintrack.internal.auto.wide;

import static java.lang.invoke.MethodHandles.lookup;

import io.gaintrack.internal.runtime.Kernels;
import java.lang.foreign.MemorySegment;
import java.lang.invoke.MethodHandle;

/** {@link SimdNlmsPasses}, with each kernel compiled {@link Kernels#apart}. */
final class NlmsCalls extends NlmsPasses {
  private static final MethodHandle DOT = Kernels.apart(lookup(), SimdNlmsPasses.class, "dot");
  private static final MethodHandle AIM = Kernels.apart(lookup(), SimdNlmsPasses.class, "aim");
  private static final MethodHandle ADD_SCALED =
      Kernels.apart(lookup(), SimdNlmsPasses.class, "addScaled");

  private final SimdNlmsPasses kernels;
  private final MethodHandle dot = DOT;
  private final MethodHandle aim = AIM;
  private final MethodHandle addScaled = ADD_SCALED;

  NlmsCalls(SimdNlmsPasses kernels) {
    this.kernels = kernels;
  }

  @Override
  double dot(MemorySegment a, MemorySegment x, long at, int length) {
    try {
      return (double) dot.invokeExact(kernels, a, x, at, length);
    } catch (Throwable e) {
      throw Kernels.unchecked(e);
    }
  }

  @Override
  double aim(
      MemorySegment counts,
      MemorySegment squares,
      MemorySegment u,
      MemorySegment x,
      long at,
      int length) {
    try {
      return (double) aim.invokeExact(kernels, counts, squares, u, x, at, length);
    } catch (Throwable e) {
      throw Kernels.unchecked(e);
    }
  }

  @Override
  void addScaled(MemorySegment a, double scale, MemorySegment u, int length) {
    try {
      addScaled.invokeExact(kernels, a, scale, u, length);
    } catch (Throwable e) {
      throw Kernels.unchecked(e);
    }
  }
}
