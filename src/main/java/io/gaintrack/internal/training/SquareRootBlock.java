package io.gaintrack.internal.training;

import io.gaintrack.internal.checkpoint.CheckpointReader;
import io.gaintrack.internal.checkpoint.CheckpointWriter;
import io.gaintrack.internal.matrix.RowKernels;
import io.gaintrack.internal.runtime.RealF64;
import io.gaintrack.internal.runtime.Workspace;
import java.io.IOException;
import java.lang.foreign.MemorySegment;

/** A group's P as SSᵀ, updated as Potter does, so that no rounding can make it indefinite. */
final class SquareRootBlock implements CovarianceBlock {
  private final Workspace space;
  private final int first;
  private final RowKernels kernels;
  private final long rowBytes;
  private final MemorySegment s;

  /** Sᵀh for the last product. */
  private final MemorySegment f;

  SquareRootBlock(Workspace space, int first, double variance) {
    this.space = space;
    this.first = first;
    kernels = RowKernels.create(space);
    f = space.vector();
    rowBytes = f.byteSize();
    s = space.allocate((long) space.n() * space.padded());
    for (int i = 0; i < space.n(); i++) {
      RealF64.set(row(i), i, Math.sqrt(variance));
    }
  }

  @Override
  public void multiply(double[] h, double[] out) {
    f.fill((byte) 0);
    for (int i = 0; i < space.n(); i++) {
      kernels.addScaled(f, 0, h[first + i], s, i * rowBytes, rowBytes);
    }
    for (int i = 0; i < space.n(); i++) {
      out[first + i] = kernels.dot(s, i * rowBytes, f, rowBytes);
    }
  }

  @Override
  public void downdate(double[] g, double d) {
    // S −= kfᵀ/(1 + √(1 − f·f/d)), with k = g/d. For one group, 1 − f·f/d is a/η.
    double rest = Math.max(1 - kernels.dot(f, 0, f, rowBytes) / d, 0x1p-52);
    double scale = -1 / (d * (1 + Math.sqrt(rest)));
    for (int i = 0; i < space.n(); i++) {
      kernels.addScaled(s, i * rowBytes, scale * g[first + i], f, 0, rowBytes);
    }
  }

  @Override
  public void addDiagonal(double q) {
    throw new UnsupportedOperationException("a square root takes no process noise");
  }

  @Override
  public void save(CheckpointWriter out) throws IOException {
    for (int i = 0; i < space.n(); i++) {
      space.save(row(i), out);
    }
  }

  @Override
  public void load(CheckpointReader in) throws IOException {
    for (int i = 0; i < space.n(); i++) {
      space.load(row(i), in);
    }
  }

  private MemorySegment row(int i) {
    return s.asSlice(i * rowBytes, rowBytes);
  }
}
