package io.gaintrack.internal.lowrank;

import io.gaintrack.internal.checkpoint.CheckpointReader;
import io.gaintrack.internal.checkpoint.CheckpointWriter;
import io.gaintrack.internal.matrix.Vectors;
import io.gaintrack.internal.runtime.Workspace;
import java.io.IOException;

/**
 * The filter's covariance, P = UᵀSU + p(I − UᵀU), for an orthonormal basis U that is kept
 * elsewhere. S has a coordinate for each row of U, then one for the direction that the row in hand
 * adds to U, then one for the level.
 */
final class SubspaceCovariance {
  private final LowRankFilter.Assumptions assumed;
  private final int added;
  private final int level;
  private final int size;
  private final RowMatrix s;
  private final RowMatrix operands;
  private final double[] work;

  /** p: the variance in any direction outside the basis. */
  private double outside;

  SubspaceCovariance(Workspace space, int rank, LowRankFilter.Assumptions assumed) {
    this.assumed = assumed;
    added = rank;
    level = rank + 1;
    size = rank + 2;
    s = new RowMatrix(space, size, size);
    operands = new RowMatrix(space, 1, size);
    work = new double[RowMatrix.whole(size)];
  }

  void reset(double levelVariance) {
    s.clear();
    outside = assumed.prior();
    s.set(level, level, levelVariance);
    s.set(added, added, outside);
  }

  /** out = Sb. */
  void times(double[] b, double[] out) {
    operands.row(0).fill((byte) 0);
    s.combine(0, size, b, operands.row(0), 0, size);
    operands.read(0, out, size);
  }

  /** S −= ggᵀ/D. */
  void downdate(double[] g, double d) {
    double root = 1 / Math.sqrt(d);
    for (int i = 0; i < size; i++) {
      work[i] = g[i] * root;
    }
    operands.write(0, work, size);
    for (int i = 0; i < size; i++) {
      work[i] = -work[i];
    }
    s.addOuter(0, size, work, operands.row(0), 0, size);
  }

  /**
   * Changes coordinates so that the level takes in this share of the slopes' part of the row b,
   * which has just been learned with the gain g/D.
   */
  void recentre(double share, double[] b, double[] g, double d) {
    // With m = share·(b without the level), Sm follows from Sb = g/D.
    for (int i = 0; i < size; i++) {
      work[i] = share * (g[i] / d - s.get(level, i));
    }
    double corner = 2 * work[level] + share * (Vectors.dot(work, b) - work[level]);
    for (int i = 0; i < level; i++) {
      s.add(level, i, work[i]);
      s.set(i, level, s.get(level, i));
    }
    s.add(level, level, corner);
  }

  /** S ← (I − hhᵀ)S(I − hhᵀ), where h·h = 2. */
  void reflect(double[] h) {
    times(h, work);
    double half = Vectors.dot(work, h) / 2;
    for (int i = 0; i < size; i++) {
      work[i] = half * h[i] - work[i];
    }
    operands.write(0, work, size);
    s.addOuter(0, size, h, operands.row(0), 0, size);
    operands.write(0, h, size);
    s.addOuter(0, size, work, operands.row(0), 0, size);
  }

  /** Pools the variance of the added direction with that of all the others outside the basis. */
  void pool(int directionsOutside) {
    outside += (s.get(added, added) - outside) / directionsOutside;
  }

  /** P += Q, and makes the added coordinate ready for the next row. */
  void drift(int directions) {
    outside += assumed.drift();
    for (int i = 0; i < directions; i++) {
      s.add(i, i, assumed.drift());
    }
    s.add(level, level, assumed.levelDrift());
    for (int i = 0; i < size; i++) {
      s.set(added, i, 0);
      s.set(i, added, 0);
    }
    s.set(added, added, outside);
  }

  double outside() {
    return outside;
  }

  void save(CheckpointWriter out) throws IOException {
    s.save(out, size);
  }

  void load(CheckpointReader in) throws IOException {
    s.load(in, size);
    outside = s.get(added, added);
  }
}
