package io.gaintrack.internal.training;

import io.gaintrack.internal.checkpoint.CheckpointReader;
import io.gaintrack.internal.checkpoint.CheckpointWriter;
import io.gaintrack.internal.runtime.Workspace;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** A block-diagonal covariance, one block for each group of consecutive weights. */
public final class GroupedCovariance {
  private final List<CovarianceBlock> blocks = new ArrayList<>();

  /**
   * Allocates P = variance·I.
   *
   * @param groups the size of each group
   * @param squareRoot whether each block is held as a factor S, with P = SSᵀ
   */
  public GroupedCovariance(Workspace space, int[] groups, boolean squareRoot, double variance) {
    if (groups.length == space.n()) {
      blocks.add(new DiagonalBlock(space, variance));
      return;
    }
    int first = 0;
    for (int size : groups) {
      Workspace group = space.resized(size);
      blocks.add(
          squareRoot
              ? new SquareRootBlock(group, first, variance)
              : new PackedBlock(group, first, variance));
      first += size;
    }
  }

  /** Sets {@code out} to Ph. */
  public void multiply(double[] h, double[] out) {
    for (CovarianceBlock block : blocks) {
      block.multiply(h, out);
    }
  }

  /** Pᵢ −= gᵢgᵢᵀ/d in each group. For square roots, g must be the last product. */
  public void downdate(double[] g, double d) {
    for (CovarianceBlock block : blocks) {
      block.downdate(g, d);
    }
  }

  /** P += qI. Not for square roots. */
  public void addDiagonal(double q) {
    for (CovarianceBlock block : blocks) {
      block.addDiagonal(q);
    }
  }

  public void save(CheckpointWriter out) throws IOException {
    for (CovarianceBlock block : blocks) {
      block.save(out);
    }
  }

  public void load(CheckpointReader in) throws IOException {
    for (CovarianceBlock block : blocks) {
      block.load(in);
    }
  }
}
