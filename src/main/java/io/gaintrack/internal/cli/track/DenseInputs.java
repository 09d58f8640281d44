package io.gaintrack.internal.cli.track;

import io.gaintrack.Estimator;
import io.gaintrack.Interval;
import io.gaintrack.internal.io.Table;
import java.util.Optional;

/** Features, lags and intercept in one array. It moves the model's lag history and scaler on. */
final class DenseInputs implements Inputs {
  private final Table table;
  private final int[] features;
  private final TrackModel model;
  private final double[] x;

  DenseInputs(Table table, int[] features, TrackModel model) {
    this.table = table;
    this.features = features;
    this.model = model;
    x = new double[model.design().size()];
    if (model.design().intercept()) {
      x[x.length - 1] = 1;
    }
  }

  @Override
  public int read(double target, boolean toLearn) {
    boolean whole = table.numbers(features, x);
    double[] history = model.history;
    if (history.length > 0) {
      int perRow = features.length + 1;
      System.arraycopy(history, 0, x, features.length, history.length);
      System.arraycopy(history, 0, history, perRow, history.length - perRow);
      history[0] = target;
      System.arraycopy(x, 0, history, 1, features.length);
    }
    for (int i = whole ? features.length : 0; i < x.length; i++) {
      if (Double.isNaN(x[i])) {
        return i;
      }
    }
    Scaler scaler = model.scaler;
    if (scaler != null) {
      if (toLearn) {
        scaler.count(x);
      }
      scaler.scale(x);
    }
    return -1;
  }

  @Override
  public double predict(Estimator estimator) {
    return estimator.predict(x);
  }

  @Override
  public double update(Estimator estimator, double target) {
    return estimator.update(x, target);
  }

  @Override
  public Optional<Interval> interval(Estimator estimator) {
    return estimator.interval(x);
  }
}
