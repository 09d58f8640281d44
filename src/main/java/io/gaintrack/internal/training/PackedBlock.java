package io.gaintrack.internal.training;

import io.gaintrack.internal.checkpoint.CheckpointReader;
import io.gaintrack.internal.checkpoint.CheckpointWriter;
import io.gaintrack.internal.matrix.Covariance;
import io.gaintrack.internal.runtime.RealF64;
import io.gaintrack.internal.runtime.Workspace;
import java.io.IOException;
import java.lang.foreign.MemorySegment;

/** A group's P in the packed triangle that the Kalman filter uses. */
final class PackedBlock implements CovarianceBlock {
  private final int first;
  private final int size;
  private final Covariance p;
  private final MemorySegment staged;
  private final MemorySegment product;

  PackedBlock(Workspace space, int first, double variance) {
    this.first = first;
    size = space.n();
    p = Covariance.create(space);
    p.reset(variance);
    staged = space.vector();
    product = space.vector();
  }

  @Override
  public void multiply(double[] h, double[] out) {
    MemorySegment.copy(h, first, staged, RealF64.LAYOUT, 0, size);
    p.multiply(staged, 0, product);
    MemorySegment.copy(product, RealF64.LAYOUT, 0, out, first, size);
  }

  @Override
  public void downdate(double[] g, double d) {
    MemorySegment.copy(g, first, staged, RealF64.LAYOUT, 0, size);
    p.downdate(staged, d);
  }

  @Override
  public void addDiagonal(double q) {
    p.addDiagonal(q);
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
