package io.gaintrack.internal.auto.wide;

import io.gaintrack.internal.auto.State;
import io.gaintrack.internal.lowrank.RowMatrix;
import java.util.Arrays;

/** The stretch of the window that one round of fitting works on, and its columns' moments. */
final class WindowMoments {
  /** What is left of a column's squares is rounding, below this share of them. */
  private static final double ROUNDING = 1e-10;

  final int columns;

  /** The most rows in a stretch. */
  final int span;

  /** Each column's mean, and its sum of squares about that; 0 if it is constant. */
  final double[] means;

  final double[] squares;

  private final RowWindow window;
  private boolean levelled;
  private final State.Cell first;
  private final State.Cell length;
  private final State.Cell targetMean;

  WindowMoments(DenseState state, RowWindow window, int span) {
    this.window = window;
    this.span = span;
    columns = window.columns;
    means = state.array(columns);
    squares = state.array(columns);
    first = state.cell();
    length = state.cell();
    targetMean = state.cell();
  }

  /** Without a level, every mean counts as 0. */
  void setLevelled(boolean withLevel) {
    levelled = withLevel;
  }

  long first() {
    return (long) first.value;
  }

  int length() {
    return (int) length.value;
  }

  double targetMean() {
    return targetMean.value;
  }

  /** Takes the latest whole blocks of rows as the stretch, and reads their centred targets. */
  void freeze(double[] targets) {
    long end = window.rows() / WindowPasses.BLOCK * WindowPasses.BLOCK;
    length.value = (double) Math.min(end, span);
    first.value = (double) (end - length());
    window.readTargets(first(), length(), targets);
    targetMean.value = centre(targets);
  }

  /** Takes the columns' sums, and sums of squares, from these rows. */
  void take(RowMatrix totals, int sumRow, int squareRow) {
    totals.read(sumRow, means, columns);
    totals.read(squareRow, squares, columns);
    double perRow = levelled ? 1 / length.value : 0;
    for (int j = 0; j < columns; j++) {
      double centred = squares[j] - means[j] * means[j] * perRow;
      means[j] *= perRow;
      squares[j] = centred > ROUNDING * squares[j] ? centred : 0;
    }
  }

  /** The least that may be left of a column's squares for it to count as independent. */
  double floor(int column) {
    return ROUNDING * (squares[column] + length.value * means[column] * means[column]);
  }

  void readCentred(int column, double[] out) {
    window.readColumn(column, first(), length(), out);
    centre(out);
  }

  /** Takes the mean from a series over the stretch, zeroes the rest, and returns the mean. */
  double centre(double[] series) {
    int count = length();
    double sum = 0;
    for (int i = 0; levelled && i < count; i++) {
      sum += series[i];
    }
    double mean = sum / count;
    for (int i = 0; i < count; i++) {
      series[i] -= mean;
    }
    Arrays.fill(series, count, series.length, 0);
    return mean;
  }

  boolean isSound() {
    return DenseState.isCount(length.value, span)
        && DenseState.isCount(first.value, window.rows() - length.value)
        && length() % WindowPasses.BLOCK == 0
        && first() % WindowPasses.BLOCK == 0;
  }
}
