package io.gaintrack;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import io.gaintrack.bank.Bank;
import io.gaintrack.bank.Hardware;
import io.gaintrack.nonlinear.EkfTrainer;
import io.gaintrack.nonlinear.Perceptron;
import io.gaintrack.nonlinear.Schedule;
import io.gaintrack.signal.AdaptiveFilter;
import io.gaintrack.testing.DriftingStream;
import io.gaintrack.testing.Released;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The library's stored files give what they gave in the release that wrote them. */
class StoredModelsTest {
  private static final List<Backend> BACKENDS = List.of(Backend.SCALAR, Backend.SIMD);

  /** Each estimator was saved after this many rows of its stream. */
  private static final int SAVED_AT = 60;

  private static final int STEPS = 90;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "lms-double",
        "lms-float",
        "nlms-double",
        "nlms-float",
        "k1-double",
        "k1-float",
        "k2-double",
        "k2-float",
        "idbd-double",
        "idbd-float",
        "autostep-double",
        "autostep-float",
        "ls-double",
        "kalman-double",
        "rls-double",
        "auto-k1-double",
        "auto-k1-float",
        "auto-kalman-double",
        "auto-double",
        "auto-129",
        "auto-513"
      })
  void aVersion1EstimatorPredictsAsItDidAndGoesOnLearning(String name) throws IOException {
    boolean sameLayout = !name.startsWith("auto-") && !name.startsWith("rls");
    checkEstimator(
        Released.fixture("estimator-v1/" + name + ".model"),
        name.substring(0, name.lastIndexOf('-')),
        sameLayout);
  }

  static Stream<Arguments> version2Estimators() {
    return Stream.of(
        arguments("k1-double", Algorithm.k1(0.001), 5, Precision.DOUBLE),
        arguments("k1-float", Algorithm.k1(0.001), 5, Precision.FLOAT),
        arguments("k2-double", Algorithm.k2(0.01), 5, Precision.DOUBLE),
        arguments("idbd-double", Algorithm.idbd(0.0002), 5, Precision.DOUBLE),
        arguments("nlms-double", Algorithm.nlms(0.5), 5, Precision.DOUBLE),
        arguments("lms-double", Algorithm.lms(0.5), 5, Precision.DOUBLE),
        arguments("autostep-double", Algorithm.autostep(), 5, Precision.DOUBLE),
        arguments("ls-double", Algorithm.leastSquares(0.01), 5, Precision.DOUBLE),
        arguments(
            "kalman-prior", Algorithm.kalman(0.01).with("prior-variance", 9), 5, Precision.DOUBLE),
        arguments("rls-double", Algorithm.rls(0.98), 5, Precision.DOUBLE),
        arguments("rls-window", Algorithm.rls(1).with("window", 16), 5, Precision.DOUBLE),
        arguments("low-rank-double", Algorithm.lowRank(0.01, 3), 5, Precision.DOUBLE),
        arguments("auto-k1-double", Algorithm.autoK1(), 5, Precision.DOUBLE),
        arguments("auto-k1-float", Algorithm.autoK1(), 5, Precision.FLOAT),
        arguments("auto-kalman-double", Algorithm.autoKalman(), 5, Precision.DOUBLE),
        arguments("auto-double", Algorithm.auto(), 5, Precision.DOUBLE));
  }

  @ParameterizedTest
  @MethodSource("version2Estimators")
  void aVersion2EstimatorPredictsAsItDidAndGoesOnLearning(
      String name, Algorithm algorithm, int n, Precision precision) throws IOException {
    var data = DriftingStream.of(n, SAVED_AT, 0.1, 1);
    var stored =
        Released.fixture("estimator-v2/" + name + ".model")
            .madeBy(out -> save(algorithm, precision, data, out));
    checkEstimator(stored, algorithm.name(), true);
  }

  /** Only a few of its inputs have been seen, so that P is mostly zeros, and packs well. */
  @Test
  void aFilterThatWasSavedInTheMiddleOfABlockGoesOn() throws IOException {
    int n = 512;
    var data = DriftingStream.of(n, SAVED_AT, 0.1, 1);
    for (double[] x : data.x()) {
      Arrays.setAll(x, i -> i % 73 == 0 ? x[i] : 0);
    }
    var stored =
        Released.fixture("estimator-v2/ls-held.model.gz")
            .madeBy(out -> save(Algorithm.leastSquares(0.01), Precision.DOUBLE, data, out));
    long withNoneHeld = Double.BYTES * (n * (n + 1L) / 2 + 3L * n);
    assertThat(stored.bytes().length).isGreaterThan((int) withNoneHeld + Double.BYTES * 4 * n);
    checkEstimator(stored, "ls", false);
  }

  /**
   * On the bank, with dense rows and with sparse ones. Most inputs are 0, so that it packs well.
   */
  @ParameterizedTest
  @CsvSource({"bank, 129, 16", "dense, 513, 15", "sparse, 513, 40"})
  void aWideAutoPredictsAsItDidAndGoesOnLearning(String name, int n, int spacing)
      throws IOException {
    var data = DriftingStream.of(n, STEPS, 0.1, 1);
    for (double[] x : data.x()) {
      Arrays.setAll(x, i -> i == n - 1 ? 1 : i % spacing == 0 ? x[i] : 0);
    }
    var stored =
        Released.fixture("estimator-v2/auto-" + name + ".model.gz")
            .madeBy(
                out -> {
                  try (var filter = Estimator.create(Algorithm.auto(), n)) {
                    learn(filter, data, 0, SAVED_AT);
                    filter.writeTo(out);
                  }
                });
    for (Backend backend : BACKENDS) {
      try (var filter = Estimator.readFrom(stored.open(), backend)) {
        stored.checkSavedAgain(filter::writeTo);
        stored.check("weights", filter.weights(), 1e-9);
        var rest = Arrays.stream(data.x(), SAVED_AT, STEPS);
        stored.check("predictions", rest.mapToDouble(filter::predict).toArray(), 1e-9);
        double[] errors = learn(filter, data, SAVED_AT, STEPS);
        assertThat(norm(errors)).isLessThan(1.05 * norm(stored.expected("errors", errors)));
      }
    }
  }

  /** The target is made of the first input and a level, with the stream's own as noise. */
  private static double[] learn(Estimator filter, DriftingStream data, int from, int to) {
    double[][] x = data.x();
    return IntStream.range(from, to)
        .mapToDouble(t -> filter.update(x[t], 3 * x[t][0] + 5 + 0.01 * data.y()[t]))
        .toArray();
  }

  private static void save(
      Algorithm algorithm, Precision precision, DriftingStream data, OutputStream out)
      throws IOException {
    try (var filter = Estimator.create(algorithm, data.x()[0].length, Backend.SIMD, precision)) {
      IntStream.range(0, data.steps()).forEach(t -> filter.update(data.x()[t], data.y()[t]));
      filter.writeTo(out);
    }
  }

  private static void checkEstimator(Released stored, String algorithm, boolean savesSame)
      throws IOException {
    for (Backend backend : BACKENDS) {
      try (var filter = Estimator.readFrom(stored.open(), backend)) {
        assertThat(filter.algorithm().name()).isEqualTo(algorithm);
        assertThat(filter.steps()).isEqualTo(SAVED_AT);
        if (savesSame) {
          stored.checkSavedAgain(filter::writeTo);
        }
        double tolerance = filter.precision() == Precision.FLOAT ? 1e-3 : 1e-9;
        var data = DriftingStream.of(filter.size(), STEPS, 0.1, 1);
        double[][] rest = Arrays.copyOfRange(data.x(), SAVED_AT, STEPS);
        stored.check("weights", filter.weights(), tolerance);
        stored.check(
            "predictions", Arrays.stream(rest).mapToDouble(filter::predict).toArray(), tolerance);
        double[] errors =
            IntStream.range(SAVED_AT, STEPS)
                .mapToDouble(t -> filter.update(data.x()[t], data.y()[t]))
                .toArray();
        if (algorithm.equals("auto") || algorithm.startsWith("auto-")) {
          // These have no published equations to keep to, and may learn better than they did.
          assertThat(norm(errors)).isLessThan(1.05 * norm(stored.expected("errors", errors)));
          assertThat(filter.weights()).isNotEqualTo(stored.expected("weights"));
        } else {
          stored.check("errors", errors, tolerance);
          stored.check("weights-after", filter.weights(), tolerance);
        }
      }
    }
  }

  private static double norm(double[] values) {
    return Math.sqrt(Arrays.stream(values).map(v -> v * v).sum());
  }

  /** Of each bank's three filters, the last has diverged. */
  @ParameterizedTest
  @CsvSource({
    "k1, 1, 1e-12",
    "k2, 1, 1e-4",
    "kalman, 1, 1e-12",
    "k1, 2, 1e-12",
    "kalman, 2, 1e-12"
  })
  void aBankPredictsAsItDidAndGoesOnLearning(String name, int version, double tolerance)
      throws IOException {
    var stored =
        Released.fixture("bank/%s-v%s.bank".formatted(name, version))
            .madeBy(out -> saveBank(name, out));
    var data = DriftingStream.of(2, 10, 0.1, 1);
    for (Backend backend : BACKENDS) {
      try (Bank bank = Bank.readFrom(stored.open(), Hardware.of(backend))) {
        assertThat(bank.divergedAt(2)).isPresent();
        stored.checkSavedAgain(bank::writeTo);
        stored.check("weights-0", bank.weights(0), tolerance);
        stored.check("weights-1", bank.weights(1), tolerance);
        stored.check("predictions", Arrays.copyOf(bank.predictShared(data.x()[0]), 2), tolerance);
        double[] errors =
            IntStream.range(0, data.steps())
                .mapToObj(t -> bank.updateShared(data.x()[t], data.y()[t]))
                .flatMapToDouble(step -> Arrays.stream(step, 0, 2))
                .toArray();
        stored.check("errors", errors, tolerance);
      }
    }
  }

  private static void saveBank(String name, OutputStream out) throws IOException {
    var data = DriftingStream.of(2, 12, 0.1, 2);
    try (Bank bank = Bank.create(Collections.nCopies(3, Algorithm.of(name, Map.of())), 2)) {
      for (int t = 0; t < data.steps(); t++) {
        double[] x = data.x()[t];
        double y = data.y()[t];
        bank.update(
            new double[][] {x, x, t == 4 ? new double[] {1e300, 1e300} : x},
            new double[] {y, x[0] - y, y});
      }
      bank.writeTo(out);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "GLOBAL, SEQUENTIAL, 1",
    "NODE, SQUARE_ROOT, 1",
    "WEIGHT, BATCH, 1",
    "GLOBAL, SEQUENTIAL, 2",
    "NODE, SQUARE_ROOT, 2",
    "WEIGHT, BATCH, 2"
  })
  void aTrainerPredictsAsItDidAndGoesOnLearning(
      EkfTrainer.Coupling coupling, EkfTrainer.Form form, int version) throws IOException {
    Perceptron network = Perceptron.of(2, 3, 2);
    var settings =
        EkfTrainer.builder(network)
            .coupling(coupling)
            .form(form)
            .learningRate(Schedule.constant(1))
            .processNoise(Schedule.constant(0));
    String name = coupling.name().toLowerCase(Locale.ROOT);
    var stored =
        Released.fixture("nonlinear/trainer-%s-v%s.model".formatted(name, version))
            .madeBy(
                out -> {
                  try (EkfTrainer trainer = settings.build(network.initialWeights(1))) {
                    train(trainer, 2);
                    trainer.writeTo(out);
                  }
                });
    for (Backend backend : BACKENDS) {
      try (EkfTrainer trainer = settings.backend(backend).readFrom(stored.open())) {
        stored.checkSavedAgain(trainer::writeTo);
        stored.check("weights", trainer.weights(), 0);
        stored.check("predictions", trainer.predict(new double[] {0.3, -0.8}), 1e-12);
        train(trainer, 1);
        stored.check("weights-after", trainer.weights(), 1e-9);
      }
    }
  }

  private static void train(EkfTrainer trainer, long seed) {
    for (double[] x : DriftingStream.of(2, 10, 0.1, seed).x()) {
      trainer.update(x, new double[] {x[0] * x[1], x[0] - x[1]});
    }
  }

  /** Each was saved in the middle of a block. */
  @ParameterizedTest
  @ValueSource(strings = {"kalman", "nlms"})
  void anAdaptiveFilterCancelsAsItDidAndGoesOnLearning(String name) throws IOException {
    var stored =
        Released.fixture("signal/" + name + "-v2.filter")
            .madeBy(
                out -> {
                  try (var filter =
                      name.equals("nlms")
                          ? AdaptiveFilter.nlms(32, 16, 1, 0.5, Backend.SIMD)
                          : AdaptiveFilter.create(32, 16, 1)) {
                    cancel(filter, 1001);
                    filter.writeTo(out);
                  }
                });
    for (Backend backend : BACKENDS) {
      try (var filter = AdaptiveFilter.readFrom(stored.open(), backend)) {
        stored.checkSavedAgain(filter::writeTo);
        assertThat(filter.impulseResponse(0)[3]).isCloseTo(0.5, within(0.05));
        stored.check("response", filter.impulseResponse(0), 1e-6);
        stored.check("residual", cancel(filter, 64), 1e-5);
        stored.check("response-after", filter.impulseResponse(0), 1e-5);
      }
    }
  }

  /** The echo is half the input of three samples before. */
  private static double[] cancel(AdaptiveFilter filter, int samples) {
    var random = new Random(samples);
    double[] input = DoubleStream.generate(random::nextGaussian).limit(samples).toArray();
    double[] target = new double[samples];
    Arrays.setAll(target, t -> (t < 3 ? 0 : 0.5 * input[t - 3]) + 0.01 * random.nextGaussian());
    return filter.process(input, target, target);
  }
}
