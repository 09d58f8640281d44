package io.gaintrack.internal.bank;

import io.gaintrack.Algorithm;
import io.gaintrack.Backend;
import io.gaintrack.DivergenceException;
import io.gaintrack.Estimator;
import io.gaintrack.internal.engine.Stepper;
import io.gaintrack.internal.lanes.Batch;
import io.gaintrack.internal.runtime.Workers;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;

/** An estimator for each filter: the scalar bank, and the SIMD bank where lanes do not apply. */
final class EstimatorFilters implements Filters {
  private final List<Estimator> estimators = new ArrayList<>();
  private final Workers workers;

  EstimatorFilters(BankDesign design, Backend backend, Workers workers) {
    this.workers = workers;
    try {
      for (Algorithm algorithm : design.algorithms()) {
        estimators.add(Estimator.create(algorithm, design.n(), backend, design.precision()));
        Stepper.of(estimators.getLast()).explosion().stopWatching();
      }
    } catch (Throwable e) {
      close();
      throw e;
    }
  }

  @Override
  public void learn(Batch batch, long stepsBefore) {
    run(batch, true);
  }

  @Override
  public void measure(Batch batch) {
    run(batch, false);
  }

  private void run(Batch batch, boolean learning) {
    workers.split(
        estimators.size(),
        batch.steps() * batch.filters() * batch.n() * 8,
        (_, from, to) -> {
          double[] x = new double[batch.n()];
          for (int filter = (int) from; filter < to; filter++) {
            run(batch, learning, filter, x);
          }
        });
  }

  private void run(Batch batch, boolean learning, int filter, double[] x) {
    Estimator estimator = estimators.get(filter);
    long step = 0;
    try {
      for (; step < batch.steps(); step++) {
        batch.copyRow(step, filter, x);
        double y = batch.target(step, filter);
        batch.setError(step, filter, learning ? estimator.update(x, y) : y - estimator.predict(x));
      }
    } catch (DivergenceException e) {
      for (; step < batch.steps(); step++) {
        batch.setError(step, filter, Double.NaN);
      }
    }
  }

  @Override
  public boolean isFinite(int filter) {
    try {
      estimators.get(filter).weights();
      return true;
    } catch (DivergenceException e) {
      return false;
    }
  }

  @Override
  public double[] weights(int filter) {
    return estimators.get(filter).weights();
  }

  @Override
  public void reset(int filter, double[] weights) {
    estimators.get(filter).reset(weights);
  }

  @Override
  public void write(int filter, OutputStream out) throws IOException {
    estimators.get(filter).writeTo(out);
  }

  @Override
  public void read(int filter, InputStream in) throws IOException {
    estimators.get(filter).restore(in);
  }

  @Override
  public void close() {
    estimators.forEach(Estimator::close);
  }
}
