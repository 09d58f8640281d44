package io.gaintrack.internal.auto.narrow;

import static java.lang.invoke.MethodHandles.lookup;

import io.gaintrack.internal.runtime.Kernels;
import java.lang.foreign.MemorySegment;
import java.lang.invoke.MethodHandle;

/** {@link SimdLanes}, with each kernel compiled {@link Kernels#apart}. */
final class LaneCalls extends Lanes {
  private static final MethodHandle DOT = Kernels.apart(lookup(), SimdLanes.class, "dot");
  private static final MethodHandle COMBINE = Kernels.apart(lookup(), SimdLanes.class, "combine");
  private static final MethodHandle MULTIPLY = Kernels.apart(lookup(), SimdLanes.class, "multiply");
  private static final MethodHandle DOWNDATE = Kernels.apart(lookup(), SimdLanes.class, "downdate");
  private static final MethodHandle ADD_DIAGONAL =
      Kernels.apart(lookup(), SimdLanes.class, "addDiagonal");

  private final SimdLanes kernels;
  private final MethodHandle dot = DOT;
  private final MethodHandle combine = COMBINE;
  private final MethodHandle multiply = MULTIPLY;
  private final MethodHandle downdate = DOWNDATE;
  private final MethodHandle addDiagonal = ADD_DIAGONAL;

  LaneCalls(SimdLanes kernels) {
    super(kernels.count);
    this.kernels = kernels;
  }

  @Override
  void dot(MemorySegment block, double[] z, double[] out) {
    try {
      dot.invokeExact(kernels, block, z, out);
    } catch (Throwable e) {
      throw Kernels.unchecked(e);
    }
  }

  @Override
  void combine(
      MemorySegment to,
      long toRow,
      double[] a,
      MemorySegment from,
      long fromRow,
      double[] b,
      int rows) {
    try {
      combine.invokeExact(kernels, to, toRow, a, from, fromRow, b, rows);
    } catch (Throwable e) {
      throw Kernels.unchecked(e);
    }
  }

  @Override
  void multiply(MemorySegment p, double[] z, MemorySegment g) {
    try {
      multiply.invokeExact(kernels, p, z, g);
    } catch (Throwable e) {
      throw Kernels.unchecked(e);
    }
  }

  @Override
  void downdate(MemorySegment p, int size, MemorySegment g, double[] a, double[] growth) {
    try {
      downdate.invokeExact(kernels, p, size, g, a, growth);
    } catch (Throwable e) {
      throw Kernels.unchecked(e);
    }
  }

  @Override
  void addDiagonal(MemorySegment p, MemorySegment q, double[] scale) {
    try {
      addDiagonal.invokeExact(kernels, p, q, scale);
    } catch (Throwable e) {
      throw Kernels.unchecked(e);
    }
  }
}
