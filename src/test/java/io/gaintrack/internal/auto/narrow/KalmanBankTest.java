package io.gaintrack.internal.auto.narrow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.gaintrack.internal.auto.Blend;
import io.gaintrack.internal.auto.State;
import io.gaintrack.internal.runtime.Workspace;
import io.gaintrack.testing.DriftingStream;
import java.lang.foreign.Arena;
import java.util.Random;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.QRDecomposition;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("kernel")
class KalmanBankTest {
  private static Workspace space(int n, boolean simd) {
    return new Workspace(n, simd, false, Arena.ofAuto());
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void eachFilterOfABankIsATextbookKalmanFilter(boolean simd) {
    int n = 3;
    var data = DriftingStream.of(n, 80, 0.1, 3);
    var bank = new KalmanBank(space(n, simd), new State(space(n, simd)), Recipe.MANY, n, false);
    for (int i = 0; i < n; i++) {
      // A prior for variance 1, corrected to one for variance 4
      bank.admit(i, 1, 0);
      bank.tighten(i, 3);
      bank.scale[i] = 1 / 4.0;
    }
    for (int t = 0; t < data.steps(); t++) {
      bank.observe(data.x()[t], data.y()[t], t + 1);
      bank.drift();
    }
    for (int k = 0; k < Recipe.MANY.size(); k++) {
      Recipe recipe = Recipe.MANY.get(k);
      if (recipe.adaptation() > 0 || recipe.outlier() < 20) {
        continue;
      }
      RealMatrix identity = MatrixUtils.createRealIdentityMatrix(n);
      RealMatrix p = identity.scalarMultiply(recipe.prior() / 4);
      RealVector theta = new ArrayRealVector(n);
      for (int t = 0; t < data.steps(); t++) {
        var x = new ArrayRealVector(data.x()[t]);
        RealVector px = p.operate(x);
        RealVector gain = px.mapDivide(1 + x.dotProduct(px));
        theta = theta.add(gain.mapMultiply(data.y()[t] - theta.dotProduct(x)));
        p = p.subtract(gain.outerProduct(px)).scalarMultiply(1 / (1 - recipe.forgetting()));
        p = p.add(p.transpose()).scalarMultiply(0.5);
        p = p.add(identity.scalarMultiply(recipe.drift() / n / 4));
      }
      for (int i = 0; i < n; i++) {
        assertThat(bank.predict(identity.getRow(i), k))
            .as("%s", recipe)
            .isCloseTo(theta.getEntry(i), within(1e-7));
      }
    }
  }

  /** Its centre moves on every row, and none of that may show. */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void theLeastSquaresFilterWithALevelEqualsAQrSolution(boolean simd) {
    int n = 4;
    var random = new Random(1);
    double[][] rows = new double[200][];
    double[] targets = new double[rows.length];
    for (int t = 0; t < rows.length; t++) {
      double growth = Math.exp(0.01 * t + 0.01 * random.nextGaussian());
      rows[t] = new double[] {5000 * growth, 3 * growth + random.nextGaussian(), 1960 + t, 1};
      targets[t] = 900 * growth + 4 * rows[t][1] + random.nextGaussian();
    }
    var regression =
        new Regression(space(n, simd), new State(space(n, simd)), Recipe.MANY, n, true);
    assertThat(regression.startLevel(rows[0], targets[0])).isTrue();
    for (int t = 1; t < rows.length; t++) {
      regression.learn(rows[t], targets[t], false);
    }
    RealVector weights =
        new QRDecomposition(MatrixUtils.createRealMatrix(rows))
            .getSolver()
            .solve(new ArrayRealVector(targets));
    double[] predictions = new double[Recipe.MANY.size()];
    for (double[] row : rows) {
      regression.predictEach(row, predictions);
      double expected = Blend.dot(weights.toArray(), row);
      assertThat(predictions[Recipe.LEAST_SQUARES]).isCloseTo(expected, within(1e-7 * expected));
    }
  }
}
