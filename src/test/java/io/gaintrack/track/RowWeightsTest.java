package io.gaintrack.track;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import io.gaintrack.Algorithm;
import io.gaintrack.Estimator;
import io.gaintrack.testing.DirectFit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.hipparchus.distribution.continuous.TDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RowWeightsTest {
  private final SplittableRandom random = new SplittableRandom(8);

  private static Tracker.Builder builder(Algorithm algorithm) {
    return Tracker.builder("y", List.of("a")).algorithm(algorithm);
  }

  private static double[] scaled(double weight, double... row) {
    return Arrays.stream(row).map(value -> value * Math.sqrt(weight)).toArray();
  }

  @ParameterizedTest
  @CsvSource({"0, 0, 0", "0, 1, 0", "0, 0, 2", "40, 0, 0", "40, 1, 0"})
  void rlsIsWeightedLeastSquares(int window, int lags, int horizon) {
    Algorithm rls = window == 0 ? Algorithm.rls(1) : Algorithm.rls(1).with("window", window);
    List<double[]> rows = new ArrayList<>();
    double[] a = random.doubles(300).toArray();
    double[] y = new double[a.length];
    try (Tracker tracker = builder(rls).lags(lags).horizon(horizon).build()) {
      for (int t = 0; t < a.length; t++) {
        double weight = t % 7 == 3 ? 0 : Math.pow(10, random.nextDouble(-4, 4));
        y[t] = 2 * a[t] + 5 + random.nextGaussian() / Math.sqrt(weight + 0.01);
        Forecast forecast = tracker.update(new double[] {a[t]}, List.of(), y[t], weight);
        if (t < lags + horizon || weight == 0) {
          continue;
        }
        double[] x =
            lags == 0
                ? new double[] {a[t - horizon], 1}
                : new double[] {a[t], y[t - 1], a[t - 1], 1};
        if (t > 280 && horizon == 0) {
          DirectFit before = DirectFit.of(rows);
          double half =
              new TDistribution(rows.size() - x.length).inverseCumulativeProbability(0.975)
                  * Math.sqrt(before.noise() * (1 / weight + before.leverage(x)));
          assertThat(forecast.upper() - forecast.value()).isCloseTo(half, within(1e-4 * half));
        }
        double[] row = Arrays.copyOf(x, x.length + 1);
        row[x.length] = y[t];
        rows.add(scaled(weight, row));
        if (window > 0 && rows.size() > window) {
          rows.removeFirst();
        }
      }
      DirectFit direct = DirectFit.of(rows);
      assertThat(tracker.weightValues()).containsExactly(direct.weights(), within(1e-11));
      assertThat(tracker.estimator().standardErrors().orElseThrow())
          .containsExactly(direct.standardErrors(), within(1e-11));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"kalman", "ls", "nlms"})
  void aWeightDividesTheNoise(String name) {
    Algorithm algorithm = Algorithm.of(name, Map.of());
    try (Tracker weighted = builder(algorithm.withNoise(6)).build();
        Tracker plain = builder(algorithm.withNoise(2)).build()) {
      for (int t = 0; t < 100; t++) {
        double[] x = {random.nextGaussian()};
        double y = x[0] + random.nextGaussian();
        assertThat(weighted.update(x, List.of(), y, 3).value())
            .isCloseTo(plain.update(x, y).value(), within(1e-12));
      }
    }
  }

  /** These put off a part of each step, which still needs the scaled row. */
  @ParameterizedTest
  @ValueSource(strings = {"k1", "k2"})
  void theGainLearnersSeeTheScaledRows(String name) {
    Algorithm algorithm = Algorithm.of(name, Map.of());
    try (Tracker tracker = builder(algorithm).build();
        Estimator estimator = Estimator.create(algorithm, 2)) {
      for (int t = 0; t < 200; t++) {
        double a = random.nextGaussian();
        double y = a + random.nextGaussian();
        double weight = t % 5 == 0 ? 1 : random.nextDouble(0.1, 3);
        tracker.update(new double[] {a}, List.of(), y, weight);
        estimator.update(scaled(weight, a, 1), Math.sqrt(weight) * y);
      }
      assertThat(tracker.weightValues()).isEqualTo(estimator.weights());
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"auto", "auto-k1", "auto-kalman", "lms", "idbd", "autostep"})
  void theOthersRefuse(String name) {
    try (Tracker tracker = builder(Algorithm.of(name, Map.of())).build()) {
      assertThatIllegalArgumentException()
          .isThrownBy(() -> tracker.update(new double[] {1}, List.of(), 2, 0.5))
          .withMessageContainingAll(name + " cannot weight rows", "rls");
      assertThat(tracker.rowsRead()).isZero();
    }
  }

  @Test
  void aWeightThatWouldOverflowIsRefused() {
    try (Tracker tracker = builder(Algorithm.rls(1)).build()) {
      assertThatIllegalArgumentException()
          .isThrownBy(() -> tracker.update(new double[] {1}, List.of(), 2, 1e300))
          .withMessageContaining("from 0 to");
    }
  }
}
