package io.gaintrack.internal.auto.wide;

import io.gaintrack.internal.auto.State;
import io.gaintrack.internal.lowrank.LowRankFilters;
import io.gaintrack.internal.lowrank.LowRankFilters.Assumptions;
import io.gaintrack.internal.lowrank.RowMatrix;
import io.gaintrack.internal.runtime.RealF64;
import java.util.List;

/** {@link LowRankFilters} on columns that are centred, and scaled so that z·z is about 1. */
final class StandardisedFilters {
  /** Weights that drift fast, that are small and drift slowly, and that are fixed. */
  private static final List<Assumptions> FILTERS =
      List.of(
          new Assumptions(1e3, 1, 1), new Assumptions(3, 3e-3, 0.03), new Assumptions(1e4, 0, 0));

  static final int MEMBERS = FILTERS.size();

  /** The rows that a centre remembers. */
  private static final double MEMORY = 1000;

  /** Over these first rows a scale is too rough to hold on to the weight that it implied. */
  private static final double YOUNG = 60;

  /** After them a scale is renewed once its variance is off by this share. */
  private static final double STALE = 0.1 * Math.PI / 3;

  final LowRankFilters filters;
  private final int columns;
  private final double[] centres;
  private final double[] squares;
  private final double[] scales;
  private final State.Cell rows;
  private final double[] z;
  private final RowMatrix staged;
  private final double[] predictions = new double[MEMBERS];

  StandardisedFilters(DenseState state, int columns) {
    this.columns = columns;
    centres = state.array(columns);
    squares = state.array(columns);
    scales = state.array(columns);
    rows = state.cell();
    z = new double[columns];
    staged = new RowMatrix(state.space, 1, columns);
    filters =
        new LowRankFilters(
            state.space, columns, DenseBudget.of(columns).rank(), FILTERS, staged.row(0));
  }

  /** About how many numbers it holds. */
  static double size(double columns) {
    return LowRankFilters.size(columns, DenseBudget.of(columns).rank(), MEMBERS) + 8 * columns;
  }

  /** Puts the {@link #MEMBERS} predictions in {@code out}, from index {@code at}. */
  void predict(double[] row, double[] out, int at) {
    for (int j = 0; j < z.length; j++) {
      z[j] = (row[j] - centres[j]) * scales[j];
    }
    staged.write(0, z, columns);
    filters.predict(out, at);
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
    filters.predict(predictions, 0);
    return filters.learn(y, predictions, 0, recentring);
  }

  /**
   * Changes a column's scale.
   *
   * @param trusted whether its weights keep their meaning in the column's own unit. They do not
   *     while the scale is young, nor if one value outweighs all the earlier ones.
   */
  private void rescale(int column, double scale, boolean trusted) {
    RowMatrix weights = filters.weights();
    for (int k = 0; trusted && k < MEMBERS; k++) {
      weights.set(k, column, weights.get(k, column) * scales[column] / scale);
    }
    scales[column] = scale;
  }

  /** Adds the members' weights to {@code total} by their shares, and returns their intercept. */
  double addWeights(double[] shares, int at, double[] total) {
    double intercept = 0;
    for (int k = 0; k < MEMBERS; k++) {
      intercept += shares[at + k] * filters.level(k);
      for (int j = 0; j < columns; j++) {
        double weight = shares[at + k] * filters.weights().get(k, j) * scales[j];
        total[j] += weight;
        intercept -= weight * centres[j];
      }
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
