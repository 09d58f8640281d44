package io.gaintrack;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.gaintrack.testing.DriftingStream;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LowRankTest {
  /** Rows that mix a few factors, with this much of each column's own, and fixed weights. */
  private static DriftingStream factors(int n, int count, double own, int steps) {
    var random = new Random(n);
    double[][] loadings = new double[count][];
    Arrays.setAll(loadings, _ -> random.doubles(n, -1, 1).toArray());
    double[] weights = random.doubles(n, -1, 1).toArray();
    double[][] x = new double[steps][n];
    double[] y = new double[steps];
    for (int t = 0; t < steps; t++) {
      for (int k = 0; k < count; k++) {
        double factor = random.nextGaussian() * Math.pow(0.6, k);
        for (int i = 0; i < n; i++) {
          x[t][i] += factor * loadings[k][i];
        }
      }
      y[t] = 0.01 * random.nextGaussian();
      for (int i = 0; i < n; i++) {
        x[t][i] += own * random.nextGaussian();
        y[t] += weights[i] * x[t][i];
      }
    }
    return new DriftingStream(x, y);
  }

  private static void assertExact(DriftingStream data, int rank, Backend backend) {
    int n = data.x()[0].length;
    var lowRank = Algorithm.lowRank(0.03, rank).with("noise", 2);
    try (var filter = Estimator.create(lowRank, n, backend, Precision.DOUBLE);
        var exact = Estimator.create(Algorithm.leastSquares(0.03).with("noise", 2), n)) {
      assertThat(Setup.relativeError(Setup.feed(filter, data), Setup.feed(exact, data)))
          .isLessThan(1e-9);
      assertThat(Setup.relativeError(filter.weights(), exact.weights())).isLessThan(1e-9);
      assertThat(Setup.relativeError(filter.gains(), exact.gains())).isLessThan(1e-9);
      double[] unseen = new Random(2).doubles(n).toArray();
      assertThat(Setup.relativeError(bounds(filter, unseen), bounds(exact, unseen)))
          .isLessThan(1e-9);
    }
  }

  private static double[] bounds(Estimator filter, double[] x) {
    Interval interval = filter.interval(x).orElseThrow();
    return new double[] {interval.lower(), interval.upper()};
  }

  @Tag("kernel")
  @ParameterizedTest
  @CsvSource({"1, 1, SIMD", "7, 7, SCALAR", "7, 7, SIMD", "20, 500, SIMD", "41, 41, SIMD"})
  void atFullRankItIsTheExactFilter(int n, int rank, Backend backend) {
    assertExact(DriftingStream.of(n, 300, 0.2, 1), rank, backend);
  }

  @Test
  void itIsExactWhileTheRowsSpanNoMoreThanTheRank() {
    assertExact(factors(60, 5, 0, 200), 5, Backend.SIMD);
    assertExact(DriftingStream.of(1100, 12, 0.2, 1), 12, Backend.SIMD);
  }

  @Test
  void withAPriorAndNoDriftItIsRidgeRegression() {
    var data = DriftingStream.of(6, 80, 0.1, 1);
    try (var filter =
            Estimator.create(Algorithm.lowRank(1e-300, 6).with("prior-variance", 0.5), 6);
        var ridge = Estimator.create(Algorithm.rls(1).with("prior-variance", 0.5), 6)) {
      assertThat(Setup.relativeError(Setup.feed(filter, data), Setup.feed(ridge, data)))
          .isLessThan(1e-10);
    }
  }

  /** The equations of docs/wide.md, on a whole P and the projector Π = UᵀU. */
  @Test
  void belowFullRankItDropsTheLeastKnownDirectionAndPoolsItsVariance() {
    int n = 9;
    int rank = 3;
    double drift = 0.05;
    var data = DriftingStream.of(n, 60, 0.2, 1);
    double[][] covariance = new double[n][n];
    double[][] projector = new double[n][n];
    double[] theta = new double[n];
    double outside = 0;
    double[] expected = new double[data.steps()];
    for (int t = 0; t < expected.length; t++) {
      double[] x = data.x()[t];
      double[] added = x.clone();
      addScaled(added, -1, times(projector, added));
      addScaled(added, -1, times(projector, added));
      addOuter(projector, 1, normalised(added), normalised(added));
      double[] gain = times(covariance, x);
      expected[t] = data.y()[t] - dot(theta, x);
      addScaled(theta, expected[t] / (1 + dot(gain, x)), gain);
      addOuter(covariance, -1 / (1 + dot(gain, x)), gain, gain);
      if (t >= rank) {
        double[] weakest =
            normalised(times(projector, times(covariance, times(covariance, added))));
        double[] linked = times(covariance, weakest);
        double variance = dot(weakest, linked);
        addOuter(covariance, -1, weakest, linked);
        addOuter(covariance, -1, linked, weakest);
        addOuter(covariance, variance + outside, weakest, weakest);
        addOuter(projector, -1, weakest, weakest);
        double change = (variance - outside) / (n - rank);
        outside += change;
        for (int i = 0; i < n; i++) {
          addScaled(covariance[i], -change, projector[i]);
          covariance[i][i] += change;
        }
      }
      outside += drift;
      for (int i = 0; i < n; i++) {
        covariance[i][i] += drift;
      }
    }
    try (var filter = Estimator.create(Algorithm.lowRank(drift, rank), n)) {
      assertThat(Setup.relativeError(Setup.feed(filter, data), expected)).isLessThan(1e-7);
    }
  }

  @Test
  void onCorrelatedInputsItStaysNearTheExactFilterAndFarAheadOfNlms() {
    var data = factors(150, 10, 1e-4, 3000);
    double lowRank = lateRmse(Algorithm.lowRank(1e-9, 12).with("prior-variance", 1e4), data);
    assertThat(lowRank)
        .isLessThan(1.1 * lateRmse(Algorithm.rls(1).with("prior-variance", 1e4), data));
    assertThat(lowRank).isLessThan(0.5 * lateRmse(Algorithm.nlms(1), data));
  }

  private static double lateRmse(Algorithm algorithm, DriftingStream data) {
    try (var filter = Estimator.create(algorithm, data.x()[0].length)) {
      return Math.sqrt(
          Arrays.stream(Setup.feed(filter, data))
              .skip(100)
              .map(e -> e * e)
              .average()
              .orElseThrow());
    }
  }

  @Test
  void aRankIsAWholeNumber() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Algorithm.lowRank(1, 0))
        .withMessageContaining("rank must be a whole number");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Algorithm.lowRank(1, 2).with("rank", 2.5));
  }

  private static double dot(double[] a, double[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += a[i] * b[i];
    }
    return sum;
  }

  private static double[] times(double[][] matrix, double[] x) {
    return Arrays.stream(matrix).mapToDouble(row -> dot(row, x)).toArray();
  }

  private static double[] normalised(double[] x) {
    double norm = Math.sqrt(dot(x, x));
    return Arrays.stream(x).map(v -> v / norm).toArray();
  }

  private static void addScaled(double[] a, double scale, double[] b) {
    Arrays.setAll(a, i -> a[i] + scale * b[i]);
  }

  private static void addOuter(double[][] matrix, double scale, double[] a, double[] b) {
    for (int i = 0; i < a.length; i++) {
      addScaled(matrix[i], scale * a[i], b);
    }
  }
}
