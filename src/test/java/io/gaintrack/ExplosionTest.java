package io.gaintrack;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ExplosionTest {
  @ParameterizedTest
  @CsvSource({"idbd, 0.01, 100, 0", "idbd, 0.01, 30, 500", "lms, 1, 100, 0", "nlms, 900, 1, 0"})
  void aBlowUpOfFiveRowsIsDivergence(String name, double mu, double size, int calmRows) {
    for (Backend backend : List.of(Backend.SCALAR, Backend.best())) {
      var algorithm = Algorithm.of(name, Map.of("mu", List.of(mu)));
      try (var filter = Estimator.create(algorithm, 3, backend, Precision.DOUBLE)) {
        IntStream.range(0, calmRows).forEach(t -> filter.update(new double[] {0, 0, 1}, t % 2));
        double[] x = {size, size, 1};
        assertThatThrownBy(() -> IntStream.range(0, 5).forEach(_ -> filter.update(x, 1)))
            .isInstanceOf(DivergenceException.class);
        assertThatThrownBy(filter::weights).isInstanceOf(DivergenceException.class);
        filter.reset();
        assertThat(filter.update(x, 1)).isEqualTo(1);
      }
    }
  }

  @Test
  void aWildInputInADelayLineIsNone() {
    var random = new Random(1);
    double[] x = new double[32];
    try (var filter = Estimator.create(Algorithm.k1(1e-30), x.length)) {
      for (int t = 0; t < 600; t++) {
        System.arraycopy(x, 0, x, 1, x.length - 1);
        x[0] = t == 300 ? 1e7 : random.nextGaussian();
        filter.update(x, random.nextGaussian());
      }
      assertThat(filter.steps()).isEqualTo(600);
    }
  }

  @Test
  void weightsThatWereGivenAreNoneThoughTheTargetsAreTiny() {
    try (var filter = Estimator.create(Algorithm.lms(1e-9), 1)) {
      filter.reset(new double[] {1});
      IntStream.range(0, 1000).forEach(_ -> filter.update(new double[] {1}, 1e-9));
      assertThat(filter.steps()).isEqualTo(1000);
    }
  }
}
