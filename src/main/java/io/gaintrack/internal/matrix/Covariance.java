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
 * <p>A {@link #downdate} may wait for the next {@link #multiply}, so that a step reads the matrix
 * once. The {@code add} methods leave it waiting; all others see its effect.
 */
public abstract sealed class Covariance permits ScalarCovariance, SimdCovariance {
  final Workspace space;
  final MemorySegment entries;
  final RowKernels kernels;
  final long vectorBytes;

  Covariance(Workspace space, long elements) {
    this.space = space;
    this.entries = space.allocate(elements);
    kernels = RowKernels.create(space);
    vectorBytes = space.padded() * RealF64.BYTES;
  }

  /** The n × n zero matrix. */
  public static Covariance create(Workspace space) {
    return space.simd() ? new SimdCovariance(space) : new ScalarCovariance(space);
  }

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

  public final double get(int i, int j) {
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
  public final void reset(double scale) {
    settle();
    entries.fill((byte) 0);
    addDiagonal(scale);
  }

  /** P += qI. */
  public final void addDiagonal(double q) {
    for (int i = 0; i < space.n(); i++) {
      addAt(diagonalIndex(i), q);
    }
  }

  /** P += diag(q). */
  public final void addDiagonal(MemorySegment q) {
    for (int i = 0; i < space.n(); i++) {
      addAt(diagonalIndex(i), RealF64.get(q, i));
    }
  }

  /** P += Q, for a matrix from the same workspace. */
  public final void add(Covariance q) {
    q.settle();
    for (long k = 0, end = entries.byteSize() / Double.BYTES; k < end; k++) {
      addAt(k, RealF64.get(q.entries, k));
    }
  }

  private void addAt(long index, double value) {
    RealF64.set(entries, index, RealF64.get(entries, index) + value);
  }

  /** Writes the lower triangle, row by row. */
  public final void save(CheckpointWriter out) throws IOException {
    for (int i = 0; i < space.n(); i++) {
      for (int j = 0; j <= i; j++) {
        out.writeDouble(get(i, j));
      }
    }
  }

  public final void load(CheckpointReader in) throws IOException {
    for (int i = 0; i < space.n(); i++) {
      for (int j = 0; j <= i; j++) {
        set(i, j, in.readFinite());
      }
    }
  }
}
