package io.gaintrack.internal.covariance;

import static io.gaintrack.internal.Segments.offHeap;
import static io.gaintrack.internal.simd.LanesF64.COUNT;
import static io.gaintrack.internal.simd.LanesF64.EXACT;
import static io.gaintrack.internal.simd.LanesF64.ORDER;
import static io.gaintrack.internal.simd.LanesF64.SPECIES;
import static io.gaintrack.internal.simd.LanesF64.STRIDE;
import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromMemorySegment;

import io.gaintrack.internal.RealF64;
import io.gaintrack.internal.Workspace;
import io.gaintrack.internal.simd.LanesF64;
import java.lang.foreign.MemorySegment;
import jdk.incubator.vector.DoubleVector;

/**
 * The lower triangle in strips of four rows, with a downdate and the next product in one pass.
 *
 * <p>A strip interleaves its rows a vector at a time, so the pass reads memory in order and loads
 * each vector of x once for four rows. Strips end on a tile boundary: the square tiles on the
 * diagonal hold both of their halves, which spares all masks.
 */
final class SimdCovariance extends Covariance {
  private static final int ROWS = 4;
  private static final int TILE = Math.max(ROWS, COUNT);

  /** n, rounded up to whole tiles. */
  private final int size;

  private final long vectorBytes;

  /** The waiting downdate is P −= ssᵀ. With one factor, both halves of a tile round alike. */
  private final MemorySegment s;

  /** The row, padded to whole tiles. */
  private final MemorySegment input;

  /** What the mirror images of the stored entries add to Px. */
  private final MemorySegment columnSums;

  /** One vector for each row, whose lanes add up to the stored entries' share of Px. */
  private final double[] rowSums = new double[ROWS * COUNT];

  private boolean pending;

  SimdCovariance(Workspace space) {
    super(space, stripStart(wholeTiles(space.n())));
    size = wholeTiles(space.n());
    vectorBytes = space.padded() * RealF64.BYTES;
    s = space.allocate(size);
    input = space.allocate(size);
    columnSums = space.allocate(size);
  }

  private static int wholeTiles(int n) {
    return Math.ceilDiv(n, TILE) * TILE;
  }

  private static long stripStart(int firstRow) {
    long tiles = firstRow / TILE;
    return tiles * (tiles + 1) / 2 * TILE * TILE + (firstRow % TILE) * (tiles + 1) * TILE;
  }

  @Override
  long index(int i, int j) {
    return stripStart(i - i % ROWS) + ((long) (j / COUNT) * ROWS + i % ROWS) * COUNT + j % COUNT;
  }

  @Override
  public void set(int i, int j, double value) {
    settle();
    RealF64.set(entries, index(i, j), value);
    if (i / TILE == j / TILE) {
      RealF64.set(entries, index(j, i), value);
    }
  }

  @Override
  public double multiply(MemorySegment x, long at, MemorySegment out) {
    MemorySegment.copy(x, at, input, 0, vectorBytes);
    sweep();
    MemorySegment.copy(columnSums, 0, out, 0, vectorBytes);
    return dot(out, x, at);
  }

  @Override
  public void downdate(MemorySegment g, double d) {
    settle();
    g = offHeap(g);
    MemorySegment s = offHeap(this.s);
    double scale = 1 / Math.sqrt(d);
    for (long i = 0; i < vectorBytes; i += STRIDE) {
      EXACT.cast(fromMemorySegment(SPECIES, g, i, ORDER)).mul(scale).intoMemorySegment(s, i, ORDER);
    }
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
    for (int row = 0; row < size; row += ROWS) {
      strip(row);
      // No earlier strip reaches these columns with a mirror image.
      for (int r = 0; r < ROWS; r++) {
        RealF64.set(columnSums, row + r, LanesF64.sum(rowSums, r * COUNT));
      }
    }
  }

