package io.gaintrack.internal.matrix;

import static io.gaintrack.internal.runtime.LanesF64.COUNT;
import static io.gaintrack.internal.runtime.LanesF64.ORDER;
import static io.gaintrack.internal.runtime.LanesF64.SPECIES;
import static io.gaintrack.internal.runtime.LanesF64.STRIDE;
import static io.gaintrack.internal.runtime.Segments.offHeap;
import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromMemorySegment;

import io.gaintrack.internal.runtime.RealF64;
import io.gaintrack.internal.runtime.Workspace;
import java.lang.foreign.MemorySegment;
import java.util.stream.IntStream;
import jdk.incubator.vector.DoubleVector;

/**
 * The lower triangle in panels of rows, with a downdate and the next product in one pass.
 *
 * <p>A panel is four vectors tall and stored column by column, so a pass reads memory in order, in
 * few and long loops. It holds both halves of its square on the diagonal, which spares all masks.
 * The top panel, being the narrowest, takes the rows of padding.
 */
final class SimdCovariance extends Covariance {
  private static final int HEIGHT = 4 * COUNT;
  private static final long COLUMN_BYTES = HEIGHT * RealF64.BYTES;

  private final int n;
  private final int padded;

  /** The rows of padding on top. Element i of the vectors below is at {@code top + i}. */
  private final int top;

  /** The waiting downdate is P −= ssᵀ. With one factor, both halves of a square round alike. */
  private final MemorySegment s;

  private final MemorySegment input;
  private final MemorySegment product;

  /** A vector for each column, whose lanes add up to the mirror images' share of Px. */
  private final MemorySegment columnSums;

  private final long[] diagonal;
  private boolean pending;

  SimdCovariance(Workspace space) {
    super(space, elements(space));
    n = space.n();
    padded = space.padded();
    top = top(space);
    s = space.allocate(top + padded);
    input = space.allocate(top + padded);
    product = space.allocate(top + padded);
    columnSums = space.allocate((long) n * COUNT);
    diagonal = IntStream.range(0, n).mapToLong(i -> index(i, i)).toArray();
  }

  private static int top(Workspace space) {
    return Math.floorMod(-space.padded(), HEIGHT);
  }

  private static long elements(Workspace space) {
    int last = (space.padded() - 1) / HEIGHT;
    return panelStart(last, top(space)) + (long) space.n() * HEIGHT;
  }

  private static long panelStart(long panel, int top) {
    return HEIGHT * (panel * (panel + 1) * (HEIGHT / 2) - panel * top);
  }

  private int panelOf(int row) {
    return (top + row) / HEIGHT;
  }

  @Override
  long index(int i, int j) {
    return panelStart(panelOf(i), top) + (long) j * HEIGHT + (top + i) % HEIGHT;
  }

  @Override
  long diagonalIndex(int i) {
    return diagonal[i];
  }

  @Override
  public void set(int i, int j, double value) {
    settle();
    RealF64.set(entries, index(i, j), value);
    if (panelOf(i) == panelOf(j)) {
      RealF64.set(entries, index(j, i), value);
    }
  }

  @Override
  public double multiply(MemorySegment x, long at, MemorySegment out) {
    MemorySegment.copy(x, at, input, top * RealF64.BYTES, vectorBytes);
    sweep();
    MemorySegment.copy(product, top * RealF64.BYTES, out, 0, vectorBytes);
    addMirrorImages(out);
    return dot(out, x, at);
  }

  @Override
  public void downdate(MemorySegment g, double d) {
    settle();
    s.fill((byte) 0);
    kernels.addScaled(s, top * RealF64.BYTES, 1 / Math.sqrt(d), g, 0, vectorBytes);
    pending = true;
  }

  @Override
  void settle() {
    if (pending) {
      sweep();
    }
  }

  private void sweep() {
    if (!pending) {
      s.fill((byte) 0);
    }
    pending = false;
    for (int row = 0; row < top + padded; row += HEIGHT) {
      int columns = Math.min(n, row + HEIGHT - top);
      panel(row, columns, panelStart(row / HEIGHT, top) * RealF64.BYTES);
    }
  }

