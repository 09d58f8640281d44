package io.gaintrack;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.QRDecomposition;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Inputs that break the plain recursion. */
class RlsHardInputsTest {
  private final Random random = new Random(11);

  private double noise() {
    return random.nextGaussian();
  }

  /** Learns from rows [y, x...], and returns the errors. */
  private static double[] feed(Estimator rls, int count, IntFunction<double[]> rows) {
    double[] errors = new double[count];
    for (int t = 0; t < count; t++) {
      double[] row = rows.apply(t);
      errors[t] = rls.update(Arrays.copyOfRange(row, 1, row.length), row[0]);
    }
    return errors;
  }

  private static double largest(double[] values, int from) {
    return Arrays.stream(values).skip(from).map(Math::abs).max().orElseThrow();
  }

  /** A row of y = 1 + slope·x + noise, with an intercept. */
  private double[] line(double slope, double x, double noiseSd) {
    return new double[] {1 + slope * x + noiseSd * noise(), 1, x};
  }

  @ParameterizedTest
  @CsvSource({"0, false", "0, true", "500, false", "500, true"})
  void survivesALongSilence(int rowsBefore, boolean prior) {
    Algorithm algorithm =
        prior ? Algorithm.rls(0.99).with("prior-variance", 100) : Algorithm.rls(0.99);
    try (Estimator rls = Estimator.create(algorithm, 1)) {
      feed(rls, rowsBefore, _ -> new double[] {noise(), noise()});
      feed(rls, 200_000, _ -> new double[2]);
      assertThat(rls.gains()[0]).isFinite();
      feed(rls, 5, t -> new double[] {2 * (t + 1), t + 1});
      assertThat(rls.weights()[0]).isCloseTo(2, within(1e-4));
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.9, 0.99, 1})
  void aColumnMayWakeLateAndSleepAgain(double gamma) {
    try (Estimator rls = Estimator.create(Algorithm.rls(gamma), 3)) {
      double[] errors =
          feed(
              rls,
              30_000,
              t -> {
                double x = noise();
                double on = t < 600 || (t > 10_000 && t < 20_000) ? 0 : 1;
                return new double[] {x + 3 * on + 0.1 * noise(), on, x, 1};
              });
      assertThat(largest(errors, 10)).isLessThan(3.5);
      assertThat(largest(errors, 610)).isLessThan(0.7);
    }
  }

  @ParameterizedTest
  @CsvSource({"1, 1.7e9, 1", "0.99, 1.7e9, 1", "0.99, 1.7e12, 1000", "1, 1.7e18, 1e9"})
  void aTimestampIsAsGoodAsACentredOne(double gamma, double epoch, double tick) {
    try (Estimator raw = Estimator.create(Algorithm.rls(gamma), 3);
        Estimator centred = Estimator.create(Algorithm.rls(gamma), 3)) {
      for (int t = 0; t < 5000; t++) {
        double x = noise();
        double y = 2 * x + 0.01 * t + 0.1 * noise();
        double error = raw.update(new double[] {epoch + tick * t, x, 1}, y);
        double expected = centred.update(new double[] {t - 2500, x, 1}, y);
        if (t > 10) {
          assertThat(error).isCloseTo(expected, within(1e-4));
        }
      }
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.95, 1})
  void dependentColumnsGiveRightPredictionsAndSmallWeights(double gamma) {
    List<IntFunction<double[]>> streams =
        List.of(
            _ -> {
              double x = noise();
              return new double[] {x + 0.1 * noise(), x, x, noise(), 1};
            },
            _ -> {
              double x = noise();
              return new double[] {x + 0.1 * noise(), 0.3 * x, x / 7, -1.1 * x, Math.PI * x};
            },
            t -> new double[] {t % 2 + 0.1 * noise(), 0.1, t % 2, 1 - t % 2, 1},
            t -> {
              double start = 1.7e9 + 60.0 * t;
              double length = random.nextInt(10);
              return new double[] {length + 0.1 * noise(), 1, start, start + length, length};
            });
    for (IntFunction<double[]> stream : streams) {
      try (Estimator rls = Estimator.create(Algorithm.rls(gamma), 4)) {
        assertThat(largest(feed(rls, 100_000, stream), 30)).isLessThan(0.7);
        assertThat(largest(Arrays.copyOfRange(rls.weights(), 1, 4), 0)).isLessThan(5);
        assertThat(rls.standardErrors().orElseThrow()).contains(Double.POSITIVE_INFINITY);
      }
    }
  }

