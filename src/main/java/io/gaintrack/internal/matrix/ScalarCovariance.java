package io.gaintrack.internal.matrix;

import io.gaintrack.internal.runtime.RealF64;
import io.gaintrack.internal.runtime.Workspace;
import java.lang.foreign.MemorySegment;

/** The lower triangle, row by row, with plain loops. */
final class ScalarCovariance extends Covariance {
  private final int n;

  ScalarCovariance(Workspace space) {
    super(space, space.n() * (space.n() + 1L) / 2);
    n = space.n();
  }

  @Override
  public double multiply(MemorySegment x, long at, MemorySegment out) {
    for (int i = 0; i < n; i++) {
      long row = index(i, 0);
      double xi = RealF64.get(x, at, i);
      double sum = RealF64.get(entries, row + i) * xi;
      // Each entry below the diagonal also stands for its mirror image.
      for (int j = 0; j < i; j++) {
        double pij = RealF64.get(entries, row + j);
        sum += pij * RealF64.get(x, at, j);
        RealF64.set(out, j, RealF64.get(out, j) + pij * xi);
      }
      RealF64.set(out, i, sum);
    }
    return dot(out, x, at);
  }

  @Override
  public void downdate(MemorySegment g, double d) {
    for (int i = 0; i < n; i++) {
      long row = index(i, 0);
      double ki = RealF64.get(g, i) / d;
      for (int j = 0; j <= i; j++) {
        RealF64.set(entries, row + j, RealF64.get(entries, row + j) - ki * RealF64.get(g, j));
      }
    }
  }

  @Override
  void settle() {}

  @Override
  long index(int i, int j) {
    return i * (i + 1L) / 2 + j;
  }

  @Override
  public void set(int i, int j, double value) {
    RealF64.set(entries, index(i, j), value);
  }
}