  private void strip(int row) {
    MemorySegment p = offHeap(entries);
    MemorySegment s = offHeap(this.s);
    MemorySegment input = offHeap(this.input);
    MemorySegment columnSums = offHeap(this.columnSums);
    DoubleVector s0 = broadcast(SPECIES, -RealF64.get(s, row));
    DoubleVector s1 = broadcast(SPECIES, -RealF64.get(s, row + 1L));
    DoubleVector s2 = broadcast(SPECIES, -RealF64.get(s, row + 2L));
    DoubleVector s3 = broadcast(SPECIES, -RealF64.get(s, row + 3L));
    DoubleVector x0 = broadcast(SPECIES, RealF64.get(input, row));
    DoubleVector x1 = broadcast(SPECIES, RealF64.get(input, row + 1L));
    DoubleVector x2 = broadcast(SPECIES, RealF64.get(input, row + 2L));
    DoubleVector x3 = broadcast(SPECIES, RealF64.get(input, row + 3L));
    DoubleVector sum0 = DoubleVector.zero(SPECIES);
    DoubleVector sum1 = sum0;
    DoubleVector sum2 = sum0;
    DoubleVector sum3 = sum0;
    long start = stripStart(row) * RealF64.BYTES;
    long diagonal = (row - row % TILE) * RealF64.BYTES;
    long end = diagonal + TILE * RealF64.BYTES;
    for (long j = 0; j < end; j += STRIDE) {
      long k = start + j * ROWS;
      DoubleVector sj = EXACT.cast(fromMemorySegment(SPECIES, s, j, ORDER));
      DoubleVector xj = EXACT.cast(fromMemorySegment(SPECIES, input, j, ORDER));
      DoubleVector p0 = s0.fma(sj, EXACT.cast(fromMemorySegment(SPECIES, p, k, ORDER)));
      DoubleVector p1 = s1.fma(sj, EXACT.cast(fromMemorySegment(SPECIES, p, k + STRIDE, ORDER)));
      DoubleVector p2 =
          s2.fma(sj, EXACT.cast(fromMemorySegment(SPECIES, p, k + 2 * STRIDE, ORDER)));
      DoubleVector p3 =
          s3.fma(sj, EXACT.cast(fromMemorySegment(SPECIES, p, k + 3 * STRIDE, ORDER)));
      p0.intoMemorySegment(p, k, ORDER);
      p1.intoMemorySegment(p, k + STRIDE, ORDER);
      p2.intoMemorySegment(p, k + 2 * STRIDE, ORDER);
      p3.intoMemorySegment(p, k + 3 * STRIDE, ORDER);
      sum0 = p0.fma(xj, sum0);
      sum1 = p1.fma(xj, sum1);
      sum2 = p2.fma(xj, sum2);
      sum3 = p3.fma(xj, sum3);
      if (j < diagonal) {
        DoubleVector column = EXACT.cast(fromMemorySegment(SPECIES, columnSums, j, ORDER));
        column = p3.fma(x3, p2.fma(x2, p1.fma(x1, p0.fma(x0, column))));
        column.intoMemorySegment(columnSums, j, ORDER);
      }
    }
    sum0.intoArray(rowSums, 0);
    sum1.intoArray(rowSums, COUNT);
    sum2.intoArray(rowSums, 2 * COUNT);
    sum3.intoArray(rowSums, 3 * COUNT);
  }

  @Override
  public double dot(MemorySegment a, MemorySegment x, long at) {
    a = offHeap(a);
    x = offHeap(x);
    DoubleVector sum = DoubleVector.zero(SPECIES);
    for (long i = 0; i < vectorBytes; i += STRIDE) {
      DoubleVector xi = EXACT.cast(fromMemorySegment(SPECIES, x, at + i, ORDER));
      sum = EXACT.cast(fromMemorySegment(SPECIES, a, i, ORDER)).fma(xi, sum);
    }
    sum.intoArray(rowSums, 0);
    return LanesF64.sum(rowSums, 0);
  }

  @Override
  public void addScaled(MemorySegment a, double scale, MemorySegment g) {
    a = offHeap(a);
    g = offHeap(g);
    DoubleVector factor = broadcast(SPECIES, scale);
    for (long i = 0; i < vectorBytes; i += STRIDE) {
      DoubleVector ai = EXACT.cast(fromMemorySegment(SPECIES, a, i, ORDER));
      EXACT
          .cast(fromMemorySegment(SPECIES, g, i, ORDER))
          .fma(factor, ai)
          .intoMemorySegment(a, i, ORDER);
    }
  }
}
