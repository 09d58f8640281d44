package io.gaintrack.internal.matrix;

import static io.gaintrack.internal.runtime.RealF64.BYTES;
import static io.gaintrack.internal.runtime.RealF64.TINY;

import io.gaintrack.internal.checkpoint.CheckpointReader;
import io.gaintrack.internal.checkpoint.CheckpointWriter;
import io.gaintrack.internal.runtime.RealF64;
import io.gaintrack.internal.runtime.Workspace;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.util.List;

/**
 * A linear least-squares problem, reduced to the minimum of ‖√D(Uθ − z)‖² with U unit upper
 * triangular. The information matrix P⁻¹ = Σxxᵀ is UᵀDU, which no rounding can make indefinite.
 *
 * <p>Rows enter by Givens rotations without square roots (Gentleman's), so the accuracy is that of
 * QR. A pivot dᵢ of zero is a direction that no row has shown yet: no prior is needed, and the
 * weight keeps its starting value. Changing a pivot changes confidence, and never the solution.
 */
public final class InformationFactor {
  /** What is left of a column after elimination counts as rounding below this share of it. */
  private static final double ROUNDING = 0x1p-44;

  /** A pivot under this share of its column's sum of squares could be moved by rounding alone. */
  private static final double WEAK = 0x1p-52;

  private final int n;
  private final RowKernels kernels;
  private final long vectorMask;
  private final long end;

  /** The rows of [U z]. Each starts at the vector that holds its 1, with zeros before the 1. */
  private final MemorySegment rows;

  /** Where column 0 of each row would be, in bytes. */
  private final long[] origins;

  private final MemorySegment pivots;
  private final MemorySegment columnSquares;

  /** The row [x y] during its elimination. */
  private final MemorySegment work;

  /** Work space for the terms cⱼ·column j of a dependent column. */
  private final int[] termColumns;

  private final double[] termWeights;

  /** An empty problem in {@code space.n()} weights, which start at zero. */
  public InformationFactor(Workspace space) {
    n = space.n();
    kernels = RowKernels.create(space);
    vectorMask = -space.lanes() * BYTES;
    work = space.resized(n + 1).vector();
    end = work.byteSize();
    origins = new long[n];
    long bytes = 0;
    for (int i = 0; i < n; i++) {
      origins[i] = bytes - from(i);
      bytes += end - from(i);
    }
    rows = space.allocate(bytes / BYTES);
    pivots = space.vector();
    columnSquares = space.vector();
    termColumns = new int[n];
    termWeights = new double[n];
    reset(0);
  }

  /** Forgets all rows: θ = 0, with P⁻¹ = information·I. */
  public void reset(double information) {
    rows.fill((byte) 0);
    columnSquares.fill((byte) 0);
    for (int i = 0; i < n; i++) {
      set(i, i, 1);
      setPivot(i, information);
    }
  }

  /** Entry (i, j) of U for j ≥ i, and zᵢ for j = n. */
  public double get(int i, int j) {
    return RealF64.get(rows, origins[i], j);
  }

  private void set(int i, int j, double value) {
    RealF64.set(rows, origins[i] / BYTES + j, value);
  }

  /** dᵢ: the sum of squares of the part of column i that the earlier columns do not explain. */
  public double pivot(int i) {
    return RealF64.get(pivots, i);
  }

  public void setPivot(int i, double value) {
    RealF64.set(pivots, i, value);
  }

  /** The Euclidean length of column i over the rows included. */
  public double columnNorm(int i) {
    return Math.sqrt(RealF64.get(columnSquares, i));
  }

  /** Multiplies the weight that earlier rows have in pivot i by γ, but stops at {@code floor}. */
  public void discount(int i, double gamma, double floor) {
    double discounted = gamma * pivot(i);
    setPivot(i, discounted > floor ? discounted : floor);
    RealF64.set(columnSquares, i, gamma * RealF64.get(columnSquares, i));
  }

  /** Like {@link #include(MemorySegment, long, double)}, for a row on the heap with a weight. */
  public double include(double[] x, double y, double weight) {
    MemorySegment.copy(x, 0, work, RealF64.LAYOUT, 0, n);
    return rotateIn(y, weight);
  }

  /**
   * Adds the observation y ≈ θ·x.
   *
   * @return 1/(1 + xᵀPx), the share of the squared prediction error that the least sum of squares
   *     gains. It is 0 for a row that shows a new direction, since that row is fitted exactly.
   */
  public double include(MemorySegment x, long at, double y) {
    MemorySegment.copy(x, at, work, 0, n * BYTES);
    return rotateIn(y, 1);
  }

