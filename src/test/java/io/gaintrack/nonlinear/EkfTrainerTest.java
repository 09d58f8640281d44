package io.gaintrack.nonlinear;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.gaintrack.Backend;
import io.gaintrack.nonlinear.EkfTrainer.Coupling;
import io.gaintrack.nonlinear.EkfTrainer.Form;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class EkfTrainerTest {
  private static final Perceptron NETWORK = Perceptron.of(2, 3, 2);

  /** a·exp(bx), which is no perceptron. */
  private static final class Growth implements DifferentiableModel {
    @Override
    public int inputs() {
      return 1;
    }

    @Override
    public int outputs() {
      return 1;
    }

    @Override
    public int size() {
      return 2;
    }

    @Override
    public void evaluate(double[] w, double[] x, double[] output) {
      output[0] = w[0] * Math.exp(w[1] * x[0]);
    }

    @Override
    public void differentiate(double[] w, double[] x, double[] output, double[][] jacobian) {
      evaluate(w, x, output);
      jacobian[0][0] = Math.exp(w[1] * x[0]);
      jacobian[0][1] = x[0] * output[0];
    }
  }

  private static void feed(EkfTrainer trainer, int from, int to) {
    for (int t = from; t < to; t++) {
      double[] x = {StrictMath.sin(t), StrictMath.cos(3 * t)};
      trainer.update(x, new double[] {x[0] * x[1], x[0] - x[1]});
    }
  }

  private static EkfTrainer start(EkfTrainer.Builder settings) {
    return settings.build(NETWORK.initialWeights(1));
  }

  /** The setting is the best of those that {@link TrainingComparison} tries. */
  @Test
  void tenEpochsBeatAHundredOfTunedSgd() {
    var task = new RobotArm(1, 0.02);
    double goal = new Sgd(0.2, 0.9, true).bestRmse(task, 1);
    assertThat(goal).isLessThan(0.03);
    assertThat(task.rmseByEpoch(Coupling.GLOBAL, 1, 1)[9]).isLessThan(goal);
    assertThat(task.rmseByEpoch(Coupling.NODE, 8, 1)[9]).isLessThan(goal);
  }

  @Test
  void anyDifferentiableModelPlugsInAndStaysHealthyOnExactData() {
    var random = new Random(1);
    try (EkfTrainer trainer = EkfTrainer.builder(new Growth()).build(new double[] {1, 0})) {
      for (int t = 0; t < 50_000; t++) {
        double x = random.nextDouble(-1, 1);
        trainer.update(new double[] {x}, new double[] {2 * Math.exp(-0.7 * x)});
      }
      assertThat(trainer.weights()).containsExactly(new double[] {2, -0.7}, within(1e-9));
      assertThat(trainer.predict(new double[1])[0]).isCloseTo(2, within(1e-9));
    }
  }

  @ParameterizedTest
  @EnumSource(Form.class)
  void aCheckpointChangesNoBit(Form form) throws IOException {
    for (Coupling coupling : Coupling.values()) {
      var settings = EkfTrainer.builder(NETWORK).coupling(coupling).form(form);
      var bytes = new ByteArrayOutputStream();
      try (EkfTrainer whole = start(settings);
          EkfTrainer half = start(settings)) {
        feed(whole, 0, 40);
        feed(half, 0, 20);
        half.writeTo(bytes);
        try (EkfTrainer resumed =
            settings.readFrom(new ByteArrayInputStream(bytes.toByteArray()))) {
          feed(resumed, 20, 40);
          assertThat(resumed.weights()).isEqualTo(whole.weights());
          assertThat(resumed.steps()).isEqualTo(40);
        }
      }
      byte[] cut = Arrays.copyOf(bytes.toByteArray(), bytes.size() - 1);
      assertThatThrownBy(() -> settings.readFrom(new ByteArrayInputStream(cut)))
          .isInstanceOf(IOException.class);
      var other = EkfTrainer.builder(Perceptron.of(2, 4, 2)).coupling(coupling).form(form);
      assertThatThrownBy(() -> other.readFrom(new ByteArrayInputStream(bytes.toByteArray())))
          .hasMessageContaining("another model");
    }
  }

  /** Each file holds the first ten examples, learned with these settings. */
  @ParameterizedTest
  @CsvSource({"GLOBAL, SEQUENTIAL", "NODE, SQUARE_ROOT", "WEIGHT, BATCH"})
  void goesOnFromAVersion1File(Coupling coupling, Form form) throws IOException {
    String name = "trainer-" + coupling.name().toLowerCase(Locale.ROOT) + "-v1.model";
    Path file = Path.of("src/test/resources/io/gaintrack/nonlinear", name);
    for (Backend backend : new Backend[] {Backend.SCALAR, Backend.SIMD}) {
      var settings =
          EkfTrainer.builder(NETWORK)
              .coupling(coupling)
              .form(form)
              .backend(backend)
              .initialVariance(1)
              .processNoise(Schedule.constant(0));
      try (var in = Files.newInputStream(file);
          EkfTrainer resumed = settings.readFrom(in);
          EkfTrainer whole = start(settings)) {
        feed(resumed, 10, 20);
        feed(whole, 0, 20);
        assertThat(resumed.weights()).containsExactly(whole.weights(), within(1e-10));
      }
    }
  }

  @Test
  void badInputIsRefusedAndChangesNothing() {
    double[] two = new double[2];
    try (EkfTrainer trainer = start(EkfTrainer.builder(NETWORK));
        EkfTrainer clean = start(EkfTrainer.builder(NETWORK))) {
      feed(trainer, 0, 5);
      Map.<String, ThrowingCallable>of(
              "input[1] is NaN", () -> trainer.update(new double[] {0, Double.NaN}, two),
              "target has 3 values", () -> trainer.update(two, new double[3]),
              "too large to square", () -> trainer.update(two, new double[] {1e200, 0}),
              "as many targets", () -> trainer.update(new double[2][2], new double[1][2]),
              "4096 outputs", () -> trainer.update(new double[2049][2], new double[2049][2]),
              "input has 1 values", () -> trainer.predict(new double[1]),
              "decouple them",
                  () -> EkfTrainer.builder(Perceptron.of(1000, 1000)).build(new double[1_001_000]))
          .forEach(
              (cause, call) ->
                  assertThatIllegalArgumentException()
                      .isThrownBy(call)
                      .withMessageContaining(cause));
      feed(trainer, 5, 10);
      feed(clean, 0, 10);
      assertThat(trainer.weights()).isEqualTo(clean.weights());
    }
  }

  @ParameterizedTest
  @EnumSource(Form.class)
  void anOverflowStopsTrainingAndKeepsTheWeights(Form form) {
    var settings = EkfTrainer.builder(Perceptron.of(1, 1)).form(form).initialVariance(1e300);
    try (EkfTrainer trainer = settings.build(new double[2])) {
      assertThatThrownBy(() -> trainer.update(new double[] {1e100}, new double[] {1}))
          .isInstanceOf(ArithmeticException.class)
          .hasMessageContaining("step 1");
      assertThat(trainer.weights()).containsExactly(0, 0);
      assertThatThrownBy(() -> trainer.writeTo(new ByteArrayOutputStream()))
          .hasMessageContaining("diverged");
    }
  }

  @Test
  void aClosedTrainerLearnsNoMore() {
    EkfTrainer trainer = start(EkfTrainer.builder(NETWORK));
    trainer.close();
    trainer.close();
    assertThatIllegalStateException().isThrownBy(() -> feed(trainer, 0, 1));
  }
}
