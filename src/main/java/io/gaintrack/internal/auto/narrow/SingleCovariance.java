package io.gaintrack.internal.auto.narrow;

import io.gaintrack.internal.checkpoint.CheckpointReader;
import io.gaintrack.internal.checkpoint.CheckpointWriter;
import io.gaintrack.internal.matrix.Covariance;
import io.gaintrack.internal.runtime.RealF64;
import io.gaintrack.internal.runtime.Workspace;
import java.io.IOException;
import java.lang.foreign.MemorySegment;

/** A bank of one filter that never forgets. With no lanes to fill, vectors run along its rows. */
final class SingleCovariance implements Covariances {
  private final Workspace space;
  private final Covariance p;
  private final MemorySegment staged;

  SingleCovariance(Workspace space) {
    this.space = space;
    p = Covariance.forBlocks(space);
    staged = space.vector();
  }

  @Override
  public double get(int i, int j, int lane) {
    return p.get(i, j);
  }

  @Override
  public void set(int i, int j, int lane, double value) {
    p.set(Math.max(i, j), Math.min(i, j), value);
  }

  @Override
  public int horizon() {
    return p.horizon();
  }

  @Override
  public void foresee(int ahead, MemorySegment x, long at) {
    p.foresee(ahead, x, at);
  }

  @Override
  public void multiply(double[] z, MemorySegment g) {
    space.copy(z, staged);
    p.multiply(staged, 0, g);
  }

  @Override
  public void downdate(MemorySegment g, double[] a) {
    if (a[0] > 0) {
      p.downdate(g, 1 / a[0]);
    }
  }

  @Override
  public void downdateAndForget(MemorySegment g, double[] a) {
    downdate(g, a);
  }

  @Override
  public void addDiagonal(MemorySegment q, double[] scale) {
    for (int i = 0; i < scale.length; i++) {
      RealF64.set(staged, i, RealF64.get(q, i) * scale[i]);
    }
    p.addDiagonal(staged);
  }

  @Override
  public void clear() {
    p.reset(0);
  }

  @Override
  public void save(CheckpointWriter out) throws IOException {
    p.save(out);
  }

  @Override
  public void load(CheckpointReader in) throws IOException {
    p.load(in);
  }
}
