package io.gaintrack.internal.auto.narrow;

import io.gaintrack.internal.checkpoint.CheckpointReader;
import io.gaintrack.internal.checkpoint.CheckpointWriter;
import java.io.IOException;
import java.lang.foreign.MemorySegment;

/** The matrix P of each filter in a bank. Vectors are blocks, as {@link Lanes} lays them out. */
sealed interface Covariances permits StackedCovariances, SingleCovariance {
  double get(int i, int j, int lane);

  void set(int i, int j, int lane, double value);

  /** As for an engine, whose rows a lone filter takes as they are. */
  default int horizon() {
    return 0;
  }

  default void foresee(int ahead, MemorySegment x, long at) {}

  /** g = Pz. */
  void multiply(double[] z, MemorySegment g);

  /** P −= a·ggᵀ. */
  void downdate(MemorySegment g, double[] a);

  /** Ends a row: P = (P − a·ggᵀ) / (1 − forgetting). */
  void downdateAndForget(MemorySegment g, double[] a);

  /** Pᵢᵢ += qᵢ·scaleᵢ. */
  void addDiagonal(MemorySegment q, double[] scale);

  /** Clears what the engine's {@link State} does not hold. The same goes for the next two. */
  default void clear() {}

  default void save(CheckpointWriter out) throws IOException {}

  default void load(CheckpointReader in) throws IOException {}
}
