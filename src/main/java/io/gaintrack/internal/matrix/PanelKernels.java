package io.gaintrack.internal.matrix;

import static io.gaintrack.internal.runtime.LanesF64.COUNT;
import static io.gaintrack.internal.runtime.LanesF64.ORDER;
import static io.gaintrack.internal.runtime.LanesF64.SPECIES;
import static io.gaintrack.internal.runtime.LanesF64.STRIDE;
import static io.gaintrack.internal.runtime.Segments.offHeap;
import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromMemorySegment;

import io.gaintrack.internal.runtime.RealF64;
import java.lang.foreign.MemorySegment;
import jdk.incubator.vector.DoubleVector;

/** Passes over panels: strips four vectors tall, stored column by column. Offsets are in bytes. */
final class PanelKernels {
  static final int HEIGHT = 4 * COUNT;
  static final long COLUMN_BYTES = 4 * STRIDE;

  private PanelKernels() {}

  /**
   * Multiplies a panel from both sides. The column u gains Σⱼ wⱼ·(column j), and for each of the
   * first {@code mirrored} columns, vector j of {@code sums} gains its products with the column x.
   */
  static void sweep(
      MemorySegment panel,
      long at,
      int columns,
      MemorySegment w,
      long wAt,
      MemorySegment u,
      long uAt,
      int mirrored,
      MemorySegment x,
      long xAt,
      MemorySegment sums) {
    panel = offHeap(panel);
    w = offHeap(w);
    u = offHeap(u);
    x = offHeap(x);
    sums = offHeap(sums);
    DoubleVector x0 = fromMemorySegment(SPECIES, x, xAt, ORDER);
    DoubleVector x1 = fromMemorySegment(SPECIES, x, xAt + STRIDE, ORDER);
    DoubleVector x2 = fromMemorySegment(SPECIES, x, xAt + 2 * STRIDE, ORDER);
    DoubleVector x3 = fromMemorySegment(SPECIES, x, xAt + 3 * STRIDE, ORDER);
    DoubleVector u0 = fromMemorySegment(SPECIES, u, uAt, ORDER);
    DoubleVector u1 = fromMemorySegment(SPECIES, u, uAt + STRIDE, ORDER);
    DoubleVector u2 = fromMemorySegment(SPECIES, u, uAt + 2 * STRIDE, ORDER);
    DoubleVector u3 = fromMemorySegment(SPECIES, u, uAt + 3 * STRIDE, ORDER);
    for (int j = 0; j < mirrored; j++) {
      long k = at + j * COLUMN_BYTES;
      DoubleVector wj = broadcast(SPECIES, RealF64.get(w, wAt, j));
      DoubleVector p0 = fromMemorySegment(SPECIES, panel, k, ORDER);
      DoubleVector p1 = fromMemorySegment(SPECIES, panel, k + STRIDE, ORDER);
      DoubleVector p2 = fromMemorySegment(SPECIES, panel, k + 2 * STRIDE, ORDER);
      DoubleVector p3 = fromMemorySegment(SPECIES, panel, k + 3 * STRIDE, ORDER);
      u0 = p0.fma(wj, u0);
      u1 = p1.fma(wj, u1);
      u2 = p2.fma(wj, u2);
      u3 = p3.fma(wj, u3);
      DoubleVector sum = fromMemorySegment(SPECIES, sums, j * STRIDE, ORDER);
      sum = p3.fma(x3, p2.fma(x2, p1.fma(x1, p0.fma(x0, sum))));
      sum.intoMemorySegment(sums, j * STRIDE, ORDER);
    }
    u0.intoMemorySegment(u, uAt, ORDER);
    u1.intoMemorySegment(u, uAt + STRIDE, ORDER);
    u2.intoMemorySegment(u, uAt + 2 * STRIDE, ORDER);
    u3.intoMemorySegment(u, uAt + 3 * STRIDE, ORDER);
    addColumns(panel, at, mirrored, columns, w, wAt, u, uAt);
  }

