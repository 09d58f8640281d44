package io.gaintrack;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Optional;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** 95% intervals hold 93 to 97% of simulated targets, also when the parameters are wrong. */
class IntervalCoverageTest {
  private static final int N = 6;

  static Stream<Arguments> cases() {
    // Without forgetting, the errors on drifting weights outgrow any average of the past.
    var ordinary = Stream.of(Arguments.of(Algorithm.rls(1), 0.0, 1.0));
    var tracking =
        Stream.of(
                Algorithm.rls(0.99),
                Algorithm.rls(0.9),
                Algorithm.rls(0.99).with("prior-variance", 1000),
                Algorithm.leastSquares(0.25),
                Algorithm.leastSquares(1e-4),
                Algorithm.kalman(1e-4),
                Algorithm.kalman(1))
            .flatMap(
                algorithm ->
                    Stream.of(
                        Arguments.of(algorithm, 0.0, 1.0),
                        Arguments.of(algorithm, 0.0, 0.01),
                        Arguments.of(algorithm, 0.0, 100.0),
                        Arguments.of(algorithm, 0.01, 1.0),
                        Arguments.of(algorithm, 1.0, 1.0)));
    return Stream.concat(ordinary, tracking);
  }

  @ParameterizedTest
  @MethodSource("cases")
  void coversNinetyFivePercent(Algorithm algorithm, double driftSd, double noiseSd) {
    var random = new Random(3);
    int covered = 0;
    int intervals = 0;
    for (int run = 0; run < 4; run++) {
      double[] theta = random.doubles(N, -3, 3).toArray();
      try (Estimator filter = Estimator.create(algorithm, N)) {
        for (int t = 0; t < 2000; t++) {
          double[] x = new double[N];
          double y = noiseSd * random.nextGaussian();
          for (int i = 0; i < N; i++) {
            theta[i] += driftSd * random.nextGaussian();
            x[i] = random.nextGaussian();
            y += theta[i] * x[i];
          }
          Optional<Interval> interval = filter.interval(x);
          if (interval.isPresent()) {
            intervals++;
            covered += interval.get().lower() <= y && y <= interval.get().upper() ? 1 : 0;
          }
          filter.update(x, y);
        }
      }
    }
    assertThat(intervals).isGreaterThan(7950);
    assertThat(100.0 * covered / intervals).isBetween(93.0, 97.0);
  }
}
