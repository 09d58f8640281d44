package io.gaintrack.internal.matrix;

import static io.gaintrack.internal.runtime.RealF64.BYTES;
import static io.gaintrack.internal.runtime.RealF64.TINY;
import static io.gaintrack.internal.runtime.Segments.offHeap;

import io.gaintrack.internal.checkpoint.CheckpointReader;
import io.gaintrack.internal.checkpoint.CheckpointWriter;
import io.gaintrack.internal.runtime.RealF64;
import io.gaintrack.internal.runtime.Workspace;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;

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

  /** Up to this size, one row of the factor is too short to repay a call of a vector kernel. */
  private static final int SHORT = 40;

  private final int n;

  /**
   * Whether plain loops stand in for the vector kernels, with the same FMAs and so the same bits.
   */
  private final boolean inline;

  private final RowKernels kernels;
  private final long vectorMask;
  private final long end;

  /** The rows of [U z]. Each starts at the vector that holds its 1, with zeros before the 1. */
  private final MemorySegment rows;

  /** Where column 0 of each row would be, in bytes. */
  private final long[] origins;

  private final double[] pivots;
  private final double[] columnSquares;

  /** The row [x y] during its elimination. */
  private final MemorySegment work;

  /** Work space for the terms cⱼ·column j of a dependent column. */
  private final int[] termColumns;

  private final double[] termWeights;

  /** An empty problem in {@code space.n()} weights, which start at zero. */
  public InformationFactor(Workspace space) {
    n = space.n();
    inline = space.simd() && n <= SHORT;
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
    pivots = new double[space.n()];
    columnSquares = new double[space.n()];
    termColumns = new int[n];
    termWeights = new double[n];
    reset(0);
  }

  /** Forgets all rows: θ = 0, with P⁻¹ = information·I. */
  public void reset(double information) {
    rows.fill((byte) 0);
    Arrays.fill(columnSquares, 0);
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
    return pivots[i];
  }

  public void setPivot(int i, double value) {
    pivots[i] = value;
  }

  /** The Euclidean length of column i over the rows included. */
  public double columnNorm(int i) {
    return Math.sqrt(columnSquares[i]);
  }

  /** Multiplies the weight that earlier rows have in pivot i by γ, but stops at {@code floor}. */
  public void discount(int i, double gamma, double floor) {
    double discounted = gamma * pivot(i);
    setPivot(i, discounted > floor ? discounted : floor);
    columnSquares[i] = gamma * columnSquares[i];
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
      columnSquares[i] += rowWeight * xi * xi;
    }
    double weight = rowWeight;
    for (int i = 0; i < n && weight > 0; i++) {
      double xi = RealF64.get(work, i);
      double gained = weight * xi * xi;
      if (isWeak(i, columnSquares[i]) ? isRounding(i, gained) : xi == 0) {
        RealF64.set(work, i, 0);
        continue;
      }
      double before = pivot(i);
      double after = before + gained;
      double c = before / after;
      // The shorter row += s·(x − xᵢ·row) cancels when a row outweighs all those before it.
      rotate(i, c, weight * xi / after, xi);
      setPivot(i, after);
      weight *= c;
    }
    return weight;
  }

  private void rotate(int i, double c, double s, double xi) {
    if (!inline) {
      kernels.rotate(rows, origins[i], work, from(i), end, c, s, xi);
      set(i, i, 1);
      return;
    }
    MemorySegment u = offHeap(rows);
    MemorySegment x = offHeap(work);
    for (long j = (i + 1) * BYTES, at = origins[i], last = n * BYTES; j <= last; j += BYTES) {
      double uj = u.get(RealF64.LAYOUT, at + j);
      double xj = x.get(RealF64.LAYOUT, j);
      u.set(RealF64.LAYOUT, at + j, Math.fma(uj, c, xj * s));
      x.set(RealF64.LAYOUT, j, Math.fma(uj, -xi, xj));
    }
  }

  private boolean isWeak(int i, double squares) {
    return pivot(i) <= WEAK * squares;
  }

  /**
   * Whether pivot i stays well clear of rounding if it shrinks by a factor and its column grows.
   */
  public boolean staysStrong(int i, double shrinkage, double moreSquares) {
    return shrinkage * pivot(i) > 2 * WEAK * (columnSquares[i] + moreSquares) + TINY;
  }

  /**
   * The part of {@link #include} that falls to a strong pivot, short of the rotation itself.
   *
   * @param input the row's value in column i
   * @param left what the earlier columns leave of it
   * @param rotation receives c, s and {@code left}, from the index {@code at}
   */
  public void plan(int i, double input, double left, double weight, double[] rotation, int at) {
    columnSquares[i] += input * input;
    double before = pivot(i);
    double after = before + weight * left * left;
    setPivot(i, after);
    rotation[at] = before / after;
    rotation[at + 1] = weight * left / after;
    rotation[at + 2] = left;
  }

  /** Applies four planned rotations to row i, and to rows [x y] that lie a gap apart. */
  public void rotateFour(int i, MemorySegment x, long gap, double[] rotations) {
    kernels.rotateFour(rows, origins[i], x, gap, from(i), end, rotations);
    set(i, i, 1);
    for (int t = 0; t < 4; t++) {
      RealF64.set(x, t * gap / BYTES + i, 0);
    }
  }

  /** Whether what a row would add to pivot i is no more than the error of computing it. */
  boolean isRounding(int i, double gained) {
    double squares = columnSquares[i];
    if (!isWeak(i, squares)) {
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

  /**
   * Takes out a row that was included, by rotations of weight −1. That magnifies earlier rounding
   * as much as it shrinks the pivots. The columns keep their lengths, as a measure of the rounding.
   *
   * @return 1/(1 − xᵀPx), the share of the squared {@link #residual} that the least sum of squares
   *     loses. It is infinite, and the factor spoiled, if the row alone showed some direction.
   */
  public double exclude(double[] x, double y) {
    MemorySegment.copy(x, 0, work, RealF64.LAYOUT, 0, n);
    RealF64.set(work, n, y);
    double growth = 1;
    for (int i = 0; i < n; i++) {
      double xi = RealF64.get(work, i);
      double before = pivot(i);
      if (xi == 0 || before == 0) {
        RealF64.set(work, i, 0);
        continue;
      }
      double after = before - growth * xi * xi;
      if (!(after > 0)) {
        return Double.POSITIVE_INFINITY;
      }
      kernels.rotate(
          rows, origins[i], work, from(i), end, before / after, -growth * xi / after, xi);
      set(i, i, 1);
      setPivot(i, after);
      growth *= before / after;
    }
    return growth;
  }

  /** y − θ·x for the row just included or excluded, with θ as before; if its share is not 0. */
  public double residual() {
    return RealF64.get(work, n);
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

  /** In a problem with no rows yet, moves one starting weight ahead of the others. */
  public void putFirst(int column) {
    double weight = get(column, n);
    for (int i = column; i > 0; i--) {
      set(i, n, get(i - 1, n));
    }
    set(0, n, weight);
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

  /**
   * x += scale·(row i of [U z]), at least right of the diagonal, for a native vector of n + 1
   * values.
   */
  void addRow(int i, double scale, MemorySegment x) {
    if (!inline) {
      kernels.addScaled(x, from(i), scale, rows, origins[i] + from(i), end - from(i));
      return;
    }
    MemorySegment u = offHeap(rows);
    x = offHeap(x);
    for (long j = (i + 1) * BYTES, at = origins[i], last = n * BYTES; j <= last; j += BYTES) {
      x.set(
          RealF64.LAYOUT,
          j,
          Math.fma(u.get(RealF64.LAYOUT, at + j), scale, x.get(RealF64.LAYOUT, j)));
    }
  }

  /** Zeroes what has decayed almost to subnormal numbers. */
  public void flushTiny() {
    for (long k = 0; k < rows.byteSize() / BYTES; k++) {
      if (Math.abs(RealF64.get(rows, k)) < TINY) {
        RealF64.set(rows, k, 0);
      }
    }
    Arrays.setAll(columnSquares, i -> columnSquares[i] < TINY ? 0 : columnSquares[i]);
  }

  /** Writes for each i: dᵢ, the column's sum of squares, U to the right of the diagonal, and zᵢ. */
  public void save(CheckpointWriter out) throws IOException {
    for (int i = 0; i < n; i++) {
      out.writeDouble(pivot(i));
      out.writeDouble(columnSquares[i]);
      for (int j = i + 1; j <= n; j++) {
        out.writeDouble(get(i, j));
      }
    }
  }

  public void load(CheckpointReader in) throws IOException {
    for (int i = 0; i < n; i++) {
      setPivot(i, in.readNonNegative());
      columnSquares[i] = in.readNonNegative();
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
