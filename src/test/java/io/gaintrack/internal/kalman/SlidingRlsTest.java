package io.gaintrack.internal.kalman;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import io.gaintrack.Algorithm;
import io.gaintrack.Backend;
import io.gaintrack.Estimator;
import io.gaintrack.Precision;
import io.gaintrack.testing.DirectFit;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.hipparchus.distribution.continuous.TDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SlidingRlsTest {
  private final SplittableRandom random = new SplittableRandom(5);
  private final List<double[]> window = new ArrayList<>();

  private static Algorithm sliding(int length) {
    return Algorithm.rls(1).with("window", length);
  }

  private static double[] inputs(double[] row) {
    return Arrays.copyOf(row, row.length - 1);
  }

  /** Correlated inputs, an intercept, and the target. */
  private double[] row(int n) {
    double[] row = new double[n + 1];
    double shared = random.nextGaussian();
    for (int i = 0; i < n; i++) {
      row[i] = i == n - 1 ? 1 : 3 + shared + random.nextGaussian();
      row[n] += (i % 3 - 0.5) * row[i];
    }
    row[n] += random.nextGaussian();
    return row;
  }

  private void feed(Estimator estimator, double[] row, int length) {
    estimator.update(inputs(row), row[row.length - 1]);
    window.add(row);
    if (window.size() > length) {
      window.removeFirst();
    }
  }

  private void assertIsTheDirectFit(Estimator estimator) {
    DirectFit direct = DirectFit.of(window);
    assertThat(estimator.weights()).containsExactly(direct.weights(), within(1e-10));
    assertThat(estimator.standardErrors().orElseThrow())
        .containsExactly(direct.standardErrors(), within(1e-10));
  }

  @ParameterizedTest
  @CsvSource({"1, 2, SIMD", "3, 6, SCALAR", "4, 32, SIMD", "5, 77, SCALAR", "35, 80, SIMD"})
  void everyRowHasTheFitOfItsWindow(int n, int length, Backend backend) {
    try (var estimator = Estimator.create(sliding(length), n, backend, Precision.DOUBLE)) {
      for (int t = 0; t < 3 * length + 40; t++) {
        feed(estimator, row(n), length);
        if (window.size() > Math.min(n + 2, length - 1)) {
          assertIsTheDirectFit(estimator);
        }
      }
      DirectFit direct = DirectFit.of(window);
      double[] x = inputs(row(n));
      double half =
          new TDistribution(length - n).inverseCumulativeProbability(0.975)
              * Math.sqrt(direct.noise() * (1 + direct.leverage(x)));
      assertThat(estimator.interval(x).orElseThrow().upper() - estimator.predict(x))
          .isCloseTo(half, within(1e-4 * half));
    }
  }

  @ParameterizedTest
  @CsvSource({"0, 0", "4, 4", "0, 2", "0, 4"})
  void anOutlierOfAnySizeLeavesNoTrace(int firstColumn, int lastColumn) {
    int length = 50;
    try (var estimator = Estimator.create(sliding(length), 4)) {
      for (double size = 10; size < 1e19; size *= 10) {
        double[] wild = row(4);
        for (int i = firstColumn; i <= lastColumn; i++) {
          wild[i] *= size;
        }
        feed(estimator, wild, length);
        for (int t = 1; t <= length + 6; t++) {
          feed(estimator, row(4), length);
          if (t >= length) {
            assertIsTheDirectFit(estimator);
          }
        }
      }
    }
  }

  @Test
  void rowsThatFadeAwayLeaveNoTrace() {
    try (var estimator = Estimator.create(sliding(40), 3)) {
      for (int t = 0; t < 200; t++) {
        double scale = 1e17 * Math.pow(0.7, t);
        feed(estimator, Arrays.stream(row(3)).map(value -> value * scale).toArray(), 40);
        if (t > 10) {
          assertThat(estimator.weights())
              .containsExactly(DirectFit.of(window).weights(), within(1e-10));
        }
      }
    }
  }

  @Test
  void noErrorBuildsUpOverMillionsOfRows() {
    try (var estimator = Estimator.create(sliding(20), 3)) {
      for (int t = 0; t < 2_000_019; t++) {
        feed(estimator, row(3), 20);
      }
      assertIsTheDirectFit(estimator);
    }
  }

  @Test
  void levelsThatComeAndGoAreFittedAsIfTheWindowWereAllThereWas() {
    for (int length : new int[] {3, 9, 25, 70}) {
      window.clear();
      try (var estimator = Estimator.create(sliding(length), 8);
          var fresh = Estimator.create(sliding(length), 8)) {
        for (int t = 0; t < 500; t++) {
          // A column, a multiple of it, five levels that sum to the intercept, and the target
          double[] row = new double[9];
          row[0] = random.nextGaussian();
          row[1] = 0.1 * row[0];
          row[2 + Math.min(random.nextInt(6), random.nextInt(5))] = 1;
          row[7] = 1;
          row[8] = row[0] + 3 * row[3] + random.nextGaussian();
          feed(estimator, row, length);
          fresh.reset();
          window.forEach(kept -> fresh.update(inputs(kept), kept[8]));
          assertThat(estimator.weights())
              .as("row %d, window %d", t, length)
              .containsExactly(fresh.weights(), within(1e-8));
        }
      }
    }
  }

  @Test
  void aPriorStaysAsARidgeAroundTheFirstWeights() {
    try (var estimator = Estimator.create(sliding(10).with("prior-variance", 0.25), 2)) {
      estimator.reset(new double[] {7, -1});
      for (int t = 0; t < 45; t++) {
        feed(estimator, row(2), 10);
      }
      window.addAll(List.of(new double[] {2, 0, 14}, new double[] {0, 2, -2}));
      assertThat(estimator.weights())
          .containsExactly(DirectFit.of(window).weights(), within(1e-10));
    }
  }

  @Test
  void aSaveAtAnyRowChangesNoBit() throws IOException {
    try (var whole = Estimator.create(sliding(70), 3);
        var reloaded = Estimator.create(sliding(70), 3)) {
      for (int t = 0; t < 300; t++) {
        double[] row = row(3);
        row[t % 4] *= t % 53 == 0 ? 1e9 : 1;
        assertThat(reloaded.update(inputs(row), row[3]))
            .isEqualTo(whole.update(inputs(row), row[3]));
        var bytes = new ByteArrayOutputStream();
        reloaded.writeTo(bytes);
        reloaded.restore(new ByteArrayInputStream(bytes.toByteArray()));
      }
    }
  }

  @Test
  void aWindowTakesThePlaceOfForgetting() {
    assertThat(Algorithm.of("rls", Map.of("window", List.of(9.0)))).isEqualTo(sliding(9));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Algorithm.rls(0.9).with("window", 9))
        .withMessageContaining("forgetting must be 1");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Algorithm.rls(1).with("window", 2.5))
        .withMessageContaining("whole number");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Estimator.create(sliding(1_000_000_000), 10_000))
        .withMessageContaining("of memory");
  }
}
