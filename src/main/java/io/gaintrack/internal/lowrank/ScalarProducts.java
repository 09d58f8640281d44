package io.gaintrack.internal.lowrank;

import static io.gaintrack.internal.runtime.RealF64.LAYOUT;

import java.lang.foreign.MemorySegment;

/** One row and one element at a time. */
final class ScalarProducts implements Products {
  @Override
  public void dots(
      MemorySegment a,
      long at,
      long stride,
      MemorySegment x,
      long xAt,
      long length,
      double[] out,
      int first) {
    for (int row = 0; row < BLOCK; row++) {
      double sum = 0;
      for (long i = 0; i < length; i += Double.BYTES) {
        sum += a.get(LAYOUT, at + row * stride + i) * x.get(LAYOUT, xAt + i);
      }
      out[first + row] = sum;
    }
  }

  @Override
  public void combine(
      MemorySegment a,
      long at,
      long stride,
      MemorySegment x,
      long xAt,
      long length,
      double[] c,
      int first) {
    for (int row = 0; row < BLOCK; row++) {
      addScaled(x, xAt, c[first + row], a, at + row * stride, length);
    }
  }

  @Override
  public void addOuter(
      MemorySegment a,
      long at,
      long stride,
      MemorySegment x,
      long xAt,
      long length,
      double[] c,
      int first) {
    for (int row = 0; row < BLOCK; row++) {
      addScaled(a, at + row * stride, c[first + row], x, xAt, length);
    }
  }

  private static void addScaled(
      MemorySegment to, long toAt, double scale, MemorySegment from, long fromAt, long length) {
    for (long i = 0; i < length; i += Double.BYTES) {
      to.set(LAYOUT, toAt + i, to.get(LAYOUT, toAt + i) + scale * from.get(LAYOUT, fromAt + i));
    }
  }
}
