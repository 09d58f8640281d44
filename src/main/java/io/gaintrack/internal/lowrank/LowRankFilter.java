package io.gaintrack.internal.lowrank;

import io.gaintrack.internal.checkpoint.CheckpointReader;
import io.gaintrack.internal.checkpoint.CheckpointWriter;
import io.gaintrack.internal.matrix.Vectors;
import io.gaintrack.internal.runtime.Workspace;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;

/**
 * A Kalman filter for y = level + θ·z + noise of variance 1, whose covariance is full within an
 * orthonormal basis U of a few directions, and a multiple of I outside it.
 *
 * <p>A step is exact in U and the one direction that z adds to it. If U is full, a reflection then
 * turns out the direction of which least is known, and its variance is pooled with the rest. So
 * every row costs the same O(rank·n), and nothing is approximated until the rows span more than the
 * rank.
 */
public final class LowRankFilter {
  /**
   * What it assumes. Each variance is relative to that of the noise.
   *
   * @param prior the variance of each weight before any data
   * @param drift the variance that each weight gains on each row
   * @param levelDrift the same for the level
   */
  public record Assumptions(double prior, double drift, double levelDrift) {}

  /** A row whose part outside the basis has under this share of its square lies within it. */
  private static final double ROUNDING = 1e-24;

  /** Steps of the power method that seek the least known direction. More gain nothing. */
  private static final int POWER_STEPS = 2;

  /** Columns in a chunk: a pass reads its part of U twice, so that must stay in the cache. */
  private static final int CHUNK = 2048;

  // The rows of `weights`
  private static final int THETA = 0;
  private static final int SCRATCH = 1;

  private final int n;
  private final int rank;

  /** U; then ρ, the part of z outside it. */
  private final RowMatrix basis;

  private final RowMatrix weights;

  private final SubspaceCovariance covariance;
  private double level;
  private int directions;
  private boolean levelled;

  // Of the row in hand
  private final MemorySegment z;
  private final double[] coordinates;
  private final double[] negated;
  private final double[] leftover;
  private final double[] gain;
  private final double[] reflector;
  private final double[] ofTheta;
  private final double[] ofBasis;
  private final double[] slopesPart = new double[1];
  private double lastVariance;
  private double outsideNorm;

  private final ColumnChunks predicting;
  private final ColumnChunks projecting;
  private final ColumnChunks orthogonalising;
  private final ColumnChunks stepping;

  /**
   * Allocates the state.
   *
   * @param z where the caller puts each row: n numbers, then zeros to the end of a vector
   */
  public LowRankFilter(Workspace space, int n, int maxRank, Assumptions assumed, MemorySegment z) {
    this.n = n;
    this.z = z;
    rank = Math.min(maxRank, n);
    basis = new RowMatrix(space, rank + 1, n);
    weights = new RowMatrix(space, 2, n);
    covariance = new SubspaceCovariance(space, rank, assumed);
    int size = RowMatrix.whole(rank + 2);
    coordinates = new double[size];
    negated = new double[size];
    leftover = new double[size];
    gain = new double[size];
    reflector = new double[size];
    ofTheta = new double[size];
    ofBasis = new double[size];
    predicting = new ColumnChunks(space, n, CHUNK, RowMatrix.whole(1), this::predict);
    projecting = new ColumnChunks(space, n, CHUNK, size, this::project);
    orthogonalising = new ColumnChunks(space, n, CHUNK, size, this::orthogonalise).backwards();
    stepping = new ColumnChunks(space, n, CHUNK, 0, this::step);
  }

  /** About how many numbers it holds. */
  public static double size(double n, double maxRank) {
    double rank = Math.min(maxRank, n);
    return (rank + 9) * n + (rank + 8) * (rank + 8);
  }

  /**
   * Starts afresh, with all weights 0.
   *
   * @param withLevel whether there is a level, which is then known to be 0 to within the noise
   */
  public void reset(boolean withLevel) {
    levelled = withLevel;
    directions = 0;
    basis.clear();
    weights.clear();
    level = 0;
    covariance.reset(withLevel ? 1 : 0);
  }

  /** θ, which the caller may change. */
  public MemorySegment weights() {
    return weights.row(THETA);
  }

  public double level() {
    return level;
  }

  /** The prediction at z. */
  public double predict() {
    predicting.sum(slopesPart, 0, 1);
    return slopesPart[0] + level;
  }

  private void predict(int worker, int from, int to, double[] sums) {
    weights.times(worker, 1, z, from, to, sums);
  }

  /**
   * Learns from z. Returns false if a number overflowed.
   *
   * @param prediction what {@link #predict()} gave for it
   * @param recentring the share of z by which the caller moves its origin of z after this row
   */
  public boolean learn(double y, double prediction, double recentring) {
    // g = Sb, D = 1 + b·g, θ += Uᵀg·δ/D, S −= ggᵀ/D
    double d = varianceAtRow();
    double step = (y - prediction) / d;
    express(gain, step, ofTheta);
    covariance.downdate(gain, d);
    if (levelled) {
      double slopes = prediction - level + (d - 1 - gain[rank + 1]) * step;
      level += gain[rank + 1] * step + recentring * slopes;
      covariance.recentre(recentring, coordinates, gain, d);
    }
    lastVariance = d;
    Arrays.fill(reflector, 0);
    if (outsideNorm > 0) {
      turn();
    }
    express(reflector, -1, ofBasis);
    stepping.run();
    covariance.drift(directions);
    return d > 0 && Double.isFinite(d + step);
  }

