package io.gaintrack.internal.auto;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.gaintrack.Algorithm;
import io.gaintrack.Backend;
import io.gaintrack.Estimator;
import io.gaintrack.Precision;
import io.gaintrack.internal.runtime.Workspace;
import io.gaintrack.testing.DriftingStream;
import java.lang.foreign.Arena;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("kernel")
class EquationsTest {
  private static Workspace space(int n, boolean simd) {
    return new Workspace(n, simd, false, Arena.ofAuto());
  }

  @ParameterizedTest
  @EnumSource(names = {"SCALAR", "SIMD"})
  void autostepFollowsThePublishedEquations(Backend backend) {
    int n = 11;
    var data = DriftingStream.of(n, 500, 0.3, 1);
    double[] w = new double[n];
    double[] h = new double[n];
    double[] v = new double[n];
    double[] alpha = new double[n];
    Arrays.fill(alpha, 0.1);
    try (var filter = Estimator.create(Algorithm.autostep(), n, backend, Precision.DOUBLE)) {
      for (int t = 0; t < data.steps(); t++) {
        double[] x = data.x()[t];
        double delta = data.y()[t] - Baselines.dot(w, x);
        double effective = 0;
        for (int i = 0; i < n; i++) {
          double g = delta * x[i] * h[i];
          v[i] = Math.max(Math.abs(g), v[i] + alpha[i] * x[i] * x[i] * (Math.abs(g) - v[i]) / 1e4);
          alpha[i] *= v[i] == 0 ? 1 : Math.exp(0.01 * g / v[i]);
          effective += alpha[i] * x[i] * x[i];
        }
        for (int i = 0; i < n; i++) {
          alpha[i] /= Math.max(effective, 1);
          w[i] += alpha[i] * delta * x[i];
          h[i] = h[i] * (1 - alpha[i] * x[i] * x[i]) + alpha[i] * delta * x[i];
        }
        assertThat(filter.update(x, data.y()[t])).isCloseTo(delta, within(1e-10));
      }
      assertThat(filter.gains()).containsExactly(alpha, within(1e-12));
    }
  }

  /** Inputs of ±1 have fixed ranges, so the gains that it reports are all that a step needs. */
  @ParameterizedTest
  @EnumSource(names = {"SCALAR", "SIMD"})
  void autoK1MovesItsWeightsByTheKalmanGainOfK1(Backend backend) {
    int n = 11;
    var random = new Random(2);
    try (var filter = Estimator.create(Algorithm.autoK1(), n, backend, Precision.DOUBLE)) {
      for (int t = 0; t < 300; t++) {
        double[] x = random.doubles(n).map(u -> u < 0.5 ? -1 : 1).toArray();
        double[] p = filter.gains();
        double[] expected = filter.weights();
        double delta = filter.update(x, x[0] * Math.sin(t / 30.0) + random.nextGaussian());
        // Equation (11) with R̂ = 1, once the first rows have set R̂
        Arrays.setAll(
            expected, i -> expected[i] + p[i] * x[i] * delta / (1 + Arrays.stream(p).sum()));
        if (t > 20) {
          assertThat(filter.weights()).containsExactly(expected, within(1e-12));
        }
      }
    }
  }

  /** With x = 1 and R = 1, the filter that knows q settles at P = (q + √(q² + 4q))/2. */
  @ParameterizedTest
  @ValueSource(doubles = {0.001, 0.1, 3})
  void autoKalmanLearnsTheDriftOfALevel(double q) {
    var signals = new Signals(4, 10_000);
    double[] level = signals.walk(0, Math.sqrt(q));
    double logSum = 0;
    try (var filter = Estimator.create(Algorithm.autoKalman(), 1)) {
      for (int t = 0; t < level.length; t++) {
        filter.update(new double[] {1}, level[t] + signals.normal());
        logSum += t < 5000 ? 0 : Math.log(filter.gains()[0]);
      }
    }
    assertThat(Math.exp(logSum / 5000) / ((q + Math.sqrt(q * q + 4 * q)) / 2)).isBetween(0.7, 1.4);
  }

  @Test
  void aBlendFindsTheMixtureThatBeatsEveryFilter() {
    var random = new Random(5);
    var blend = new Blend(new State(space(1, false)), 3);
    for (int t = 0; t < 3000; t++) {
      double y = random.nextGaussian();
      // Independent errors of variance 1, 1 and 100: the best shares are as their precisions.
      double[] predictions = {
        y + random.nextGaussian(), y + random.nextGaussian(), y + 10 * random.nextGaussian()
      };
      blend.reshare();
      blend.score(predictions, y);
    }
    assertThat(blend.shares).containsExactly(new double[] {0.5, 0.5, 0}, within(0.2));
  }
}
