package io.gaintrack;

import static org.assertj.core.api.Assertions.assertThat;

import io.gaintrack.bank.Bank;
import io.gaintrack.bank.Hardware;
import io.gaintrack.nonlinear.EkfTrainer;
import io.gaintrack.nonlinear.Perceptron;
import io.gaintrack.nonlinear.Schedule;
import io.gaintrack.testing.DriftingStream;
import io.gaintrack.testing.Released;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The library's version 1 files give what they gave in the release that wrote them. */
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
  void anEstimatorPredictsAsItDidAndGoesOnLearning(String name) throws IOException {
    var stored = Released.fixture("estimator-v1/" + name + ".model");
    double tolerance = name.endsWith("float") ? 1e-3 : 1e-9;
    for (Backend backend : BACKENDS) {
      try (var filter = Estimator.readFrom(new ByteArrayInputStream(stored.bytes()), backend)) {
        assertThat(filter.algorithm().name()).isEqualTo(name.substring(0, name.lastIndexOf('-')));
        assertThat(filter.steps()).isEqualTo(SAVED_AT);
        var data = DriftingStream.of(filter.size(), STEPS, 0.1, 1);
        double[][] rest = Arrays.copyOfRange(data.x(), SAVED_AT, STEPS);
        stored.check("weights", filter.weights(), tolerance);
        stored.check(
            "predictions", Arrays.stream(rest).mapToDouble(filter::predict).toArray(), tolerance);
        double[] errors =
            IntStream.range(SAVED_AT, STEPS)
                .mapToDouble(t -> filter.update(data.x()[t], data.y()[t]))
                .toArray();
        if (name.startsWith("auto-")) {
          // These have no published equations to keep to, and may learn better than they did.
          assertThat(norm(errors)).isLessThan(1.05 * norm(stored.expected("errors")));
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
  @CsvSource({"k1, 1e-12", "k2, 1e-4", "kalman, 1e-12"})
  void aBankPredictsAsItDidAndGoesOnLearning(String name, double tolerance) throws IOException {
    var stored = Released.fixture("bank/" + name + "-v1.bank");
    var data = DriftingStream.of(2, 10, 0.1, 1);
    for (Backend backend : BACKENDS) {
      var in = new ByteArrayInputStream(stored.bytes());
      try (Bank bank = Bank.readFrom(in, Hardware.of(backend))) {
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

  @ParameterizedTest
  @CsvSource({"GLOBAL, SEQUENTIAL", "NODE, SQUARE_ROOT", "WEIGHT, BATCH"})
  void aTrainerPredictsAsItDidAndGoesOnLearning(EkfTrainer.Coupling coupling, EkfTrainer.Form form)
      throws IOException {
    var stored =
        Released.fixture(
            "nonlinear/trainer-" + coupling.name().toLowerCase(Locale.ROOT) + "-v1.model");
    for (Backend backend : BACKENDS) {
      try (EkfTrainer trainer =
          EkfTrainer.builder(Perceptron.of(2, 3, 2))
              .coupling(coupling)
              .form(form)
              .backend(backend)
              .learningRate(Schedule.constant(1))
              .processNoise(Schedule.constant(0))
              .readFrom(new ByteArrayInputStream(stored.bytes()))) {
        stored.check("weights", trainer.weights(), 0);
        stored.check("predictions", trainer.predict(new double[] {0.3, -0.8}), 1e-12);
        for (double[] x : DriftingStream.of(2, 10, 0.1, 1).x()) {
          trainer.update(x, new double[] {x[0] * x[1], x[0] - x[1]});
        }
        stored.check("weights-after", trainer.weights(), 1e-9);
      }
    }
  }
}
