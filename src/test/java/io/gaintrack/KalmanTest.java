package io.gaintrack;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.gaintrack.bank.Bank;
import io.gaintrack.testing.DriftingStream;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.filtering.kalman.Measurement;
import org.hipparchus.filtering.kalman.ProcessEstimate;
import org.hipparchus.filtering.kalman.linear.LinearEvolution;
import org.hipparchus.filtering.kalman.linear.LinearKalmanFilter;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.CholeskyDecomposer;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

@Tag("kernel")
class KalmanTest {
  private static final int N = 13;
  private static final double NOISE = 0.7;

  @SuppressWarnings("ArrayRecordComponent")
  private record Observation(int step, double[] x, double y) implements Measurement {
    @Override
    public double getTime() {
      return step;
    }

    @Override
    public RealVector getValue() {
      return new ArrayRealVector(new double[] {y});
    }

    @Override
    public RealMatrix getCovariance() {
      return MatrixUtils.createRealMatrix(new double[][] {{NOISE}});
    }
  }

  static Stream<Arguments> models() {
    var random = new Random(5);
    double[] diagonal = random.doubles(N).map(q -> q < 0.4 ? 0 : q).toArray();
    RealMatrix root = MatrixUtils.createRealMatrix(DriftingStream.of(4, N, 0, 6).x());
    RealMatrix full = root.multiplyTransposed(root);
    RealMatrix identity = MatrixUtils.createRealIdentityMatrix(N);
    RealMatrix independent = MatrixUtils.createRealDiagonalMatrix(diagonal);
    return Stream.of(
        Arguments.of(Algorithm.leastSquares(0.2), identity.scalarMultiply(0.2)),
        Arguments.of(
            Algorithm.leastSquares(0.2).with("prior-variance", 5), identity.scalarMultiply(0.2)),
        Arguments.of(Algorithm.kalman(0).with("prior-variance", 3), identity.scalarMultiply(0)),
        Arguments.of(Algorithm.kalman(0.3), identity.scalarMultiply(0.3)),
        Arguments.of(Algorithm.kalman(diagonal), independent),
        Arguments.of(
            Algorithm.kalman(diagonal).with("rho", 0.1),
            independent.scalarMultiply(0.9).add(identity.scalarMultiply(0.1))),
        Arguments.of(Algorithm.kalman(full.getData()), full),
        Arguments.of(
            Algorithm.kalman(full.getData()).with("rho", 0.25),
            full.scalarMultiply(0.75).add(identity.scalarMultiply(0.25))));
  }

  @ParameterizedTest(name = "{index}")
  @MethodSource("models")
  void agreesWithHipparchus(Algorithm algorithm, RealMatrix q) {
    var data = DriftingStream.of(N, 200, 0.5, 7);
    RealMatrix zero = MatrixUtils.createRealMatrix(N, N);
    double prior = algorithm.parameters().getOrDefault("prior-variance", List.of(0.0)).getFirst();
    // Hipparchus adds Q before a measurement and the paper after it, so the first gets none.
    var reference =
        new LinearKalmanFilter<Observation>(
            new CholeskyDecomposer(1e-12, 1e-15),
            o ->
                new LinearEvolution(
                    MatrixUtils.createRealIdentityMatrix(N),
                    null,
                    null,
                    o.step() == 0 ? zero : q,
                    MatrixUtils.createRowRealMatrix(o.x())),
            new ProcessEstimate(
                0,
                new ArrayRealVector(N),
                MatrixUtils.createRealIdentityMatrix(N).scalarMultiply(prior)));
    try (var scalar =
            Estimator.create(algorithm.withNoise(NOISE), N, Backend.SCALAR, Precision.DOUBLE);
        var simd =
            Estimator.create(algorithm.withNoise(NOISE), N, Backend.SIMD, Precision.DOUBLE)) {
      for (int t = 0; t < data.steps(); t++) {
        ProcessEstimate expected =
            reference.estimationStep(new Observation(t, data.x()[t], data.y()[t]));
        RealMatrix p = expected.getCovariance().add(q);
        double[] variances = IntStream.range(0, N).mapToDouble(i -> p.getEntry(i, i)).toArray();
        for (Estimator filter : List.of(scalar, simd)) {
          filter.update(data.x()[t], data.y()[t]);
          assertThat(Setup.relativeError(filter.weights(), expected.getState().toArray()))
              .isLessThan(1e-10);
          assertThat(Setup.relativeError(filter.gains(), variances)).isLessThan(1e-10);
        }
      }
    }
  }

  /** From P = vI, one row gives θ = v·y·x / (R̂ + v·xᵀx), here 2·5·x / (1 + 2·14). */
  @Test
  void aBankStartsFromThePriorToo() {
    Algorithm algorithm = Algorithm.kalman(0.1).with("prior-variance", 2);
    try (Bank bank = Bank.create(Collections.nCopies(16, algorithm), 3)) {
      bank.updateShared(new double[] {1, 2, 3}, 5);
      assertThat(bank.weights(1))
          .containsExactly(new double[] {10 / 29.0, 20 / 29.0, 30 / 29.0}, within(1e-15));
    }
  }
}
