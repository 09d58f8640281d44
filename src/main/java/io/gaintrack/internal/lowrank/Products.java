package io.gaintrack.internal.lowrank;

import io.gaintrack.internal.runtime.Kernels;
import io.gaintrack.internal.runtime.Workspace;
import java.lang.foreign.MemorySegment;

/**
 * Products with {@link #BLOCK} rows of a matrix, which start at {@code at} in {@code a} and lie
 * {@code stride} apart. Offsets and lengths are in bytes, and cover whole vectors. An instance
 * serves one thread.
 */
interface Products {
  int BLOCK = 4;

  static Products create(Workspace space) {
    return space.simd() ? Kernels.apart(Products.class, new SimdProducts()) : new ScalarProducts();
  }

  /** out[first + i] = rowᵢ·x. */
  void dots(
      MemorySegment a,
      long at,
      long stride,
      MemorySegment x,
      long xAt,
      long length,
      double[] out,
      int first);

  /** x += Σ c[first + i]·rowᵢ. */
  void combine(
      MemorySegment a,
      long at,
      long stride,
      MemorySegment x,
      long xAt,
      long length,
      double[] c,
      int first);

  /** rowᵢ += c[first + i]·x. */
  void addOuter(
      MemorySegment a,
      long at,
      long stride,
      MemorySegment x,
      long xAt,
      long length,
      double[] c,
      int first);
}
