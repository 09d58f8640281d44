package io.gaintrack.internal.auto.wide;

import static io.gaintrack.internal.auto.wide.NestedRegressions.SIZES;
import static io.gaintrack.internal.auto.wide.NestedRegressions.TARGET;
import static io.gaintrack.internal.auto.wide.NestedRegressions.TERMS;

import io.gaintrack.internal.auto.State;
import io.gaintrack.internal.lowrank.RowMatrix;
import java.util.Arrays;

/** Exact regressions on a few selected columns, with a fading memory. */
final class Core {
  static final int MEMBERS = SIZES.length;

  private final NestedRegressions regression;
  private final double[] columns;
  private final State.Cell count;
  private final double[] terms = new double[TERMS];
  private double constant;

  Core(DenseState state) {
    regression = new NestedRegressions(state);
    columns = state.array(ForwardSelection.MOST);
    count = state.cell();
  }

  void setLevelled(boolean levelled) {
    constant = levelled ? 1 : 0;
  }

  /** Room for {@link #refit} to work in. */
  @SuppressWarnings("ArrayRecordComponent")
  record Scratch(RowMatrix series, double[] column, double[] ages, double[] products) {
    Scratch(DenseState state, int rows) {
      this(
          new RowMatrix(state.space, TERMS + 1, rows),
          new double[rows],
          new double[rows],
          new double[RowMatrix.whole(TERMS)]);
    }
  }

  /** Changes to the selected columns, as if it had learned every row of the window on those. */
  void refit(ForwardSelection selection, RowWindow window, Scratch scratch) {
    count.value = selection.count();
    int used = selection.count() + 1;
    int rows = window.size();
    long first = window.rows() - rows;
    RowMatrix series = scratch.series();
    double[] column = scratch.column();
    Arrays.fill(column, constant);
    series.write(0, column, rows);
    for (int i = 1; i < used; i++) {
      columns[i - 1] = selection.pick(i - 1);
      window.readColumn(selection.pick(i - 1), first, rows, column);
      series.write(i, column, rows);
    }
    window.readTargets(first, rows, column);
    series.write(used, column, rows);
    fit(used, rows, scratch);
  }

  private void fit(int used, int rows, Scratch scratch) {
    RowMatrix series = scratch.series();
    double[] column = scratch.column();
    double[] ages = scratch.ages();
    double weight = 1;
    for (int t = rows - 1; t >= 0; t--, weight *= NestedRegressions.KEEP) {
      ages[t] = weight;
    }
    regression.clear();
    for (int j = 0; j <= used; j++) {
      series.read(j, column, rows);
      for (int t = 0; t < rows; t++) {
        column[t] *= ages[t];
      }
      series.write(TERMS, column, rows);
      int above = Math.min(j + 1, used);
      series.times(0, above, series.row(TERMS), 0, rows, scratch.products());
      for (int i = 0; i < above; i++) {
        regression.factor[i * TERMS + (j < used ? j : TARGET)] = scratch.products()[i];
      }
    }
    regression.factorise();
  }

  /** Puts its {@link #MEMBERS} predictions in {@code out}, from index {@code at}. */
  void predict(double[] row, double[] out, int at) {
    gather(row);
    regression.predict(terms, out, at);
  }

  void learn(double[] row, double y) {
    gather(row);
    terms[TARGET] = y;
    regression.learn(terms);
  }

  private void gather(double[] row) {
    terms[0] = constant;
    for (int i = 0; i < columns.length; i++) {
      terms[i + 1] = i < count.value ? row[(int) columns[i]] : 0;
    }
  }

  /** Adds its members' weights to {@code total} by their shares, and returns their intercept. */
  double addWeights(double[] shares, int at, double[] total) {
    double[] weights = regression.weights(shares, at);
    for (int i = 0; i < count.value; i++) {
      total[(int) columns[i]] += weights[i + 1];
    }
    return constant * weights[0];
  }

  boolean isSound(int width) {
    return DenseState.isCount(count.value, columns.length)
        && Arrays.stream(columns).allMatch(column -> DenseState.isCount(column, width - 1));
  }
}