  private double rotateIn(double y, double rowWeight) {
    RealF64.set(work, n, y);
    for (int i = 0; i < n; i++) {
      double xi = RealF64.get(work, i);
      RealF64.set(columnSquares, i, RealF64.get(columnSquares, i) + rowWeight * xi * xi);
    }
    double weight = rowWeight;
    for (int i = 0; i < n && weight > 0; i++) {
      double xi = RealF64.get(work, i);
      double gained = weight * xi * xi;
      if (isRounding(i, gained)) {
        RealF64.set(work, i, 0);
        continue;
      }
      double before = pivot(i);
      double after = before + gained;
      double c = before / after;
      // The shorter row += s·(x − xᵢ·row) cancels when a row outweighs all those before it.
      kernels.rotate(rows, origins[i], work, from(i), end, c, weight * xi / after, xi);
      set(i, i, 1);
      setPivot(i, after);
      weight *= c;
    }
    return weight;
  }

  /** Whether what a row would add to pivot i is no more than the error of computing it. */
  boolean isRounding(int i, double gained) {
    double squares = RealF64.get(columnSquares, i);
    if (pivot(i) > WEAK * squares) {
      return gained == 0;
    }
    if (gained <= ROUNDING * ROUNDING * squares + TINY) {
      return true;
    }
    return pivot(i) == 0 && cancelsAtLeast(i, Math.sqrt(gained) / ROUNDING);
  }

  /**
   * Whether Σ|cⱼ|·‖column j‖ reaches the norm, for column i ≈ Σcⱼ·column j: a difference of large
   * columns has their error. The back substitution passes over empty rows and stops as soon as it
   * knows, or many dependent columns would make a step O(n³).
   */
  private boolean cancelsAtLeast(int i, double norm) {
    double sum = 0;
    int terms = 0;
    for (int j = i - 1; j >= 0 && sum < norm; j--) {
      if (pivot(j) > 0) {
        double c = get(j, i);
        for (int k = 0; k < terms; k++) {
          c -= get(j, termColumns[k]) * termWeights[k];
        }
        termColumns[terms] = j;
        termWeights[terms++] = c;
        sum += Math.abs(c) * columnNorm(j);
      }
    }
    return sum >= norm;
  }

  /** θ = U⁻¹z, by back substitution. */
  public double[] solve() {
    double[] theta = new double[n];
    for (int i = n - 1; i >= 0; i--) {
      double sum = get(i, n);
      for (int j = i + 1; j < n; j++) {
        sum -= get(i, j) * theta[j];
      }
      theta[i] = sum;
    }
    return theta;
  }

  /** Makes {@code theta} the solution, and keeps the information: z = Uθ. */
  public void moveTo(double[] theta) {
    for (int i = 0; i < n; i++) {
      double sum = 0;
      for (int j = i; j < n; j++) {
        sum += get(i, j) * theta[j];
      }
      set(i, n, sum);
    }
  }

  /** x += scale·(row i of [U z]), for a native vector of n + 1 values. */
  void addRow(int i, double scale, MemorySegment x) {
    kernels.addScaled(x, from(i), scale, rows, origins[i] + from(i), end - from(i));
  }

  /** Zeroes what has decayed almost to subnormal numbers. */
  public void flushTiny() {
    for (MemorySegment segment : List.of(rows, columnSquares)) {
      for (long k = 0; k < segment.byteSize() / BYTES; k++) {
        if (Math.abs(RealF64.get(segment, k)) < TINY) {
          RealF64.set(segment, k, 0);
        }
      }
    }
  }

  /** Writes for each i: dᵢ, the column's sum of squares, U to the right of the diagonal, and zᵢ. */
  public void save(CheckpointWriter out) throws IOException {
    for (int i = 0; i < n; i++) {
      out.writeDouble(pivot(i));
      out.writeDouble(RealF64.get(columnSquares, i));
      for (int j = i + 1; j <= n; j++) {
        out.writeDouble(get(i, j));
      }
    }
  }

  public void load(CheckpointReader in) throws IOException {
    for (int i = 0; i < n; i++) {
      setPivot(i, in.readNonNegative());
      RealF64.set(columnSquares, i, in.readNonNegative());
      for (int j = i + 1; j <= n; j++) {
        set(i, j, in.readFinite());
      }
    }
  }

  /** The byte offset of the vector that holds element i. */
  private long from(int i) {
    return (i * BYTES) & vectorMask;
  }
}
