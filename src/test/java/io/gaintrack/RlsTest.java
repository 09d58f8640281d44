package io.gaintrack;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.gaintrack.testing.NistFile;
import io.gaintrack.testing.SharedData;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.hipparchus.distribution.continuous.TDistribution;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.QRDecomposition;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** RLS against certified values and the equations, on each back end. */
@Tag("kernel")
@ParameterizedClass
@EnumSource(names = {"SCALAR", "SIMD"})
class RlsTest {
  private final Backend backend;
  private final Random random = new Random(5);

  RlsTest(Backend backend) {
    this.backend = backend;
  }

  private Estimator create(Algorithm algorithm, int n) {
    return Estimator.create(algorithm, n, backend, Precision.DOUBLE);
  }

  private double[] gaussians(int n) {
    return random.doubles(n).map(_ -> random.nextGaussian()).toArray();
  }

  @Test
  void matchesTheCoefficientsOfRAtEveryStep() throws IOException {
    List<String> data = Files.readAllLines(SharedData.path("rls/macrodata.csv"));
    List<String> results = Files.readAllLines(SharedData.path("rls/results_rls_R.csv"));
    assertThat(results).hasSize(data.size() - 2);
    try (Estimator rls = create(Algorithm.rls(1), 2)) {
      for (int row = 1; row < data.size(); row++) {
        double[] cells = cells(data.get(row));
        rls.update(new double[] {1, cells[8]}, cells[7]);
        if (row > 2) {
          double[] expected = Arrays.copyOf(cells(results.get(row - 2)), 2);
          assertThat(rls.weights()).as("row %d", row).containsExactly(expected, within(1e-10));
        }
      }
    }
  }

  private static double[] cells(String line) {
    return Arrays.stream(line.split(",")).mapToDouble(Double::parseDouble).toArray();
  }

  @ParameterizedTest
  @ValueSource(strings = {"Longley", "Norris", "Pontius"})
  void getsTheCertifiedDigits(String name) {
    NistFile file = NistFile.read("nist-linear/" + name);
    int n = file.certified().length;
    try (Estimator rls = create(Algorithm.rls(1), n)) {
      for (double[] row : file.rows()) {
        double[] x = Arrays.copyOf(row, n);
        x[0] = 1;
        if (name.equals("Pontius")) {
          x[2] = x[1] * x[1];
        }
        rls.update(x, row[0]);
      }
      assertThat(NistFile.digits(rls.weights(), file.certified())).isGreaterThan(9);
      assertThat(NistFile.digits(rls.standardErrors().orElseThrow(), file.standardErrors()))
          .isGreaterThan(9);
    }
  }

  @Test
  void equalsMovellansRecursionUnderTheMatchingPrior() {
    int n = 10;
    double gamma = 0.99;
    double alpha = (1 - gamma) / gamma;
    RealMatrix fxxInverse = MatrixUtils.createRealIdentityMatrix(n);
    RealVector fxy = MatrixUtils.createRealVector(n);
    try (Estimator rls = create(Algorithm.rls(gamma).with("prior-variance", 1 - gamma), n)) {
      for (int t = 0; t < 500; t++) {
        RealVector x = MatrixUtils.createRealVector(gaussians(n));
        double y = x.getEntry(0) + 10 * x.getEntry(9) + random.nextGaussian();
        RealVector z = fxxInverse.operate(x);
        fxy = x.mapMultiply((1 - gamma) * y).add(fxy.mapMultiply(gamma));
        fxxInverse =
            fxxInverse
                .subtract(z.outerProduct(z).scalarMultiply(alpha / (1 + alpha * x.dotProduct(z))))
                .scalarMultiply(1 / gamma);
        rls.update(x.toArray(), y);
        assertThat(rls.weights()).containsExactly(fxxInverse.operate(fxy).toArray(), within(1e-12));
      }
      assertThat(rls.gains()[3]).isCloseTo((1 - gamma) * fxxInverse.getEntry(3, 3), within(1e-14));
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 7, 8, 9, 15, 16, 17, 40})
  void minimisesTheDiscountedSquares(int n) {
    int count = 3 * n + 5;
    double gamma = 0.95;
    RealMatrix design = MatrixUtils.createRealMatrix(count, n);
    RealVector targets = MatrixUtils.createRealVector(count);
    try (Estimator rls = create(Algorithm.rls(gamma), n)) {
      for (int t = 0; t < count; t++) {
        RealVector x = MatrixUtils.createRealVector(gaussians(n));
        double y = random.nextGaussian();
        double expected = x.dotProduct(MatrixUtils.createRealVector(rls.weights()));
        assertThat(y - rls.update(x.toArray(), y)).isCloseTo(expected, within(1e-9));
        double root = Math.pow(gamma, (count - 1 - t) / 2.0);
        design.setRowVector(t, x.mapMultiply(root));
        targets.setEntry(t, root * y);
      }
      double[] expected = new QRDecomposition(design).getSolver().solve(targets).toArray();
      assertThat(rls.weights()).containsExactly(expected, within(1e-11));
    }
  }

