package io.gaintrack.internal.training;

import io.gaintrack.internal.checkpoint.CheckpointReader;
import io.gaintrack.internal.checkpoint.CheckpointWriter;
import java.io.IOException;

/** One block of a {@link GroupedCovariance}. It touches only its own part of each vector. */
sealed interface CovarianceBlock permits PackedBlock, SquareRootBlock, DiagonalBlock {
  void multiply(double[] h, double[] out);

  void downdate(double[] g, double d);

  void addDiagonal(double q);

  void save(CheckpointWriter out) throws IOException;

  void load(CheckpointReader in) throws IOException;
}
