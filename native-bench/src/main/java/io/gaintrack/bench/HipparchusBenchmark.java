package io.gaintrack.bench;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;

import io.gaintrack.Algorithm;
import java.lang.foreign.Arena;
import org.hipparchus.filtering.kalman.Measurement;
import org.hipparchus.filtering.kalman.ProcessEstimate;
import org.hipparchus.filtering.kalman.linear.LinearEvolution;
import org.hipparchus.filtering.kalman.linear.LinearKalmanFilter;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.CholeskyDecomposer;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** Baseline (d): Hipparchus' linear Kalman filter with Q = λI. A call is one step. */
@State(Scope.Thread)
public class HipparchusBenchmark {
  private static final double LAMBDA = 0.25;

  @Param("20")
  public int n;

  private Workload work;
  private double[][] rows;
  private LinearKalmanFilter<Observation> filter;
  private int step;

  private record Observation(int step, RealMatrix x, double y) implements Measurement {
    @Override
    public double getTime() {
      return step;
    }

    @Override
    public RealVector getValue() {
      return new ArrayRealVector(1, y);
    }

    @Override
    public RealMatrix getCovariance() {
      return MatrixUtils.createRealIdentityMatrix(1);
    }
  }

  @Setup
  public void setUp() {
    work = new Workload(n, false, false, Arena.ofAuto());
    rows = work.rowArrays();
    RealMatrix identity = MatrixUtils.createRealIdentityMatrix(n);
    RealMatrix q = identity.scalarMultiply(LAMBDA);
    RealMatrix zero = identity.scalarMultiply(0);
    // Hipparchus adds Q before a measurement and the paper after it, so the first gets none.
    filter =
        new LinearKalmanFilter<>(
            new CholeskyDecomposer(1e-12, 1e-15),
            o -> new LinearEvolution(identity, null, null, o.step() == 0 ? zero : q, o.x()),
            new ProcessEstimate(0, new ArrayRealVector(n), zero));
  }

  @Benchmark
  public double update() {
    int t = step % rows.length;
    if (t == 0) {
      work.advance();
    }
    double y = work.targets().getAtIndex(JAVA_DOUBLE, t);
    filter.estimationStep(new Observation(step++, MatrixUtils.createRowRealMatrix(rows[t]), y));
    return y - filter.getPredicted().getState().dotProduct(new ArrayRealVector(rows[t], false));
  }

  static void check(int n) {
    var reference = new HipparchusBenchmark();
    reference.n = n;
    reference.setUp();
    Workload.requireSameErrors(
        "Hipparchus",
        Algorithm.leastSquares(LAMBDA),
        n,
        work -> {
          work.advance();
          for (int t = 0; t < reference.rows.length; t++) {
            work.errors().setAtIndex(JAVA_DOUBLE, t, reference.update());
          }
        });
  }
}
