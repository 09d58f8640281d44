package io.gaintrack.internal.auto.wide;

import io.gaintrack.internal.auto.State;
import io.gaintrack.internal.lowrank.LowRankFilter;
import io.gaintrack.internal.lowrank.LowRankFilter.Assumptions;
import io.gaintrack.internal.lowrank.RowMatrix;
import io.gaintrack.internal.runtime.RealF64;
import java.lang.foreign.MemorySegment;

/** A {@link LowRankFilter} on columns that are centred, and scaled so that z·z is about 1. */
final class StandardisedFilter {
  /** Small weights that drift slowly. The fits to the window see to large ones. */
  private static final Assumptions ASSUMED = new Assumptions(3, 3e-3, 0.03);

  /** The rows that a centre remembers. */
  private static final double MEMORY = 1000;

  /** Over these first rows a scale is too rough to hold on to the weight that it implied. */
  private static final double YOUNG = 60;

  /** After them a scale is renewed once its variance is off by this share. */
  private static final double STALE = 0.1 * Math.PI / 3;

  final LowRankFilter filter;
  private final int columns;
  private final double[] centres;
  private final double[] squares;
  private final double[] scales;
  private final State.Cell rows;
  private final double[] z;
  private final RowMatrix staged;

  StandardisedFilter(DenseState state, int columns) {
    this.columns = columns;
    centres = state.array(columns);
    squares = state.array(columns);
    scales = state.array(columns);
    rows = state.cell();
    z = new double[columns];
    staged = new RowMatrix(state.space, 1, columns);
    filter =
        new LowRankFilter(
            state.space, columns, DenseBudget.of(columns).rank(), ASSUMED, staged.row(0));
  }

  /** About how many numbers it holds. */
  static double size(double columns) {
    return LowRankFilter.size(columns, DenseBudget.of(columns).rank()) + 8 * columns;
  }

  double predict(double[] row) {
    for (int j = 0; j < z.length; j++) {
      z[j] = (row[j] - centres[j]) * scales[j];
    }
    staged.write(0, z, columns);
    return filter.predict();
  }

  /** Returns false if a number overflowed. Without a level, the centres stay at 0. */
  boolean learn(double[] row, double y, boolean levelled) {
    rows.value++;
    double recentring = levelled ? 1 / Math.min(rows.value + 1, MEMORY) : 0;
    double tolerance = rows.value < YOUNG ? 0 : STALE;
    double norm = columns / rows.value;
    for (int j = 0; j < z.length; j++) {
      double deviation = row[j] - centres[j];
      double square = deviation * deviation * (1 - recentring);
      squares[j] += square;
      if (Math.abs(squares[j] * norm * scales[j] * scales[j] - 1) > tolerance && squares[j] > 0) {
        rescale(j, 1 / Math.sqrt(squares[j] * norm), tolerance > 0 && 2 * square < squares[j]);
      }
      z[j] = deviation * scales[j];
      centres[j] += recentring * deviation;
    }
    staged.write(0, z, columns);
    return filter.learn(y, filter.predict(), recentring);
  }

  /**
   * Changes a column's scale.
   *
   * @param trusted whether its weight keeps its meaning in the column's own unit. It does not while
   *     the scale is young, nor if one value outweighs all the earlier ones.
   */
  private void rescale(int column, double scale, boolean trusted) {
    if (trusted) {
      MemorySegment weights = filter.weights();
      RealF64.set(weights, column, RealF64.get(weights, column) * scales[column] / scale);
    }
    scales[column] = scale;
  }

  /** Adds this share of its weights to {@code total}, and returns that of its intercept. */
  double addWeights(double share, double[] total) {
    MemorySegment weights = filter.weights();
    double intercept = share * filter.level();
    for (int j = 0; j < columns; j++) {
      double weight = share * RealF64.get(weights, j) * scales[j];
      total[j] += weight;
      intercept -= weight * centres[j];
    }
    return intercept;
  }

  /** The centre of a column that has come to rest decays towards it. */
  void flushTiny() {
    for (int j = 0; j < columns; j++) {
      centres[j] = Math.abs(centres[j]) < Math.sqrt(RealF64.TINY) ? 0 : centres[j];
    }
  }
}
