package io.gaintrack.internal.simulation;

import io.gaintrack.Algorithm;
import io.gaintrack.Backend;
import io.gaintrack.DivergenceException;
import io.gaintrack.Estimator;
import io.gaintrack.Precision;
import io.gaintrack.internal.engine.Stepper;
import io.gaintrack.internal.lanes.Runner;
import io.gaintrack.internal.random.Drift;
import io.gaintrack.internal.random.RowSource;
import java.lang.foreign.Arena;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** One replication at a time, with an estimator for each setting. */
final class EstimatorRunner implements Runner {
  /** Inputs to draw between two reports of progress. */
  private static final int INPUTS_AT_ONCE = 4096;

  private final List<Estimator> estimators = new ArrayList<>();
  private final RowSource source;
  private final double[] x;
  private final double[] sums;
  private final boolean[] diverged;

  EstimatorRunner(Drift system, List<Algorithm> algorithms, Backend backend, Precision precision) {
    source = new RowSource(system, backend == Backend.SIMD, Arena.ofAuto());
    x = new double[system.n()];
    sums = new double[algorithms.size()];
    diverged = new boolean[algorithms.size()];
    try {
      algorithms.forEach(a -> estimators.add(Estimator.create(a, x.length, backend, precision)));
      estimators.forEach(estimator -> Stepper.of(estimator).explosion().stopWatching());
    } catch (Throwable e) {
      close();
      throw e;
    }
  }

  @Override
  public int width() {
    return 1;
  }

  @Override
  public void start(int firstReplication) {
    source.start(firstReplication);
    estimators.forEach(Estimator::reset);
    Arrays.fill(diverged, false);
  }

  @Override
  public long advance(long most) {
    long steps = Math.clamp(INPUTS_AT_ONCE / x.length, 1, most);
    for (long step = 0; step < steps; step++) {
      double y = source.next(x);
      for (int setting = 0; setting < sums.length; setting++) {
        double error = diverged[setting] ? Double.NaN : learn(setting, y);
        sums[setting] += error * error;
      }
    }
    return steps;
  }

  private double learn(int setting, double y) {
    try {
      return estimators.get(setting).update(x, y);
    } catch (DivergenceException e) {
      diverged[setting] = true;
      return Double.NaN;
    }
  }

  @Override
  public void collect(double[] squares) {
    System.arraycopy(sums, 0, squares, 0, sums.length);
    Arrays.fill(sums, 0);
  }

  @Override
  public void close() {
    estimators.forEach(Estimator::close);
  }
}
