package io.gaintrack.track;

import static java.lang.Double.NaN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.gaintrack.Algorithm;
import io.gaintrack.DivergenceException;
import io.gaintrack.Estimator;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class JobsTest {
  private static Tracker.Builder exact(String... features) {
    return Tracker.builder("y", List.of(features))
        .algorithm(Algorithm.of("rls", Map.of("forgetting", List.of(1.0))));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aForecastIsThatOfTheWeightsOfItsOwnTime(boolean standardize) {
    int horizon = 3;
    var random = new Random(1);
    double[] plan = random.doubles(60).toArray();
    double[] load = random.doubles(60).toArray();
    double[] y = random.doubles(60).toArray();
    List<Map<String, Double>> weights = new ArrayList<>();
    try (Tracker tracker =
        exact("plan", "load")
            .horizon(horizon)
            .known(List.of("plan"))
            .lags(1)
            .standardize(standardize)
            .build()) {
      for (int t = 0; t < y.length; t++) {
        Forecast forecast = tracker.update(new double[] {plan[t], load[t]}, y[t]);
        weights.add(tracker.weights());
        assertThat(forecast.missing() == null).isEqualTo(t >= horizon);
        if (t >= horizon) {
          int made = t - horizon;
          Map<String, Double> w = weights.get(made);
          double expected =
              w.get("plan") * plan[t]
                  + w.get("y_lag3") * y[made]
                  + w.get("plan_lag3") * plan[made]
                  + w.get("load_lag3") * load[made]
                  + w.get("intercept");
          assertThat(forecast.value()).isCloseTo(expected, within(1e-9));
          assertThat(forecast.baseline()).isEqualTo(y[made]);
        }
      }
      assertThat(tracker.estimator().steps()).isEqualTo(y.length - horizon);
    }
  }

  @Test
  void openForecastsAreTheOnesThatTheirRowsGet() {
    try (Tracker tracker = exact("x").horizon(4).build()) {
      // The target is twice the x of four rows before.
      IntStream.range(0, 30)
          .forEach(t -> tracker.update(new double[] {t * t}, 2 * (t - 4) * (t - 4)));
      assertThat(tracker.weights().get("x_lag4")).isCloseTo(2, within(1e-9));
      List<Forecast> open = IntStream.rangeClosed(1, 4).mapToObj(tracker::predictAhead).toList();
      assertThat(open.getLast().value()).isCloseTo(2 * 29 * 29, within(1e-6));
      open.forEach(forecast -> assertThat(tracker.update(new double[] {0}, 0)).isEqualTo(forecast));
      assertThatIllegalArgumentException().isThrownBy(() -> tracker.predictAhead(5));
    }
  }

  @ParameterizedTest
  @CsvSource({"auto, 1", "auto, 12", "nlms, 5", "rls, 48"})
  void intervalsHoldTheirShareAtTheHorizonOnAWanderingSeries(String algorithm, int horizon) {
    var random = new Random(horizon);
    try (Tracker tracker =
        Tracker.builder("y", List.of())
            .algorithm(Algorithm.of(algorithm, Map.of()))
            .lags(2)
            .horizon(horizon)
            .build()) {
      double y = 0;
      for (int t = 0; t < 8000; t++) {
        y = 0.95 * y + random.nextGaussian() * (random.nextInt(20) == 0 ? 4 : 1);
        tracker.update(new double[0], y);
      }
      assertThat(tracker.settledScores().coverage()).isBetween(0.93, 0.97);
    }
  }

  @Test
  void autoDoesNotTakeOverlappingErrorsForDrift() {
    var random = new Random(3);
    try (Tracker tracker = Tracker.builder("y", List.of()).lags(2).horizon(10).build()) {
      double y = 0;
      for (int t = 0; t < 4000; t++) {
        y = 0.9 * y + random.nextGaussian();
        tracker.update(new double[0], y);
      }
      // The best possible forecast errs by √((1 + 0.9¹⁰) / 2) = 0.82 of the baseline.
      assertThat(tracker.scores().rmse() / tracker.scores().baselineRmse()).isLessThan(0.88);
    }
  }

  @Test
  void eachLevelGetsItsMeanAndLaterOnesAreHashed() {
    try (Tracker tracker = exact().intercept(false).categories(List.of("day")).levels(2).build()) {
      double[] none = {};
      tracker.update(none, List.of("Mon"), 1, 1);
      tracker.update(none, List.of("Mon"), 3, 1);
      assertThat(tracker.predict(none, List.of("Tue")).value()).isZero();
      assertThat(tracker.update(none, List.of(""), 9, 1).missing()).isEqualTo("day");
      assertThat(tracker.weights()).containsOnlyKeys("day=Mon");
      tracker.update(none, List.of("Tue"), 5, 1);
      tracker.update(none, List.of("Wed"), 7, 1);
      assertThat(tracker.weights()).containsOnlyKeys("day=Mon", "day=Tue", "day#1");
      assertThat(tracker.weightValues()).containsExactly(new double[] {2, 5, 7}, within(1e-12));
    }
  }

  @Test
  void aSmoothColumnIsHeldAndANoisyOneGetsItsMean() {
    var random = new Random(2);
    try (Estimator reader = Estimator.create(Algorithm.lms(1e-300), 2);
        Tracker tracker =
            Tracker.builder("y", List.of("smooth", "noisy"))
                .intercept(false)
                .fill(true)
                .build(reader)) {
      // With these weights, the prediction is the sum of the inputs.
      reader.reset(new double[] {1, 1});
      tracker.setLearning(false);
      for (int t = 0; t < 2000; t++) {
        tracker.update(new double[] {t, t == 1999 ? 9 : 5 + random.nextGaussian()}, 0);
      }
      assertThat(tracker.predict(new double[] {NaN, 0}).value()).isCloseTo(1999, within(0.1));
      assertThat(tracker.update(new double[] {0, NaN}, 0).value()).isCloseTo(5, within(0.3));
      assertThat(tracker.scores().filled()).isEqualTo(1);
    }
  }

  @Test
  void aRowOfNoWeightIsOnlyPredictedAndANegativeOneIsRefused() {
    try (Tracker tracker = exact().build()) {
      tracker.update(new double[0], 4);
      assertThat(tracker.update(new double[0], List.of(), 100, 0).value()).isEqualTo(4);
      assertThatIllegalArgumentException()
          .isThrownBy(() -> tracker.update(new double[0], List.of(), 1, -1))
          .withMessageContaining("-1");
      assertThat(tracker.weightValues()).containsExactly(4);
      assertThat(tracker.scores().zeroWeight()).isEqualTo(1);
    }
  }

  @Test
  void oneGroupsDivergenceSparesTheOneThatSharesItsEstimator() {
    try (GroupedTracker groups =
        Tracker.builder("y", List.of("x"))
            .intercept(false)
            .algorithm(Algorithm.lms(1))
            .buildBy("k")) {
      IntStream.rangeClosed(0, 256).forEach(key -> groups.group("k" + key));
      groups.group("k0").update(new double[] {1}, 8);
      assertThatThrownBy(
              () ->
                  IntStream.range(0, 9)
                      .forEach(_ -> groups.group("k256").update(new double[] {1e3}, 1)))
          .isInstanceOf(DivergenceException.class);
      assertThat(groups.group("k0").update(new double[] {1}, 8).value()).isEqualTo(4);
      assertThatThrownBy(groups.group("k256")::weights).isInstanceOf(DivergenceException.class);
      assertThat(groups.diverged()).containsExactly("k256");
      assertThat(groups.scores().mae()).isEqualTo(6);
      groups.group("k256").reset();
      assertThat(groups.diverged()).isEmpty();
    }
  }

  @Test
  void autoStartsFromTheLastTarget() {
    try (Tracker tracker = Tracker.builder("y", List.of()).lags(1).build()) {
      tracker.update(new double[0], 500);
      assertThat(tracker.update(new double[0], 501))
          .isEqualTo(new Forecast(500, NaN, NaN, 500, null));
      assertThat(tracker.scores().rmse()).isEqualTo(1);
    }
  }
}