  /** Too long for C2 to inline, so it needs no handle. */
  private void panel(int row, int columns, long start) {
    MemorySegment p = offHeap(entries);
    MemorySegment sums = offHeap(columnSums);
    MemorySegment s = offHeap(this.s);
    MemorySegment input = offHeap(this.input);
    long at = row * RealF64.BYTES;
    long first = top * RealF64.BYTES;
    // C2 would repeat a neg() in every round of the loop.
    DoubleVector s0 = fromMemorySegment(SPECIES, s, at, ORDER).mul(-1);
    DoubleVector s1 = fromMemorySegment(SPECIES, s, at + STRIDE, ORDER).mul(-1);
    DoubleVector s2 = fromMemorySegment(SPECIES, s, at + 2 * STRIDE, ORDER).mul(-1);
    DoubleVector s3 = fromMemorySegment(SPECIES, s, at + 3 * STRIDE, ORDER).mul(-1);
    DoubleVector x0 = fromMemorySegment(SPECIES, input, at, ORDER);
    DoubleVector x1 = fromMemorySegment(SPECIES, input, at + STRIDE, ORDER);
    DoubleVector x2 = fromMemorySegment(SPECIES, input, at + 2 * STRIDE, ORDER);
    DoubleVector x3 = fromMemorySegment(SPECIES, input, at + 3 * STRIDE, ORDER);
    DoubleVector sum0 = DoubleVector.zero(SPECIES);
    DoubleVector sum1 = sum0;
    DoubleVector sum2 = sum0;
    DoubleVector sum3 = sum0;
    for (int j = 0; j < columns; j++) {
      long k = start + j * COLUMN_BYTES;
      DoubleVector sj = broadcast(SPECIES, RealF64.get(s, first, j));
      DoubleVector xj = broadcast(SPECIES, RealF64.get(input, first, j));
      DoubleVector p0 = s0.fma(sj, fromMemorySegment(SPECIES, p, k, ORDER));
      DoubleVector p1 = s1.fma(sj, fromMemorySegment(SPECIES, p, k + STRIDE, ORDER));
      DoubleVector p2 = s2.fma(sj, fromMemorySegment(SPECIES, p, k + 2 * STRIDE, ORDER));
      DoubleVector p3 = s3.fma(sj, fromMemorySegment(SPECIES, p, k + 3 * STRIDE, ORDER));
      p0.intoMemorySegment(p, k, ORDER);
      p1.intoMemorySegment(p, k + STRIDE, ORDER);
      p2.intoMemorySegment(p, k + 2 * STRIDE, ORDER);
      p3.intoMemorySegment(p, k + 3 * STRIDE, ORDER);
      sum0 = p0.fma(xj, sum0);
      sum1 = p1.fma(xj, sum1);
      sum2 = p2.fma(xj, sum2);
      sum3 = p3.fma(xj, sum3);
      if (j < row - top) {
        DoubleVector column = fromMemorySegment(SPECIES, sums, j * STRIDE, ORDER);
        column = p3.fma(x3, p2.fma(x2, p1.fma(x1, p0.fma(x0, column))));
        column.intoMemorySegment(sums, j * STRIDE, ORDER);
      } else {
        // The square on the diagonal has no mirror image, and is the first to reach its columns.
        DoubleVector.zero(SPECIES).intoMemorySegment(sums, j * STRIDE, ORDER);
      }
    }
    MemorySegment product = offHeap(this.product);
    sum0.intoMemorySegment(product, at, ORDER);
    sum1.intoMemorySegment(product, at + STRIDE, ORDER);
    sum2.intoMemorySegment(product, at + 2 * STRIDE, ORDER);
    sum3.intoMemorySegment(product, at + 3 * STRIDE, ORDER);
  }

  private void addMirrorImages(MemorySegment out) {
    MemorySegment sums = offHeap(columnSums);
    for (int j = 0; j < padded - HEIGHT; j++) {
      long at = j * STRIDE;
      double sum = RealF64.get(sums, at, 0) + RealF64.get(sums, at, 1);
      for (int lane = 2; lane < COUNT; lane += 2) {
        sum += RealF64.get(sums, at, lane) + RealF64.get(sums, at, lane + 1);
      }
      RealF64.set(out, j, RealF64.get(out, j) + sum);
    }
  }
}
