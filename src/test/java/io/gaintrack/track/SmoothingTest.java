package io.gaintrack.track;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.within;

import io.gaintrack.Algorithm;
import io.gaintrack.Backend;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.CholeskyDecomposition;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SmoothingTest {
  private static final List<String> NAMES = List.of("a", "b", "intercept");
  private static final Algorithm LEARNED = Algorithm.of("auto-kalman", Map.of());

  private static final double FREE = Double.POSITIVE_INFINITY;

  @SuppressWarnings("ArrayRecordComponent")
  private record Sample(double[] x, double y, double weight, double slope) {}

  private static Tracker.Builder builder(Algorithm algorithm) {
    return Tracker.builder("y", NAMES.subList(0, 2)).algorithm(algorithm).smooth(true);
  }

  /** The noise has variance 0.25. The slope of a drifts by 0.01 a row, and b's is -2. */
  private static List<Sample> samples(int count, boolean weighted, double levelDrift) {
    var random = new SplittableRandom(count);
    List<Sample> samples = new ArrayList<>();
    double slope = 1;
    double level = 3;
    for (int t = 0; t < count; t++) {
      double[] x = {random.nextGaussian(), 1 + random.nextGaussian(), 1};
      double y = slope * x[0] - 2 * x[1] + level + 0.5 * random.nextGaussian();
      samples.add(new Sample(x, y, weighted ? random.nextDouble(0.1, 5) : 1, slope));
      slope += 0.1 * random.nextGaussian();
      level += levelDrift * random.nextGaussian();
    }
    return samples;
  }

  private static void feed(Tracker tracker, List<Sample> samples) {
    samples.forEach(row -> tracker.update(Arrays.copyOf(row.x, 2), List.of(), row.y, row.weight));
  }

  private static SmoothedWeights smooth(Algorithm algorithm, List<Sample> samples) {
    try (Tracker tracker = builder(algorithm).build()) {
      feed(tracker, samples);
      return tracker.smoothed();
    }
  }

  /**
   * The normal equations of the whole path. The unknowns are the first weights, unless their prior
   * variance is 0, and a standard normal for each row and each column of G, where Q = GGᵀ.
   */
  private static final class WholePath {
    final List<RealMatrix> toWeights = new ArrayList<>();
    final RealVector solution;
    final RealMatrix covariance;

    /** Twice the negative log of the likelihood, less a constant. */
    final double deviance;

    WholePath(List<Sample> samples, double noise, RealMatrix g, double prior) {
      int free = prior > 0 ? 3 : 0;
      int size = free + g.getColumnDimension() * (samples.size() - 1);
      RealMatrix normal = MatrixUtils.createRealIdentityMatrix(size);
      RealMatrix map = MatrixUtils.createRealMatrix(3, size);
      for (int i = 0; i < free; i++) {
        normal.setEntry(i, i, 1 / prior);
        map.setEntry(i, i, 1);
      }
      RealVector right = new ArrayRealVector(size);
      double squares = 0;
      for (int t = 0; t < samples.size(); t++) {
        if (t > 0) {
          map.setSubMatrix(g.getData(), 0, free + g.getColumnDimension() * (t - 1));
        }
        toWeights.add(map.copy());
        Sample row = samples.get(t);
        RealVector x = map.preMultiply(new ArrayRealVector(row.x));
        normal = normal.add(x.outerProduct(x).scalarMultiply(row.weight / noise));
        right = right.add(x.mapMultiply(row.y * row.weight / noise));
        squares += row.y * row.y * row.weight / noise;
      }
      var cholesky = new CholeskyDecomposition(normal);
      solution = cholesky.getSolver().solve(right);
      covariance = cholesky.getSolver().getInverse();
      deviance =
          squares
              - right.dotProduct(solution)
              + Math.log(cholesky.getDeterminant())
              + samples.size() * Math.log(noise);
    }

    void assertIs(SmoothedWeights smoothed, double tolerance) {
      assertThat(smoothed.size()).isEqualTo(toWeights.size());
      for (int t = 0; t < smoothed.size(); t++) {
        for (int i = 0; i < 3; i++) {
          RealVector map = toWeights.get(t).getRowVector(i);
          assertThat(smoothed.weight(NAMES.get(i), t))
              .isCloseTo(map.dotProduct(solution), within(tolerance));
          assertThat(smoothed.standardError(NAMES.get(i), t))
              .isCloseTo(Math.sqrt(map.dotProduct(covariance.operate(map))), within(tolerance));
        }
      }
    }
  }

  private static RealMatrix roots(double... variances) {
    return MatrixUtils.createRealDiagonalMatrix(Arrays.stream(variances).map(Math::sqrt).toArray());
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3, 16, 17, 45})
  void aGivenWalkSolvesTheNormalEquationsOfTheWholePath(int count) {
    List<Sample> samples = samples(count, true, 0);
    new WholePath(samples, 0.3, roots(0.02, 0.02, 0.02), 0)
        .assertIs(smooth(Algorithm.leastSquares(0.02).withNoise(0.3), samples), 1e-11);
    new WholePath(samples, 0.3, roots(0.02, 0.02, 0.02), 7)
        .assertIs(
            smooth(Algorithm.leastSquares(0.02).withNoise(0.3).with("prior-variance", 7), samples),
            1e-11);
    Algorithm diagonal = Algorithm.of("kalman", Map.of("drift", List.of(0.5, 0.0, 3.0)));
    new WholePath(samples, 1, roots(0.5, 0, 3), 0).assertIs(smooth(diagonal, samples), 1e-11);
    new WholePath(samples, 1, roots(0.75, 0.5, 2), 0)
        .assertIs(smooth(diagonal.with("rho", 0.5), samples), 1e-11);
    RealMatrix g = MatrixUtils.createRealMatrix(new double[][] {{1, 0}, {-0.5, 0.2}, {0.3, 2}});
    new WholePath(samples, 1, g, 0)
        .assertIs(smooth(Algorithm.kalman(g.multiplyTransposed(g).getData()), samples), 1e-11);
  }

  @Test
  void aGivenWalkEndsAtTheWeightsOfItsFilter() {
    try (Tracker tracker = builder(Algorithm.leastSquares(0.01)).lags(1).horizon(2).build()) {
      feed(tracker, samples(3000, true, 0));
      SmoothedWeights smoothed = tracker.smoothed();
      assertThat(smoothed.row(0)).isEqualTo(3);
      assertThat(smoothed.names()).isEqualTo(tracker.weightNames());
      tracker
          .weights()
          .forEach(
              (name, last) ->
                  assertThat(smoothed.weight(name, 2997)).isCloseTo(last, within(1e-10)));
    }
  }

  @Test
  void aLearnedWalkIsTheLikeliestAndSolvesItsNormalEquations() {
    List<Sample> samples = samples(50, false, 0.5);
    SmoothedWeights smoothed = smooth(LEARNED, samples);
    double[] drifts = NAMES.stream().mapToDouble(smoothed::drift).toArray();
    var best = new WholePath(samples, smoothed.noise(), roots(drifts), FREE);
    best.assertIs(smoothed, 1e-8);
    for (double factor : new double[] {0.8, 1.25}) {
      assertThat(new WholePath(samples, factor * smoothed.noise(), roots(drifts), FREE).deviance)
          .isGreaterThan(best.deviance);
      for (int i = 0; i < 3; i++) {
        double[] other = drifts.clone();
        other[i] *= factor;
        assertThat(new WholePath(samples, smoothed.noise(), roots(other), FREE).deviance)
            .isGreaterThan(best.deviance - 1e-3);
      }
    }
  }

  @Test
  void aLearnedWalkFindsTheTruthInAnyUnits() {
    List<Sample> samples = samples(4000, false, 0);
    SmoothedWeights smoothed = smooth(LEARNED, samples);
    assertThat(smoothed.noise()).isCloseTo(0.25, within(0.02));
    assertThat(smoothed.drift("a")).isCloseTo(0.01, within(0.0025));
    assertThat(smoothed.drift("b")).isLessThan(1e-5);
    long covered =
        IntStream.range(0, 4000)
            .filter(
                t ->
                    Math.abs(smoothed.weight("a", t) - samples.get(t).slope)
                        < 1.96 * smoothed.standardError("a", t))
            .count();
    assertThat(covered / 4000.0).isBetween(0.93, 0.97);
    List<Sample> rescaled =
        samples.stream()
            .map(
                row ->
                    new Sample(new double[] {1e-6 * row.x[0], row.x[1]}, 1e5 * row.y + 1e9, 1, 0))
            .toList();
    assertThat(smooth(LEARNED, rescaled).weight("a", 2000) / 1e11)
        .isCloseTo(smoothed.weight("a", 2000), within(1e-3));
  }

  @Test
  void rowsThatLeaveNoNoiseAreFittedExactly() {
    List<Sample> exact =
        samples(30, false, 0).stream().map(row -> new Sample(row.x, 4 * row.x[0], 1, 4)).toList();
    assertThat(smooth(LEARNED, exact).weight("a", 0)).isCloseTo(4, within(1e-6));
    SmoothedWeights tooFew = smooth(LEARNED, exact.subList(0, 2));
    assertThat(tooFew.noise()).isNaN();
    assertThat(tooFew.standardError("a", 1)).isNaN();
  }

  @ParameterizedTest
  @ValueSource(strings = {"kalman", "auto-kalman"})
  void neitherSmoothingNorASaveChangesABit(String name) throws IOException {
    Algorithm algorithm = Algorithm.of(name, Map.of());
    List<Sample> samples = samples(60, false, 0);
    try (Tracker first = builder(algorithm).build();
        Tracker plain = builder(algorithm).smooth(false).build()) {
      feed(plain, samples);
      feed(first, samples.subList(0, 25));
      first.smoothed();
      var saved = new ByteArrayInputStream(TrackerTest.bytes(first));
      try (Tracker second = Tracker.readFrom(saved, Backend.best())) {
        feed(second, samples.subList(25, 60));
        assertThat(second.weights()).isEqualTo(plain.weights());
        assertThat(second.smoothed())
            .usingRecursiveComparison()
            .isEqualTo(smooth(algorithm, samples));
        second.reset();
        assertThatIllegalStateException().isThrownBy(second::smoothed);
      }
      assertThatIllegalStateException().isThrownBy(plain::smoothed);
    }
  }

  @Test
  void whatCannotBeSmoothedIsRefusedAtOnce() {
    assertThatIllegalArgumentException()
        .isThrownBy(builder(Algorithm.auto())::build)
        .withMessageContaining("ls, kalman, auto-kalman");
    assertThatIllegalArgumentException()
        .isThrownBy(builder(LEARNED).standardize(true)::build)
        .withMessageContaining("standardised");
    assertThatIllegalArgumentException()
        .isThrownBy(builder(LEARNED).lags(100)::build)
        .withMessageContaining("up to 256 weights, not 303");
  }
}
