package io.gaintrack.internal.cli.track;

import io.gaintrack.Estimator;
import io.gaintrack.Interval;
import io.gaintrack.internal.io.LibsvmTable;
import java.util.Arrays;
import java.util.Optional;

/** The entries of a LIBSVM row and the intercept, at a cost that does not grow with the width. */
final class SparseInputs implements Inputs {
  private final LibsvmTable table;
  private final int[] features;
  private final boolean intercept;
  private final boolean allFeatures;
  private int[] indices = {};
  private double[] values = {};

  SparseInputs(LibsvmTable table, int[] features, boolean intercept) {
    this.table = table;
    this.features = features;
    this.intercept = intercept;
    allFeatures = features.length == table.names().size() - 1;
  }

  /** Whether the label is the target and the features ascend, as a row's entries do. */
  static boolean suits(Columns columns) {
    int[] features = columns.features();
    for (int i = 1; i < features.length; i++) {
      if (features[i] < features[i - 1]) {
        return false;
      }
    }
    return columns.target() == 0;
  }

  @Override
  public int read(double target, boolean toLearn) {
    indices = new int[table.entries() + (intercept ? 1 : 0)];
    values = new double[indices.length];
    int count = 0;
    for (int entry = 0; entry < table.entries(); entry++) {
      int column = table.entryColumn(entry);
      int weight = allFeatures ? column - 1 : Arrays.binarySearch(features, column);
      if (weight >= 0) {
        if (Double.isNaN(table.entryValue(entry))) {
          return weight;
        }
        indices[count] = weight;
        values[count++] = table.entryValue(entry);
      }
    }
    if (intercept) {
      indices[count] = features.length;
      values[count++] = 1;
    }
    if (count < indices.length) {
      indices = Arrays.copyOf(indices, count);
      values = Arrays.copyOf(values, count);
    }
    return -1;
  }

  @Override
  public double predict(Estimator estimator) {
    return estimator.predict(indices, values);
  }

  @Override
  public double update(Estimator estimator, double target) {
    return estimator.update(indices, values, target);
  }

  @Override
  public Optional<Interval> interval(Estimator estimator) {
    return Optional.empty();
  }
}