  /** Apart from {@link #sweep}, whose stores would otherwise lie at C2's limit on nodes. */
  private static void addColumns(
      MemorySegment panel,
      long at,
      int from,
      int to,
      MemorySegment w,
      long wAt,
      MemorySegment u,
      long uAt) {
    panel = offHeap(panel);
    w = offHeap(w);
    u = offHeap(u);
    DoubleVector u0 = fromMemorySegment(SPECIES, u, uAt, ORDER);
    DoubleVector u1 = fromMemorySegment(SPECIES, u, uAt + STRIDE, ORDER);
    DoubleVector u2 = fromMemorySegment(SPECIES, u, uAt + 2 * STRIDE, ORDER);
    DoubleVector u3 = fromMemorySegment(SPECIES, u, uAt + 3 * STRIDE, ORDER);
    for (int j = from; j < to; j++) {
      long k = at + j * COLUMN_BYTES;
      DoubleVector wj = broadcast(SPECIES, RealF64.get(w, wAt, j));
      u0 = fromMemorySegment(SPECIES, panel, k, ORDER).fma(wj, u0);
      u1 = fromMemorySegment(SPECIES, panel, k + STRIDE, ORDER).fma(wj, u1);
      u2 = fromMemorySegment(SPECIES, panel, k + 2 * STRIDE, ORDER).fma(wj, u2);
      u3 = fromMemorySegment(SPECIES, panel, k + 3 * STRIDE, ORDER).fma(wj, u3);
    }
    u0.intoMemorySegment(u, uAt, ORDER);
    u1.intoMemorySegment(u, uAt + STRIDE, ORDER);
    u2.intoMemorySegment(u, uAt + 2 * STRIDE, ORDER);
    u3.intoMemorySegment(u, uAt + 3 * STRIDE, ORDER);
  }

  static void clear(MemorySegment to, long at, int columns) {
    to = offHeap(to);
    DoubleVector zero = DoubleVector.zero(SPECIES);
    for (int j = 0; j < columns; j++) {
      long k = at + j * COLUMN_BYTES;
      zero.intoMemorySegment(to, k, ORDER);
      zero.intoMemorySegment(to, k + STRIDE, ORDER);
      zero.intoMemorySegment(to, k + 2 * STRIDE, ORDER);
      zero.intoMemorySegment(to, k + 3 * STRIDE, ORDER);
    }
  }

  /** Copies columns, times a factor. Each side's columns lie a step apart. */
  static void copy(
      MemorySegment from,
      long fromAt,
      long fromStep,
      double factor,
      MemorySegment to,
      long toAt,
      long toStep,
      int columns) {
    from = offHeap(from);
    to = offHeap(to);
    DoubleVector scale = broadcast(SPECIES, factor);
    for (int j = 0; j < columns; j++) {
      long source = fromAt + j * fromStep;
      long target = toAt + j * toStep;
      DoubleVector v0 = fromMemorySegment(SPECIES, from, source, ORDER);
      DoubleVector v1 = fromMemorySegment(SPECIES, from, source + STRIDE, ORDER);
      DoubleVector v2 = fromMemorySegment(SPECIES, from, source + 2 * STRIDE, ORDER);
      DoubleVector v3 = fromMemorySegment(SPECIES, from, source + 3 * STRIDE, ORDER);
      v0.mul(scale).intoMemorySegment(to, target, ORDER);
      v1.mul(scale).intoMemorySegment(to, target + STRIDE, ORDER);
      v2.mul(scale).intoMemorySegment(to, target + 2 * STRIDE, ORDER);
      v3.mul(scale).intoMemorySegment(to, target + 3 * STRIDE, ORDER);
    }
  }

  /** out += a∘b, over so many columns. */
  static void addProducts(
      MemorySegment out, MemorySegment a, MemorySegment b, long bAt, int columns) {
    out = offHeap(out);
    a = offHeap(a);
    b = offHeap(b);
    for (int j = 0; j < columns; j++) {
      long k = j * COLUMN_BYTES;
      DoubleVector b0 = fromMemorySegment(SPECIES, b, bAt + k, ORDER);
      DoubleVector b1 = fromMemorySegment(SPECIES, b, bAt + k + STRIDE, ORDER);
      DoubleVector b2 = fromMemorySegment(SPECIES, b, bAt + k + 2 * STRIDE, ORDER);
      DoubleVector b3 = fromMemorySegment(SPECIES, b, bAt + k + 3 * STRIDE, ORDER);
      b0 =
          b0.fma(
              fromMemorySegment(SPECIES, a, k, ORDER), fromMemorySegment(SPECIES, out, k, ORDER));
      b1 =
          b1.fma(
              fromMemorySegment(SPECIES, a, k + STRIDE, ORDER),
              fromMemorySegment(SPECIES, out, k + STRIDE, ORDER));
      b2 =
          b2.fma(
              fromMemorySegment(SPECIES, a, k + 2 * STRIDE, ORDER),
              fromMemorySegment(SPECIES, out, k + 2 * STRIDE, ORDER));
      b3 =
          b3.fma(
              fromMemorySegment(SPECIES, a, k + 3 * STRIDE, ORDER),
              fromMemorySegment(SPECIES, out, k + 3 * STRIDE, ORDER));
      b0.intoMemorySegment(out, k, ORDER);
      b1.intoMemorySegment(out, k + STRIDE, ORDER);
      b2.intoMemorySegment(out, k + 2 * STRIDE, ORDER);
      b3.intoMemorySegment(out, k + 3 * STRIDE, ORDER);
    }
  }
}
