package io.gaintrack.track;

import static java.lang.Double.NaN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.gaintrack.Algorithm;
import io.gaintrack.Backend;
import io.gaintrack.DivergenceException;
import io.gaintrack.Estimator;
import io.gaintrack.Interval;
import io.gaintrack.Precision;
import io.gaintrack.internal.engine.Stepper;
import io.gaintrack.testing.DriftingStream;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class TrackerTest {
  static List<String> algorithms() {
    return Algorithm.names();
  }

  static Tracker.Builder builder(String algorithm) {
    return Tracker.builder("y", List.of("a", "b")).algorithm(Algorithm.of(algorithm, Map.of()));
  }

  static byte[] bytes(Tracker tracker) throws IOException {
    var out = new ByteArrayOutputStream();
    tracker.writeTo(out);
    return out.toByteArray();
  }

  @ParameterizedTest
  @MethodSource("algorithms")
  void itGivesTheBitsOfAnEstimatorThatIsFedTheLagsByHand(String algorithm) {
    var random = new Random(1);
    for (int lags :
        new int[] {
          0, 1, 5, algorithm.startsWith("auto") && !algorithm.endsWith("kalman") ? 180 : 20
        }) {
      int n = 3 * lags + 3;
      try (Tracker tracker = builder(algorithm).lags(lags).build();
          Estimator bare = Estimator.create(tracker.estimator().algorithm(), n)) {
        // The target, a and b of this row, and of each row before it.
        double[] recent = new double[n];
        Arrays.fill(recent, NaN);
        for (int t = 0; t < 4 * lags + 300; t++) {
          System.arraycopy(recent, 0, recent, 3, n - 3);
          recent[1] = t == lags + 40 ? NaN : random.nextGaussian();
          recent[2] = random.nextGaussian();
          double y = t == 2 * lags + 90 ? NaN : recent[2] + random.nextGaussian();
          recent[0] = y;
          double[] x = Arrays.copyOfRange(recent, 1, n + 1);
          x[n - 1] = 1;
          double[] features = {x[0], x[1]};
          Forecast peeked = t % 7 == 0 ? tracker.predict(features) : null;
          Forecast forecast = tracker.update(features, y);
          assertThat(peeked).isIn(null, forecast);
          if (Arrays.stream(x).anyMatch(Double::isNaN)) {
            assertThat(x[tracker.weightNames().indexOf(forecast.missing())]).isNaN();
            assertThat(forecast.value()).isNaN();
            continue;
          }
          boolean startsFromBaseline = bare.steps() == 0 && algorithm.matches("auto(-.*)?");
          assertThat(forecast.value())
              .isEqualTo(startsFromBaseline ? forecast.baseline() : bare.predict(x));
          assertThat(new Interval(forecast.lower(), forecast.upper()))
              .isEqualTo(bare.interval(x).orElse(new Interval(NaN, NaN)));
          if (!Double.isNaN(y)) {
            bare.update(x, y);
          }
        }
        assertThat(tracker.weightValues()).isEqualTo(bare.weights());
      }
    }
  }

  /** The loop of docs/library.md. */
  @Test
  void foreseenRowsChangeNoBit() {
    var data = DriftingStream.of(520, 100, 0.1, 1);
    double[][] x = data.x();
    double[] y = data.y();
    var builder =
        Tracker.builder("y", IntStream.range(0, 520).mapToObj(i -> "x" + i).toList())
            .algorithm(Algorithm.leastSquares(0.01));
    try (Tracker tracker = builder.build();
        Tracker plain = builder.build()) {
      for (int t = 0; t < y.length; ) {
        int last = t;
        while (tracker.foresee(x[last], List.of(), y[last], 1) && last + 1 < y.length) {
          last++;
        }
        for (; t <= last; t++) {
          assertThat(tracker.update(x[t], y[t])).isEqualTo(plain.update(x[t], y[t]));
        }
      }
    }
  }

  @Test
  void scoresAndWeightsFollowTheirDefinitions() {
    // With x = 1 and mu = 1, each step goes half way to the target.
    try (Tracker tracker =
        Tracker.builder("y", List.of("x")).intercept(false).algorithm(Algorithm.lms(1)).build()) {
      tracker.restartScores(1);
      tracker.update(new double[] {1}, 8);
      tracker.update(new double[] {NaN}, 5);
      assertThat(tracker.update(new double[] {1}, NaN))
          .isEqualTo(new Forecast(4, NaN, NaN, 5, null));
      tracker.update(new double[] {1}, 10);
      Scores all = tracker.scores();
      assertThat(List.of(all.rows(), all.missingTarget(), all.missingFeature()))
          .containsExactly(2L, 1L, 1L);
      assertThat(all.rmse()).isCloseTo(Math.sqrt((64 + 36) / 2.0), within(1e-12));
      assertThat(all.baselineMae()).isCloseTo((8 + 5) / 2.0, within(1e-12));
      assertThat(tracker.settledScores().mae()).isEqualTo(6);
      tracker.setLearning(false);
      tracker.update(new double[] {1}, 100);
      assertThat(tracker.weights()).isEqualTo(Map.of("x", 7.0));
    }
  }

  @ParameterizedTest
  @CsvSource({"k1, 0, false", "k1, 2, false", "rls, 0, false", "rls, 2, true", "auto, 2, false"})
  void aRefusedRowChangesNothing(String algorithm, int lags, boolean standardize)
      throws IOException {
    try (Tracker tracker = builder(algorithm).lags(lags).standardize(standardize).build()) {
      for (int t = 0; t < 9; t++) {
        tracker.update(new double[] {t % 3, t % 2}, t);
      }
      byte[] before = bytes(tracker);
      double infinity = Double.POSITIVE_INFINITY;
      assertThatIllegalArgumentException()
          .isThrownBy(() -> tracker.update(new double[] {1, infinity}, 1))
          .withMessageContaining("\"b\" is Infinity");
      assertThatIllegalArgumentException()
          .isThrownBy(() -> tracker.update(new double[] {1, 1}, infinity))
          .withMessageContaining("\"y\" is Infinity");
      assertThatIllegalArgumentException().isThrownBy(() -> tracker.update(new double[] {1}, 1));
      assertThatIllegalArgumentException()
          .isThrownBy(() -> tracker.update(new int[] {2}, new double[] {1}, 1));
      assertThat(bytes(tracker)).isEqualTo(before);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 2})
  void sparseRowsGiveTheBitsOfDenseOnes(int lags) throws IOException {
    try (Tracker sparse = builder("k1").lags(lags).build();
        Tracker dense = builder("k1").lags(lags).build()) {
      for (int t = 0; t < 50; t++) {
        double[] features = new double[2];
        features[t % 2] = t == 20 ? NaN : Math.sin(t);
        assertThat(sparse.update(new int[] {t % 2}, new double[] {features[t % 2]}, t % 5))
            .isEqualTo(dense.update(features, t % 5));
      }
      assertThat(bytes(sparse)).isEqualTo(bytes(dense));
    }
  }

  @Test
  void errorsThatExplodeAreDivergenceUntilAReset() {
    try (Tracker tracker = builder("lms").algorithm(Algorithm.lms(30)).build()) {
      double[] row = {1, 1};
      assertThatThrownBy(() -> IntStream.range(0, 40).forEach(_ -> tracker.update(row, 1)))
          .isInstanceOf(DivergenceException.class)
          .hasMessageContaining("where no target exceeds");
      assertThatThrownBy(() -> tracker.predict(row)).isInstanceOf(DivergenceException.class);
      tracker.reset();
      assertThat(tracker.update(row, 1).value()).isZero();
    }
  }

  @Test
  void restoreTakesOnlyTheSameDesign() throws IOException {
    try (Tracker saved = builder("k1").lags(1).build();
        Tracker same = builder("k1").lags(1).build();
        Tracker other = builder("k1").lags(1).standardize(true).build()) {
      saved.update(new double[] {1, 2}, 3);
      saved.update(new double[] {2, 1}, 4);
      var in = new ByteArrayInputStream(bytes(saved));
      same.restore(in);
      assertThat(same.update(new double[] {0, 1}, 5))
          .isEqualTo(saved.update(new double[] {0, 1}, 5));
      in.reset();
      assertThatIOException().isThrownBy(() -> other.restore(in)).withMessageContaining("other");
    }
  }

  @Test
  void aClosedTrackerSaysSo() {
    Tracker tracker = builder("k1").build();
    tracker.close();
    assertThatThrownBy(() -> tracker.update(new double[2], 1)).hasMessageContaining("is closed");
  }

  @Test
  void aWideRowAllocatesNothingThatGrowsWithIt() {
    var threads = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
    List<String> names = IntStream.range(0, 5000).mapToObj(i -> "x" + i).toList();
    double[] row = new Random(1).doubles(names.size()).toArray();
    // The vector kernels allocate until they are compiled, which the back ends' tests cover.
    try (Tracker tracker =
        Tracker.builder("y", names)
            .algorithm(Algorithm.k1(1e-6))
            .on(Backend.SCALAR, Precision.DOUBLE)
            .lags(1)
            .standardize(true)
            .build()) {
      IntStream.range(0, 200).forEach(t -> tracker.update(row, t % 3));
      long before = threads.getCurrentThreadAllocatedBytes();
      IntStream.range(0, 100).forEach(t -> tracker.update(row, t % 3));
      assertThat((threads.getCurrentThreadAllocatedBytes() - before) / 100).isLessThan(2000);
    }
  }

  @Test
  void threadsChangeNoBitOfLagsThatAreReadInPlace() throws IOException {
    List<String> names = IntStream.range(1, 4001).mapToObj(i -> "x" + i).toList();
    Tracker.Builder builder = Tracker.builder("y", names).algorithm(Algorithm.k1(1e-6)).lags(17);
    var random = new Random(1);
    try (Tracker one = builder.build();
        Tracker two = builder.threads(2).build()) {
      for (int t = 0; t < 40; t++) {
        double[] row = random.doubles(names.size()).toArray();
        assertThat(two.update(row, t)).isEqualTo(one.update(row, t));
      }
      assertThat(Stepper.of(two.estimator()).space().workers().threads())
          .isEqualTo(Math.min(2, Runtime.getRuntime().availableProcessors()));
      assertThat(bytes(two)).isEqualTo(bytes(one));
    }
  }
}