  @Test
  void intervalForAMeanIsStudentsAtEveryStep() {
    double[] one = {1};
    double[] y = gaussians(40);
    try (Estimator rls = create(Algorithm.rls(1), 1)) {
      rls.update(one, y[0]);
      assertThat(rls.interval(one)).isEmpty();
      assertThat(rls.standardErrors()).isEmpty();
      for (int m = 2; m <= y.length; m++) {
        rls.update(one, y[m - 1]);
        double mean = Arrays.stream(y, 0, m).average().orElseThrow();
        double s2 = Arrays.stream(y, 0, m).map(v -> (v - mean) * (v - mean)).sum() / (m - 1);
        double t = new TDistribution(m - 1).inverseCumulativeProbability(0.975);
        assertThat(rls.interval(one).orElseThrow().upper() - mean)
            .isCloseTo(t * Math.sqrt(s2 * (1 + 1.0 / m)), withinPercentage(2e-3));
      }
    }
  }

  @Test
  void aWeightThatNoRowShowsKeepsItsStartAndHasNoInterval() {
    try (Estimator rls = create(Algorithm.rls(1), 2)) {
      rls.reset(new double[] {3, 7});
      rls.update(new double[] {1, 0}, 1);
      rls.update(new double[] {1, 0}, 2);
      assertThat(rls.weights()).containsExactly(1.5, 7);
      assertThat(rls.standardErrors().orElseThrow()).containsExactly(0.5, Double.POSITIVE_INFINITY);
      assertThat(rls.interval(new double[] {1, 0})).isPresent();
      assertThat(rls.interval(new double[] {1, 1})).isEmpty();
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 4, 100})
  void neitherACheckpointNorAQueryChangesABit(int before) throws IOException {
    try (Estimator whole = create(Algorithm.rls(0.9), 9)) {
      for (int t = 0; t < before; t++) {
        whole.update(gaussians(9), random.nextGaussian());
      }
      var bytes = new ByteArrayOutputStream();
      whole.writeTo(bytes);
      try (var resumed =
          Estimator.readFrom(new ByteArrayInputStream(bytes.toByteArray()), backend)) {
        for (int t = 0; t < 300; t++) {
          double[] x = gaussians(9);
          x[2] *= 1e-9;
          resumed.predict(x);
          resumed.gains();
          assertThat(resumed.interval(x)).isEqualTo(whole.interval(x));
          resumed.predict(gaussians(9));
          assertThat(resumed.update(x, x[0])).isEqualTo(whole.update(x, x[0]));
        }
        assertThat(resumed.weights()).isEqualTo(whole.weights());
      }
    }
  }

  @Test
  void refusesParametersOutOfRange() {
    for (double gamma : new double[] {0, -1, 1.01, Double.NaN}) {
      assertThatIllegalArgumentException()
          .isThrownBy(() -> Algorithm.rls(gamma))
          .withMessageContaining("forgetting");
    }
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Algorithm.rls(1).with("prior-variance", 0))
        .withMessageContaining("prior-variance");
  }
}
