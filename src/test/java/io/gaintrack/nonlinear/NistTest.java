package io.gaintrack.nonlinear;

import static io.gaintrack.testing.NistFile.digits;
import static org.assertj.core.api.Assertions.assertThat;

import io.gaintrack.testing.NistFile;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;
import org.junit.jupiter.params.provider.MethodSource;

/** NIST's certified results, from both starts. */
class NistTest {
  static Set<String> files() {
    return Curve.NIST.keySet();
  }

  @ParameterizedTest
  @MethodSource("files")
  void theBatchMethodsGetTheCertifiedValues(String name) {
    NistFile file = Curve.file(name);
    Curve curve = Curve.nist(name);
    for (int start = 1; start <= 2; start++) {
      for (Fitter fitter : List.of(Fitter.auto(), Fitter.gaussNewton())) {
        Fit fit = fitter.fit(curve, file.start(start));
        assertThat(fit.converged()).isTrue();
        assertThat(digits(fit.parameters(), file.certified())).isGreaterThan(10);
        assertThat(digits(fit.standardErrors(), file.standardErrors())).isGreaterThan(9);
        assertThat(fit.rss() / file.rss()).isBetween(1 - 1e-9, 1 + 1e-9);
      }
      Fit differenced = Fitter.auto().fit(curve.withoutJacobian(), file.start(start));
      assertThat(differenced.converged()).isTrue();
      assertThat(digits(differenced.parameters(), file.certified())).isGreaterThan(7);
    }
  }

  @Test
  void thePureEkfApproachesMostAndClaimsNoneFalsely() {
    List<Double> scores = new ArrayList<>();
    for (String name : files()) {
      NistFile file = Curve.file(name);
      for (int start = 1; start <= 2; start++) {
        Fit fit = Fitter.ekf().fit(Curve.nist(name), file.start(start));
        scores.add(digits(fit.parameters(), file.certified()));
        assertThat(!fit.converged() || scores.getLast() > 6).as(name).isTrue();
      }
    }
    assertThat(scores).filteredOn(score -> score >= 4).hasSizeGreaterThanOrEqualTo(15);
    assertThat(scores).filteredOn(score -> score >= 6).hasSizeGreaterThanOrEqualTo(3);
  }

  @ParameterizedTest
  @FieldSource("io.gaintrack.nonlinear.GeneratedCurve#ALL")
  void theDefaultsServeOtherModelsToo(GeneratedCurve model) {
    for (int seed = 1; seed <= 3; seed++) {
      Curve curve = model.draw(seed);
      double[] truth = model.truth();
      Fit nearby = Fitter.gaussNewton().fit(curve, truth);
      for (int start = 1; start <= 2; start++) {
        Fit fit = Fitter.auto().fit(curve, model.start(start));
        assertThat(fit.converged()).isTrue();
        assertThat(digits(fit.parameters(), nearby.parameters())).isGreaterThan(9);
        for (int j = 0; j < truth.length; j++) {
          assertThat(Math.abs(fit.parameters()[j] - truth[j]))
              .isLessThan(6 * fit.standardErrors()[j]);
        }
      }
    }
  }
}
