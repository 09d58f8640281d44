package io.gaintrack.internal.auto.wide;

import static io.gaintrack.internal.runtime.RealF64.get;
import static io.gaintrack.internal.runtime.RealF64.set;

import io.gaintrack.internal.runtime.RealF32;
import java.lang.foreign.MemorySegment;

/** One row and one element at a time. */
final class ScalarWindowPasses implements WindowPasses {
  @Override
  public void addSquares(
      MemorySegment rows, long at, long stride, int from, int to, MemorySegment sums) {
    for (int row = 0; row < BLOCK; row++) {
      for (int j = from; j < to; j++) {
        double value = RealF32.get(rows, at + row * stride, j);
        set(sums, j, get(sums, j) + value * value);
      }
    }
  }

  @Override
  public void multiply(
      MemorySegment rows,
      long at,
      long stride,
      int from,
      int to,
      MemorySegment[] vectors,
      double[][] c,
      int first,
      double[] dots) {
    for (int row = 0; row < BLOCK; row++) {
      for (int k = 0; k < 3; k++) {
        MemorySegment sums = vectors[k];
        double scale = c[k][first + row];
        for (int j = from; j < to; j++) {
          set(sums, j, get(sums, j) + scale * RealF32.get(rows, at + row * stride, j));
        }
      }
      double dot = 0;
      for (int j = from; j < to; j++) {
        dot += RealF32.get(rows, at + row * stride, j) * get(vectors[3], j);
      }
      dots[row] = dot;
    }
  }
}
