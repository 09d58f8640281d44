package io.gaintrack.internal.matrix;

import io.gaintrack.internal.checkpoint.CheckpointReader;
import io.gaintrack.internal.checkpoint.CheckpointWriter;
import io.gaintrack.internal.runtime.RealF64;
import io.gaintrack.internal.runtime.Workspace;
import java.io.IOException;
import java.lang.foreign.MemorySegment;

/**
 * A symmetric float64 matrix P, stored as a triangle, with the two operations of a Kalman step.
 * Vectors are native, and padded with zeros as the {@link Workspace} makes them.
 *
 * <p>A {@link #downdate} may wait, so that the matrix is read less often. Every method sees its
 * effect.
 */
public abstract sealed class Covariance
    permits ScalarCovariance, SimdCovariance, BlockedCovariance {
  /** From this size on, a checkpoint lists the changes that are held back. Part of the format. */
  private static final int LISTS_HELD_FROM = 128;

  /**
   * Below this size P stays in the second-level cache, and one fused pass a row is about as fast as
   * blocks.
   */
  private static final int BLOCKS_FROM = 512;

  private static final int MOST_HELD = 1024;

  final Workspace space;
  final MemorySegment entries;
  final RowKernels kernels;
  final long vectorBytes;
  private final MemorySegment loaded;

  Covariance(Workspace space, long elements) {
    this.space = space;
    this.entries = space.allocate(elements);
    loaded = space.n() < LISTS_HELD_FROM ? MemorySegment.NULL : space.vector();
    kernels = RowKernels.create(space);
    vectorBytes = space.padded() * RealF64.BYTES;
  }

  /** The n × n zero matrix. */
  public static Covariance create(Workspace space) {
    return space.simd() ? new SimdCovariance(space) : new ScalarCovariance(space);
  }

  /** The same, for a caller who can often {@link #foresee} its rows. One by one it is slower. */
  public static Covariance forBlocks(Workspace space) {
    return space.n() >= BLOCKS_FROM && (space.lanes() == 4 || space.lanes() == 8)
        ? new BlockedCovariance(space, Panels.of(space.n()))
        : create(space);
  }

  /** How many coming rows it could multiply at once; 0 if it takes them one by one. */
  public int horizon() {
    return 0;
  }

  /**
   * Tells of the row that will be multiplied after so many more downdates. Rows are told in order,
   * from 0 and within the {@link #horizon}. It is a hint: a wrong one costs only time.
   */
  public void foresee(int ahead, MemorySegment x, long at) {}

  /** Sets {@code out} to Px, and returns xᵀPx. The row starts {@code at} bytes into {@code x}. */
  public abstract double multiply(MemorySegment x, long at, MemorySegment out);

  /** P −= ggᵀ/d, for d &gt; 0. The caller may reuse g at once. */
  public abstract void downdate(MemorySegment g, double d);

  /** a·x, for a vector a and a row x. */
  public final double dot(MemorySegment a, MemorySegment x, long at) {
    return kernels.dot(x, at, a, vectorBytes);
  }

  /** a += scale·g. */
  public final void addScaled(MemorySegment a, double scale, MemorySegment g) {
    kernels.addScaled(a, 0, scale, g, 0, vectorBytes);
  }

  /** Applies a waiting downdate. */
  abstract void settle();

  /** Where entry (i, j) is stored, for j ≤ i. */
  abstract long index(int i, int j);

  long diagonalIndex(int i) {
    return index(i, i);
  }

  /** Sets entries (i, j) and (j, i), for j ≤ i. */
  public abstract void set(int i, int j, double value);

  public double get(int i, int j) {
    settle();
    return RealF64.get(entries, index(Math.max(i, j), Math.min(i, j)));
  }

  public final double[] diagonal() {
    double[] diagonal = new double[space.n()];
    for (int i = 0; i < diagonal.length; i++) {
      diagonal[i] = get(i, i);
    }
    return diagonal;
  }

  /** P = scale·I. */
  public void reset(double scale) {
    settle();
    entries.fill((byte) 0);
    addDiagonal(scale);
  }

  /** P += qI. */
  public void addDiagonal(double q) {
    for (int i = 0; i < space.n(); i++) {
      addAt(diagonalIndex(i), q);
    }
  }

  /** P += diag(q). */
  public void addDiagonal(MemorySegment q) {
    for (int i = 0; i < space.n(); i++) {
      addAt(diagonalIndex(i), RealF64.get(q, i));
    }
  }

  /** P += Q, for a matrix from the same workspace. */
  public void add(Covariance q) {
    q.settle();
    for (long k = 0, end = entries.byteSize() / Double.BYTES; k < end; k++) {
      addAt(k, RealF64.get(q.entries, k));
    }
  }

  final void addAt(long index, double value) {
    RealF64.set(entries, index, RealF64.get(entries, index) + value);
  }

  /** Entry (i, j) for j ≤ i, less the changes that are held back. */
  double stored(int i, int j) {
    return get(i, j);
  }

  int heldCount() {
    return 0;
  }

  /** Element i of a vector v, where P −= vvᵀ is held back. */
  double held(int slot, int i) {
    return 0;
  }

  double heldDrift(int i) {
    return 0;
  }

  /** Writes the lower triangle, row by row; then what is held back, so that the bits go on. */
  public final void save(CheckpointWriter out) throws IOException {
    for (int i = 0; i < space.n(); i++) {
      for (int j = 0; j <= i; j++) {
        out.writeDouble(stored(i, j));
      }
    }
    if (space.n() >= LISTS_HELD_FROM) {
      out.writeInt(heldCount());
      for (int slot = 0; slot <= heldCount(); slot++) {
        for (int i = 0; i < space.n(); i++) {
          out.writeDouble(slot < heldCount() ? held(slot, i) : heldDrift(i));
        }
      }
    }
  }

  public final void load(CheckpointReader in) throws IOException {
    for (int i = 0; i < space.n(); i++) {
      for (int j = 0; j <= i; j++) {
        set(i, j, in.readFinite());
      }
    }
    if (space.n() >= LISTS_HELD_FROM && in.version() >= 2) {
      for (int left = in.readCount(MOST_HELD); left > 0; left--) {
        space.load(loaded, in);
        downdate(loaded, 1);
      }
      space.load(loaded, in);
      addDiagonal(loaded);
    }
  }
}
