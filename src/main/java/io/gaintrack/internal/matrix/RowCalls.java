package io.gaintrack.internal.matrix;

import static java.lang.invoke.MethodHandles.lookup;

import io.gaintrack.internal.runtime.Kernels;
import java.lang.foreign.MemorySegment;
import java.lang.invoke.MethodHandle;

/** {@link SimdRowKernels}, with each kernel compiled {@link Kernels#apart}. */
final class RowCalls implements RowKernels {
  private static final MethodHandle ADD_ROW = find("addRow");
  private static final MethodHandle ROTATE = find("rotate");
  private static final MethodHandle ADD_TO_ROW = find("addToRow");
  private static final MethodHandle DOT = find("dot");

  private final SimdRowKernels kernels = new SimdRowKernels();
  private final MethodHandle addRow = ADD_ROW;
  private final MethodHandle rotate = ROTATE;
  private final MethodHandle addToRow = ADD_TO_ROW;
  private final MethodHandle dot = DOT;

  private static MethodHandle find(String name) {
    return Kernels.apart(lookup(), SimdRowKernels.class, name);
  }

  @Override
  public void addRow(
      MemorySegment matrix, long at, MemorySegment x, long from, long to, double scale) {
    try {
      addRow.invokeExact(kernels, matrix, at, x, from, to, scale);
    } catch (Throwable e) {
      throw Kernels.unchecked(e);
    }
  }

  @Override
  public void rotate(
      MemorySegment matrix,
      long at,
      MemorySegment x,
      long from,
      long to,
      double c,
      double s,
      double pivot) {
    try {
      rotate.invokeExact(kernels, matrix, at, x, from, to, c, s, pivot);
    } catch (Throwable e) {
      throw Kernels.unchecked(e);
    }
  }

  @Override
  public void addToRow(MemorySegment matrix, long at, MemorySegment x, long to, double scale) {
    try {
      addToRow.invokeExact(kernels, matrix, at, x, to, scale);
    } catch (Throwable e) {
      throw Kernels.unchecked(e);
    }
  }

  @Override
  public double dot(MemorySegment matrix, long at, MemorySegment x, long to) {
    try {
      return (double) dot.invokeExact(kernels, matrix, at, x, to);
    } catch (Throwable e) {
      throw Kernels.unchecked(e);
    }
  }
}
