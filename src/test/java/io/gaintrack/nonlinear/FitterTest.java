package io.gaintrack.nonlinear;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import io.gaintrack.nonlinear.Fit.Status;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FitterTest {
  /** y, then x. */
  private static final double[][] ROWS = {{2.1, 1}, {3.9, 2}, {6.2, 3}, {7.8, 4}, {10.1, 5}};

  @Test
  void aBoundedFitMeetsTheOptimalityConditions() {
    var random = new Random(5);
    double[] lower = {-0.2, -0.2, 0, Double.NEGATIVE_INFINITY};
    double[] upper = {0.2, 0.1, Double.POSITIVE_INFINITY, 0.3};
    Fitter ekf = Fitter.ekf().withLambda(1).withDelta(0).withIterations(2000);
    int atBounds = 0;
    for (int trial = 0; trial < 50; trial++) {
      var blocks = LinearBlocks.random(5, 4, random);
      Fit fit = Fitter.auto().withBounds(lower, upper).fit(blocks, 0, 0, 0, 0);
      assertThat(fit.converged()).isTrue();
      double[] theta = fit.parameters();
      for (int j = 0; j < theta.length; j++) {
        // A gradient step, projected on the box, goes nowhere.
        double stepped = Math.clamp(theta[j] - blocks.slope(theta, j), lower[j], upper[j]);
        assertThat(stepped).isCloseTo(theta[j], within(1e-9));
        atBounds += theta[j] == lower[j] || theta[j] == upper[j] ? 1 : 0;
      }
      if (trial < 10) {
        Fit filtered = ekf.withBounds(lower, upper).fit(blocks, 0, 0, 0, 0);
        assertThat(filtered.parameters()).containsExactly(theta, within(0.02));
      }
    }
    assertThat(atBounds).isBetween(50, 190);
  }

  @ParameterizedTest
  @ValueSource(strings = {"b1*b2*x", "(b1+b2)*x", "b1*x + 0*b2", "b1*exp(b2)*x"})
  void redundantParametersAreNeverCalledConverged(String model) {
    for (Fitter fitter : List.of(Fitter.auto(), Fitter.gaussNewton(), Fitter.ekf())) {
      Fit fit = fitter.withIterations(200).fit(Curve.of(model, 2, ROWS), 1, 0.5);
      assertThat(fit.status()).isEqualTo(Status.NOT_IDENTIFIED);
      assertThat(fit.standardErrors()[1]).isInfinite();
    }
  }

  @Test
  void aRunThatIsCutShortSaysSo() {
    Fit fit = Fitter.gaussNewton().withIterations(2).fit(Curve.of("b1*x^b2", 2, ROWS), 50, 4);
    assertThat(fit.status()).isEqualTo(Status.ITERATION_LIMIT);
    assertThat(fit.iterations()).isEqualTo(2);
  }

  @Test
  void aMinimumAtAKinkOrAtInfinityIsNotConverged() {
    assertThat(Fitter.auto().fit(Curve.of("-abs(b1-1)*x", 1, ROWS), 3).converged()).isFalse();
    assertThat(Fitter.auto().fit(Curve.of("-exp(b1)", 1, ROWS), 0).converged()).isFalse();
  }

  @Test
  void leavingTheDomainStopsTheEkfButNotGaussNewton() {
    Curve root = Curve.of("sqrt(b1)*x", 1, ROWS);
    Fit filtered = Fitter.ekf().withDelta(0).fit(root, 1000);
    assertThat(filtered.status()).isEqualTo(Status.DIVERGED);
    assertThat(filtered.parameters()).containsExactly(1000);
    assertThat(Fitter.gaussNewton().fit(root, 1000).parameters()[0])
        .isCloseTo(Math.pow(110.2 / 55, 2), within(1e-12));
  }

  @Test
  void anExactFitConvergesFromZero() {
    double[][] rows = new double[9][];
    Arrays.setAll(rows, x -> new double[] {3 * Math.exp(-0.4 * x), x});
    Curve curve = Curve.of("b1*exp(b2*x) + b3", 3, rows);
    for (Residuals residuals : List.of(curve, curve.withoutJacobian())) {
      Fit fit = Fitter.auto().fit(residuals, 1, -1, 0);
      assertThat(fit.converged()).isTrue();
      assertThat(fit.parameters()).containsExactly(new double[] {3, -0.4, 0}, within(1e-12));
    }
  }

  @Test
  void refusesWhatItCannotFit() {
    Curve line = Curve.of("log(b1)*x", 1, ROWS);
    Fitter auto = Fitter.auto();
    Map.<String, ThrowingCallable>of(
            "block 0 is not finite at the start", () -> auto.fit(line, -1),
            "start[0] is NaN", () -> auto.fit(line, Double.NaN),
            "6 parameters need", () -> auto.fit(line, new double[6]),
            "1 to 2000 parameters", () -> auto.fit(line, new double[2001]),
            "start[0] must be from",
                () -> auto.withBounds(new double[1], new double[] {1}).fit(line, 2),
            "lower[0] must be below", () -> auto.withBounds(new double[1], new double[1]),
            "ekf method only", () -> auto.withLambda(0.5),
            "lambda must be", () -> Fitter.ekf().withLambda(1.5),
            "delta must be", () -> Fitter.ekf().withDelta(-1),
            "iterations must be", () -> auto.withIterations(0))
        .forEach(
            (cause, call) ->
                assertThatIllegalArgumentException().isThrownBy(call).withMessageContaining(cause));
  }
}