  /** 1 + zᵀPz on the row just learned. */
  double lastVariance() {
    return lastVariance;
  }

  /** 1 + zᵀPz. */
  double varianceAtRow() {
    resolve();
    covariance.times(coordinates, gain);
    return 1 + Vectors.dot(gain, coordinates);
  }

  /** Finds z's coordinates b. Gram–Schmidt runs twice, or U would not stay orthonormal. */
  private void resolve() {
    projecting.sum(coordinates, 0, rank);
    for (int i = 0; i < rank; i++) {
      negated[i] = -coordinates[i];
    }
    orthogonalising.sum(leftover, 0, rank + 1);
    double outside = leftover[rank];
    double inside = 0;
    for (int i = 0; i < rank; i++) {
      coordinates[i] += leftover[i];
      outside -= leftover[i] * leftover[i];
      inside += coordinates[i] * coordinates[i];
    }
    outsideNorm = directions == n || outside <= ROUNDING * inside ? 0 : Math.sqrt(outside);
    coordinates[rank] = outsideNorm;
    coordinates[rank + 1] = levelled ? 1 : 0;
  }

  private void project(int worker, int from, int to, double[] sums) {
    basis.times(worker, rank, z, from, to, sums);
  }

  private void orthogonalise(int worker, int from, int to, double[] sums) {
    // ρ may be the last row of a block, so it is built elsewhere.
    MemorySegment rho = weights.row(SCRATCH);
    weights.copy(z, SCRATCH, from, to);
    basis.combine(worker, rank, negated, rho, from, to);
    basis.copy(rho, rank, from, to);
    basis.times(worker, rank + 1, rho, from, to, sums);
  }

  /** Writes scale·v, given in coordinates, as a combination of the rows of U and ρ. */
  private void express(double[] v, double scale, double[] out) {
    double ofRho = outsideNorm > 0 ? scale * v[rank] / outsideNorm : 0;
    for (int i = 0; i < rank; i++) {
      out[i] = scale * v[i] - ofRho * leftover[i];
    }
    out[rank] = ofRho;
  }

  /** Swaps the added direction for a vacant one, or failing that for the least known. */
  private void turn() {
    boolean full = directions == rank;
    reflector[full ? rank : directions++] = 1;
    for (int step = 0; full && step < POWER_STEPS; step++) {
      covariance.times(reflector, gain);
      gain[rank + 1] = 0;
      double norm = Math.sqrt(Vectors.dot(gain, gain));
      for (int i = 0; norm > 0 && i <= rank; i++) {
        reflector[i] = gain[i] / norm;
      }
    }
    // Householder's h, for which I − hhᵀ takes that unit vector to the added coordinate
    reflector[rank] += Math.copySign(1, reflector[rank]);
    double scale = Math.sqrt(2 / Vectors.dot(reflector, reflector));
    for (int i = 0; i <= rank; i++) {
      reflector[i] *= scale;
    }
    covariance.reflect(reflector);
    if (full) {
      covariance.pool(n - rank);
    }
  }

  /** θ += Uᵀg·δ/D, and U −= hhᵀU. */
  private void step(int worker, int from, int to, double[] unused) {
    weights.clear(SCRATCH, from, to);
    basis.combine(worker, rank + 1, ofTheta, weights.row(THETA), from, to);
    basis.combine(worker, rank + 1, ofBasis, weights.row(SCRATCH), from, to);
    basis.addOuter(worker, rank, reflector, weights.row(SCRATCH), from, to);
  }

  /** The diagonal of P, in O(rank²·n). */
  double[] diagonal() {
    double[] diagonal = new double[n];
    double[] column = new double[gain.length];
    for (int j = 0; j < n; j++) {
      for (int i = 0; i < rank; i++) {
        column[i] = basis.get(i, j);
      }
      covariance.times(column, gain);
      double outside = directions == n ? 0 : Math.max(0, 1 - Vectors.dot(column, column));
      diagonal[j] = Vectors.dot(gain, column) + covariance.outside() * outside;
    }
    return diagonal;
  }

  public void save(CheckpointWriter out) throws IOException {
    out.writeBoolean(levelled);
    out.writeInt(directions);
    basis.save(out, directions);
    weights.save(out, 1);
    out.writeDouble(level);
    covariance.save(out);
  }

  /** Reads what {@link #save} wrote, after a {@link #reset}. */
  public void load(CheckpointReader in) throws IOException {
    levelled = in.readBoolean();
    directions = in.readCount(rank);
    basis.load(in, directions);
    weights.load(in, 1);
    level = in.readFinite();
    covariance.load(in);
  }
}
