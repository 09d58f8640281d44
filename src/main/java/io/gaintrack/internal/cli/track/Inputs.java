package io.gaintrack.internal.cli.track;

import io.gaintrack.Estimator;
import io.gaintrack.Interval;
import io.gaintrack.internal.io.LibsvmTable;
import io.gaintrack.internal.io.Table;
import java.util.Optional;

/** An estimator's inputs for the current row of a table. */
sealed interface Inputs permits DenseInputs, SparseInputs {
  /** Below this many weights a dense row is about as quick, and it allows intervals. */
  int FEWEST_SPARSE = 4096;

  static Inputs of(Table table, Columns columns, TrackModel model) {
    Design design = model.design();
    return table instanceof LibsvmTable libsvm
            && design.size() >= FEWEST_SPARSE
            && design.lags() == 0
            && !design.standardize()
            && SparseInputs.suits(columns)
        ? new SparseInputs(libsvm, columns.features(), design.intercept())
        : new DenseInputs(table, columns.features(), model);
  }

  /**
   * Takes in the table's current row.
   *
   * @param target the row's target, or NaN
   * @param toLearn whether the row will be learned from, if it is whole
   * @return the position of the first missing input, or -1 if the row is whole
   */
  int read(double target, boolean toLearn);

  double predict(Estimator estimator);

  /** Returns the error before learning. */
  double update(Estimator estimator, double target);

  Optional<Interval> interval(Estimator estimator);
}
