package io.gaintrack.internal.kalman;

import io.gaintrack.internal.checkpoint.CheckpointReader;
import io.gaintrack.internal.checkpoint.CheckpointWriter;
import io.gaintrack.internal.matrix.InformationFactor;
import io.gaintrack.internal.runtime.RealF64;
import io.gaintrack.internal.runtime.Workspace;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;

/** The least-squares fit of some rows: their factor, and the sum of squares that it leaves. */
final class RowFit {
  final InformationFactor factor;
  private final int n;
  private final double[] x;
  private double residualSquares;

  RowFit(Workspace space) {
    n = space.n();
    factor = new InformationFactor(space);
    x = new double[n];
  }

  /** How many numbers {@link #pack} writes. */
  static long packedSize(long n) {
    return n * (n + 3) / 2 + 1;
  }

  void reset(double priorInformation) {
    factor.reset(priorInformation);
    residualSquares = 0;
  }

  double residualSquares() {
    return residualSquares;
  }

  /** The sum of squares of the fitted values. */
  double fittedSquares() {
    double sum = 0;
    for (int i = 0; i < n; i++) {
      sum += factor.pivot(i) * factor.get(i, n) * factor.get(i, n);
    }
    return sum;
  }

  int rank() {
    int rank = 0;
    for (int i = 0; i < n; i++) {
      rank += factor.pivot(i) > 0 ? 1 : 0;
    }
    return rank;
  }

  /** Adds one of the rows [x y] that lie end to end. */
  void add(MemorySegment rows, long row) {
    include(read(rows, row), 1);
  }

  /** Takes out a row that was added, and returns what {@link InformationFactor#exclude} does. */
  double remove(MemorySegment rows, long row) {
    double growth = factor.exclude(x, read(rows, row));
    residualSquares -= growth * factor.residual() * factor.residual();
    return growth;
  }

  private double read(MemorySegment rows, long row) {
    MemorySegment.copy(rows, RealF64.LAYOUT, row * (n + 1) * RealF64.BYTES, x, 0, n);
    return RealF64.get(rows, row * (n + 1) + n);
  }

  private void include(double y, double weight) {
    double share = factor.include(x, y, weight);
    if (share != 0) {
      residualSquares += share * factor.residual() * factor.residual();
    }
  }

  /** Writes the fit from this index on: each pivot and its row of [U z], then the sum. */
  void pack(MemorySegment store, long index) {
    long at = index;
    for (int i = 0; i < n; i++) {
      for (int j = i; j <= n; j++) {
        RealF64.set(store, at++, j == i ? factor.pivot(i) : factor.get(i, j));
      }
    }
    RealF64.set(store, at, residualSquares);
  }

  /** Adds all the rows of a packed fit, in O(n³): the n rows of its factor stand for them. */
  void merge(MemorySegment store, long index) {
    long at = index;
    for (int i = 0; i < n; at += n + 1 - i, i++) {
      double pivot = RealF64.get(store, at);
      if (pivot > 0) {
        Arrays.fill(x, 0, i, 0);
        MemorySegment.copy(store, RealF64.LAYOUT, at * RealF64.BYTES, x, i, n - i);
        x[i] = 1;
        include(RealF64.get(store, at + n - i), pivot);
      }
    }
    residualSquares += RealF64.get(store, at);
  }

  void save(CheckpointWriter out) throws IOException {
    factor.save(out);
    out.writeDouble(residualSquares);
  }

  void load(CheckpointReader in) throws IOException {
    factor.load(in);
    residualSquares = in.readFinite();
  }
}