  /** Columns are an input, a setting that is constant for 200 rows, and the intercept. */
  @ParameterizedTest
  @CsvSource({"0, 1, 2, 2", "0, 1, 2, 1", "1, 2, 0, 2", "1, 2, 0, 1", "2, 0, 1, 2", "0, 2, 1, 1"})
  void theLevelIsTheInterceptsUntilAWeightIsIdentified(
      int input, int setting, int ones, double start) throws IOException {
    double[] errors = new double[203];
    Estimator rls = Estimator.create(Algorithm.rls(0.99), 3);
    for (int t = 0; t < errors.length; t++) {
      double[] x = new double[3];
      x[input] = t == 0 ? 0.01 : noise();
      x[setting] = t < 200 ? start : start + 2;
      x[ones] = 1;
      errors[t] = rls.update(x, 500 + 5 * x[input] + 10 * x[setting]);
      if (t == 1) {
        assertThat(errors[t]).isCloseTo(5 * (x[input] - 0.01), within(1e-9));
      } else if (t == 100) {
        var bytes = new ByteArrayOutputStream();
        rls.writeTo(bytes);
        rls.close();
        rls = Estimator.readFrom(new ByteArrayInputStream(bytes.toByteArray()));
      }
    }
    assertThat(Arrays.copyOfRange(errors, 199, 203))
        .containsExactly(new double[] {0, 20, 0, 0}, within(1e-8));
    double[] weights = rls.weights();
    assertThat(new double[] {weights[input], weights[setting], weights[ones]})
        .containsExactly(new double[] {5, 10, 500}, within(1e-8));
    rls.close();
  }

  @Test
  void fewerDistinctRowsThanColumnsShowNoFalseDirection() {
    double[][] rows = new double[40][];
    Arrays.setAll(rows, _ -> random.doubles(201).map(_ -> noise()).toArray());
    try (Estimator rls = Estimator.create(Algorithm.rls(0.99), 200)) {
      assertThat(largest(feed(rls, 800, t -> rows[t % rows.length]), rows.length)).isLessThan(1e-9);
      assertThat(Arrays.copyOfRange(rls.weights(), rows.length, 200)).containsOnly(0);
    }
  }

  @Test
  void aDegenerateStartGivesOlsInAnyColumnOrder() {
    double[][] x = new double[14][];
    double[] y = new double[x.length];
    for (int t = 0; t < x.length; t++) {
      x[t] = t == 1 ? x[0] : new double[] {1, noise(), t < 10 ? 0.7 : noise(), 1e4 * noise()};
      y[t] = noise();
    }
    var order = new ArrayList<>(List.of(0, 1, 2, 3));
    for (int trial = 0; trial < 50; trial++) {
      Collections.shuffle(order, random);
      double[][] shuffled = new double[x.length][];
      try (Estimator rls = Estimator.create(Algorithm.rls(1), 4)) {
        for (int t = 0; t < x.length; t++) {
          double[] row = x[t];
          shuffled[t] = order.stream().mapToDouble(i -> row[i]).toArray();
          rls.update(shuffled[t], y[t]);
          if (t >= 10) {
            var design = MatrixUtils.createRealMatrix(Arrays.copyOf(shuffled, t + 1));
            var targets = MatrixUtils.createRealVector(Arrays.copyOf(y, t + 1));
            double[] ols = new QRDecomposition(design).getSolver().solve(targets).toArray();
            assertThat(rls.weights()).containsExactly(ols, within(1e-10));
          }
        }
      }
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 300})
  void recoversFromAnOutlierBelowTheLimit(int rowsBefore) {
    try (Estimator rls = Estimator.create(Algorithm.rls(0.95), 2)) {
      feed(rls, rowsBefore, _ -> line(2, noise(), 0.01));
      rls.update(new double[] {1, 1e19}, 1);
      feed(rls, 2500, _ -> line(-3, noise(), 0.01));
      assertThat(rls.weights()).containsExactly(new double[] {1, -3}, within(0.02));
    }
  }

  @Test
  void refusesAnAbsurdValueAndLosesNothing() {
    try (Estimator rls = Estimator.create(Algorithm.rls(1), 2)) {
      feed(rls, 20, _ -> line(2, noise(), 0.1));
      double[] before = rls.weights();
      for (double bad : new double[] {Double.NaN, Double.NEGATIVE_INFINITY, 1e30, -1e30}) {
        assertThatIllegalArgumentException()
            .isThrownBy(() -> rls.update(new double[] {1, bad}, 1))
            .withMessageContaining("x[1]");
        MemorySegment rows = MemorySegment.ofArray(new double[] {1, 5, 1, bad});
        MemorySegment targets = MemorySegment.ofArray(new double[2]);
        assertThatIllegalArgumentException()
            .isThrownBy(() -> rls.updateAll(rows, targets, MemorySegment.ofArray(new double[2])))
            .withMessageContaining("row 1, column 1");
      }
      assertThat(rls.weights()).isEqualTo(before);
    }
  }

  @Test
  void anInputThatFadesToNothingLeavesItsWeightAlone() {
    try (Estimator rls = Estimator.create(Algorithm.rls(0.99), 2)) {
      feed(rls, 500, _ -> line(2, noise(), 1));
      feed(rls, 200_000, _ -> line(2, 1e-9 * noise(), 1));
      assertThat(rls.weights()[1]).isCloseTo(2, within(0.5));
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-30, 1e-9, 1e15})
  void unitsDoNotMatter(double unit) {
    try (Estimator plain = Estimator.create(Algorithm.rls(0.9), 2);
        Estimator scaled = Estimator.create(Algorithm.rls(0.9), 2)) {
      for (int t = 0; t < 1000; t++) {
        double[] row = line(2, t < 300 || t > 800 ? noise() : 0, 1);
        assertThat(scaled.update(new double[] {1, unit * row[2]}, row[0]))
            .isCloseTo(plain.update(new double[] {1, row[2]}, row[0]), within(1e-9));
      }
    }
  }
}
