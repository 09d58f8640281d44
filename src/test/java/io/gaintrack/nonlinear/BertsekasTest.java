package io.gaintrack.nonlinear;

import static io.gaintrack.testing.NistFile.digits;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.gaintrack.testing.NistFile;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.hipparchus.linear.MatrixUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The results of "Incremental Least Squares Methods and the Extended Kalman Filter". */
class BertsekasTest {
  private final Random random = new Random(3);

  @ParameterizedTest
  @CsvSource({"1, 1", "5, 1", "5, 0.8", "19, 1", "19, 0.95"})
  void proposition1OneCycleOnLinearBlocksIsLeastSquares(int n, double lambda) {
    var blocks = LinearBlocks.random(30, n, random);
    Fitter once = Fitter.ekf().withLambda(lambda).withDelta(0).withIterations(1);
    Fit fit = once.fit(blocks, random.doubles(n, -9, 9).toArray());
    assertThat(fit.parameters()).containsExactly(blocks.leastSquares(lambda), within(1e-11));
    assertThat(fit.converged()).isEqualTo(lambda == 1);
  }

  @Test
  void aStartOfDeltaTimesIIsRidgeRegression() {
    var blocks = LinearBlocks.random(6, 3, random);
    var c = MatrixUtils.createRealMatrix(blocks.c());
    var h = c.transposeMultiply(c).add(MatrixUtils.createRealIdentityMatrix(3).scalarMultiply(7));
    double[] ridge = MatrixUtils.inverse(h).operate(c.preMultiply(blocks.z()));
    Fit fit = Fitter.ekf().withLambda(1).withDelta(7).withIterations(1).fit(blocks, 0, 0, 0);
    assertThat(fit.parameters()).containsExactly(ridge, within(1e-13));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.3, 0.9})
  void example1OscillatesBetweenTwoLimits(double lambda) {
    double[] c = {2, 7};
    List<Double> seenBySecondBlock = new ArrayList<>();
    var blocks =
        new Residuals() {
          @Override
          public int blocks() {
            return 2;
          }

          @Override
          public void evaluate(int block, double[] x, double[] residuals) {
            residuals[0] = x[0] - c[block];
          }

          @Override
          public void jacobian(int block, double[] x, double[][] jacobian) {
            jacobian[0][0] = 1;
            if (block == 1) {
              seenBySecondBlock.add(x[0]);
            }
          }
        };
    Fit fit = Fitter.ekf().withLambda(lambda).withDelta(0).withIterations(200).fit(blocks, 0);
    assertThat(fit.parameters()[0]).isCloseTo((lambda * c[0] + c[1]) / (1 + lambda), within(1e-12));
    // The very last call judges the result. The one before it is the last cycle's second step.
    assertThat(seenBySecondBlock.get(seenBySecondBlock.size() - 2))
        .isCloseTo((c[0] + lambda * c[1]) / (1 + lambda), within(1e-12));
    assertThat(fit.converged()).isFalse();
  }

  @ParameterizedTest
  @ValueSource(strings = {"Rat42", "DanWood", "Chwirut2"})
  void aRisingLambdaBeatsAConstantOne(String name) {
    NistFile file = Curve.file(name);
    Curve curve = Curve.nist(name);
    Fitter rising = Fitter.ekf().withIterations(1000);
    double best = digits(rising.fit(curve, file.start(1)).parameters(), file.certified());
    for (double lambda : new double[] {1, 0.9}) {
      Fit constant = rising.withLambda(lambda).fit(curve, file.start(1));
      assertThat(digits(constant.parameters(), file.certified())).isLessThan(best - 1);
    }
  }
}
