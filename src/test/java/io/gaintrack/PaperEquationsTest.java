package io.gaintrack;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.gaintrack.internal.spec.Catalog;
import io.gaintrack.testing.DriftingStream;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("kernel")
class PaperEquationsTest {
  @ParameterizedTest
  @CsvSource({"lms,0.7,2.5", "nlms,1.2,0.3", "k1,0.003,2.5", "k2,0.01,0.3", "idbd,0.0003,1"})
  void everyBackEndFollowsTheEquations(String name, double mu, double noise) {
    Algorithm algorithm = Algorithm.of(name, Map.of("mu", List.of(mu)));
    algorithm = name.equals("idbd") ? algorithm : algorithm.withNoise(noise);
    var data = DriftingStream.of(21, 1000, 0.5, 1);
    var paper = new PaperFilter(name, mu, noise, 21);
    double[] errors =
        IntStream.range(0, 1000).mapToDouble(t -> paper.update(data.x()[t], data.y()[t])).toArray();
    for (Backend backend : List.of(Backend.SCALAR, Backend.SIMD)) {
      for (Precision precision : Precision.values()) {
        double tolerance = precision == Precision.DOUBLE ? 1e-11 : 1e-4;
        try (var filter = Estimator.create(algorithm, 21, backend, precision)) {
          assertThat(Setup.relativeError(Setup.feed(filter, data), errors)).isLessThan(tolerance);
          assertThat(Setup.relativeError(filter.weights(), paper.theta)).isLessThan(tolerance);
          if (!name.endsWith("lms")) {
            assertThat(logs(filter.gains())).containsExactly(paper.beta, within(10 * tolerance));
          }
        }
      }
    }
  }

  /** Outliers push μδxh far beyond the short series, up and down. */
  @ParameterizedTest
  @CsvSource({"k1,0.05,400", "k2,0.05,60", "idbd,0.01,900"})
  void largeMetaUpdatesFollowTheEquations(String name, double mu, double outlier) {
    double largest = 0;
    for (int n = 1; n <= 70; n++) {
      var data = DriftingStream.of(n, 7, 0.5, n);
      data.y()[6] += outlier;
      var paper = new PaperFilter(name, mu, 1, n);
      Algorithm algorithm = Algorithm.of(name, Map.of("mu", List.of(mu)));
      try (var scalar = Estimator.create(algorithm, n, Backend.SCALAR, Precision.DOUBLE);
          var simd = Estimator.create(algorithm, n, Backend.SIMD, Precision.DOUBLE)) {
        for (int t = 0; t < 7; t++) {
          paper.update(data.x()[t], data.y()[t]);
          scalar.update(data.x()[t], data.y()[t]);
          simd.update(data.x()[t], data.y()[t]);
        }
        assertThat(logs(simd.gains())).as("n = %d", n).containsExactly(paper.beta, within(1e-9));
        assertThat(logs(scalar.gains())).containsExactly(logs(simd.gains()), within(1e-9));
        assertThat(Setup.relativeError(simd.weights(), scalar.weights())).isLessThan(1e-9);
        assertThat(Setup.relativeError(simd.weights(), paper.theta)).isLessThan(1e-9);
      }
      largest = Math.max(largest, paper.largestMetaUpdate);
    }
    assertThat(largest).isGreaterThan(10);
  }

  @ParameterizedTest
  @MethodSource("io.gaintrack.Algorithm#names")
  void simdAgreesWithScalarAtEverySize(String name) {
    var algorithm = Algorithm.of(name, Map.of());
    boolean linear = Catalog.get(name).stateSize(10_007, algorithm.parameters()) < 1e6;
    IntStream large = linear ? IntStream.of(1021, 10_007) : IntStream.of(131, 257);
    for (int n : IntStream.concat(IntStream.rangeClosed(1, 70), large).toArray()) {
      // A tuning-free method costs many steps of the others, so it gets fewer.
      var data = DriftingStream.of(n, name.equals("auto") ? 12 : Math.min(n + 20, 90), 0.1, n);
      try (var scalar = Estimator.create(algorithm, n, Backend.SCALAR, Precision.DOUBLE);
          var simd = Estimator.create(algorithm, n, Backend.SIMD, Precision.DOUBLE)) {
        String size = "n = " + n;
        assertThat(Setup.relativeError(Setup.feed(simd, data), Setup.feed(scalar, data)))
            .as(size)
            .isLessThan(1e-9);
        assertThat(Setup.relativeError(simd.weights(), scalar.weights())).as(size).isLessThan(1e-9);
        assertThat(Setup.relativeError(simd.gains(), scalar.gains())).as(size).isLessThan(1e-9);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"k1", "k2", "idbd", "kalman"})
  void gainsTellWhichInputsDrift(String name) {
    Algorithm algorithm =
        name.equals("kalman")
            ? Algorithm.kalman(1, 1, 0, 0, 0, 0, 0, 0)
            : Algorithm.of(name, Map.of());
    try (var filter = Estimator.create(algorithm, 8)) {
      Setup.feed(filter, DriftingStream.of(8, 20_000, 1, 3));
      double[] gains = filter.gains();
      double steady = Arrays.stream(gains, 2, 8).max().orElseThrow();
      assertThat(Math.min(gains[0], gains[1])).isGreaterThan(3 * steady);
    }
  }

  private static double[] logs(double[] values) {
    return Arrays.stream(values).map(Math::log).toArray();
  }
}
