package io.gaintrack.internal.training;

import io.gaintrack.internal.checkpoint.CheckpointReader;
import io.gaintrack.internal.checkpoint.CheckpointWriter;
import io.gaintrack.internal.runtime.RealF64;
import io.gaintrack.internal.runtime.Workspace;
import java.io.IOException;
import java.lang.foreign.MemorySegment;

/** All the groups at once, where each is a single weight. */
final class DiagonalBlock implements CovarianceBlock {
  private final Workspace space;
  private final MemorySegment p;

  DiagonalBlock(Workspace space, double variance) {
    this.space = space;
    p = space.vector();
    space.fill(p, variance);
  }

  @Override
  public void multiply(double[] h, double[] out) {
    for (int i = 0; i < h.length; i++) {
      out[i] = RealF64.get(p, i) * h[i];
    }
  }

  @Override
  public void downdate(double[] g, double d) {
    double inverse = 1 / d;
    for (int i = 0; i < g.length; i++) {
      // The floor keeps P positive, which is all that a square root would do for one weight.
      double before = RealF64.get(p, i);
      RealF64.set(p, i, Math.max(before - g[i] * g[i] * inverse, 0x1p-52 * before));
    }
  }

  @Override
  public void addDiagonal(double q) {
    for (int i = 0; i < space.n(); i++) {
      RealF64.set(p, i, RealF64.get(p, i) + q);
    }
  }

  @Override
  public void save(CheckpointWriter out) throws IOException {
    space.save(p, out);
  }

  @Override
  public void load(CheckpointReader in) throws IOException {
    space.load(p, in);
  }
}
