package io.gaintrack.bench.lags;

import io.gaintrack.Algorithm;
import io.gaintrack.Backend;
import io.gaintrack.Estimator;
import io.gaintrack.Precision;
import java.util.Arrays;
import java.util.Map;
import java.util.SplittableRandom;
import org.openjdk.jmh.annotations.AuxCounters;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/**
 * auto or low-rank on dense, correlated rows, one at a time as from a pipe: the lags of a series
 * that never repeats.
 */
@State(Scope.Thread)
public class LagsBenchmark {
  /** One whole round of auto's periodic work, with its rest. */
  public static final int ROWS = 290;

  /** Enough to fill auto's window from 10,000 weights up. */
  private static final int FILLING_ROWS = 600;

  @Param("auto")
  public String algorithm;

  @Param("10000")
  public int n;

  @Param("1")
  public int threads;

  private final SplittableRandom random = new SplittableRandom(1);
  private Estimator filter;
  private double[] x;

  /** What a case reports in place of the mean time. */
  @State(Scope.Thread)
  @AuxCounters(AuxCounters.Type.EVENTS)
  public static class Slowest {
    public long slowestNanos;

    @Setup(Level.Iteration)
    public void clear() {
      slowestNanos = 0;
    }
  }

  @Setup
  public void setUp() {
    var chosen = Algorithm.of(algorithm, Map.of());
    filter = Estimator.create(chosen, n, Backend.SIMD, Precision.DOUBLE, threads);
    x = new double[n];
    Arrays.setAll(x, i -> i == 0 ? 0 : next(x[i - 1]));
    x[n - 1] = 1;
    for (int t = 0; t < FILLING_ROWS; t++) {
      step();
    }
  }

  @TearDown
  public void tearDown() {
    filter.close();
  }

  private double next(double last) {
    return 0.95 * last + random.nextGaussian();
  }

  private void step() {
    double y = next(x[0]);
    filter.update(x, y);
    System.arraycopy(x, 0, x, 1, n - 2);
    x[0] = y;
  }

  @Benchmark
  public void meanRow() {
    for (int t = 0; t < ROWS; t++) {
      step();
    }
  }

  @Benchmark
  public void slowestRow(Slowest slowest) {
    for (int t = 0; t < ROWS; t++) {
      long start = System.nanoTime();
      step();
      slowest.slowestNanos = Math.max(slowest.slowestNanos, System.nanoTime() - start);
    }
  }
}
