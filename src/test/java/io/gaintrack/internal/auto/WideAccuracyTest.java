package io.gaintrack.internal.auto;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.gaintrack.Algorithm;
import io.gaintrack.Estimator;
import io.gaintrack.experiment.Problem;
import io.gaintrack.experiment.Simulation;
import io.gaintrack.testing.SharedData;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

/** auto on wide, correlated streams. {@link WideSurvey} prints the same on more of them. */
class WideAccuracyTest {
  @Test
  void itBeatsTheExactFilterOnThePublicStreams() throws IOException {
    // Of an untuned blend of selected columns and a sketch, in NumPy
    double[] prototype = {0.634, 37.76, 3.420, 17.03};
    double[] ratios = new double[prototype.length];
    int k = 0;
    for (WideStream stream : WideStream.values()) {
      double rmse = stream.rmse(stream.lags);
      assertThat(rmse).as("%s", stream).isLessThan(1.02 * prototype[k]);
      ratios[k++] = rmse / stream.exact;
    }
    assertThat(Survey.geometricMean(ratios)).isLessThan(0.95);
  }

  @Test
  void moreLagsMeetNoCliff() throws IOException {
    // 72 lags are 511 weights, the last width that has the bank.
    double onTheBank = WideStream.BIKES.rmse(72);
    assertThat(WideStream.BIKES.rmse(73)).isLessThan(1.03 * onTheBank);
    assertThat(WideStream.BIKES.rmse(600))
        .isLessThan(1.1 * Math.min(onTheBank, WideStream.BIKES.rmse(48)));
  }

  @Test
  void itKeepsUpWithTheExactFilterOnAnIndexOfEqualMembers() {
    Series index = CorrelatedFamily.index(new Signals(1, 1201), 0);
    try (var exact = new ExactKalman(index)) {
      // With so little noise and no drift, the widest prior is the best.
      assertThat(ExactKalman.score(index.errors(Algorithm.auto())))
          .isLessThan(1.2 * ExactKalman.score(exact.errors(1e5, 0, 0)));
    }
  }

  /** Least squares on t rows has the RMSE σ·√(t/(t − n)), which is 1.11σ on these last rows. */
  @Test
  void itComesNearLeastSquaresWhereHundredsOfColouredLagsAllMatter() {
    var s = new Signals(1, 4000);
    double[] voice = s.smooth(0.85);
    double[][] taps = Family.several(600, i -> s.column(t -> t < i ? 0 : voice[t - i]));
    double[][] path = Family.several(600, _ -> s.walk(s.normal(), 0));
    double[] errors =
        Series.of("hall", s.combine(path, taps, _ -> 0.1 * s.normal()), taps)
            .errors(Algorithm.auto());
    assertThat(ExactKalman.score(Arrays.copyOfRange(errors, 2000, 4000))).isLessThan(0.125);
  }

  @Test
  void theYardstickIsAKalmanFilter() {
    Series raw = WideFamily.INDEPENDENT.generate(1, 60, 8);
    double mean = Arrays.stream(raw.targets()).average().orElseThrow();
    double[][] rows = Family.several(60, t -> raw.rows()[t].clone());
    for (int j = 0; j < 8; j++) {
      int column = j;
      double centre = Arrays.stream(rows).mapToDouble(row -> row[column]).average().orElseThrow();
      double squares =
          Arrays.stream(rows).mapToDouble(row -> Math.pow(row[column] - centre, 2)).sum();
      Arrays.stream(rows)
          .forEach(row -> row[column] = (row[column] - centre) / Math.sqrt(9 * squares / 60));
    }
    var scaled =
        new Series("scaled", rows, Arrays.stream(raw.targets()).map(y -> y - mean).toArray());
    try (var exact = new ExactKalman(raw)) {
      assertThat(exact.errors(1e3, 0, 0))
          .containsExactly(
              scaled.errors(Algorithm.rls(1).with("prior-variance", 1e3)), within(1e-8));
    }
  }

  @Test
  void itRemovesARecordedEchoThatFollowsSilence() throws IOException {
    double[] far = samples("far");
    double[] mic = Arrays.copyOf(samples("mic"), 22_000);
    // The far end is silent for about 16,000 samples. Most of those are left out, to save time.
    int first = 15_000;
    double[] errors = new double[mic.length - first];
    double[] taps = new double[2048];
    try (var filter = Estimator.create(Algorithm.auto(), taps.length)) {
      for (int t = first; t < mic.length; t++) {
        int now = t;
        Arrays.setAll(taps, lag -> far[now - lag]);
        errors[t - first] = filter.update(taps, mic[t]);
      }
    }
    double echo = ExactKalman.score(Arrays.copyOfRange(mic, first, mic.length));
    assertThat(20 * Math.log10(echo / ExactKalman.score(errors))).isGreaterThan(10);
  }

  private static double[] samples(String name) throws IOException {
    byte[] file = Files.readAllBytes(SharedData.path("echo/" + name + ".wav"));
    var pcm =
        ByteBuffer.wrap(file, 44, file.length - 44).order(ByteOrder.LITTLE_ENDIAN).asShortBuffer();
    double[] samples = new double[pcm.remaining()];
    Arrays.setAll(samples, t -> pcm.get(t) / 32768.0);
    return samples;
  }

  @Test
  void itKeepsUpWithAutoK1OnSuttonsProblem() {
    var problem = new Problem(600, 5, 1, 1, 8000, 6000);
    var outcomes =
        Simulation.of(problem, List.of(Algorithm.auto(), Algorithm.autoK1()), 1, 1)
            .run()
            .outcomes();
    assertThat(outcomes.get(0).rmse()).isLessThan(1.02 * outcomes.get(1).rmse());
  }
}
