package io.gaintrack.bank;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.assertj.core.api.Assertions.within;

import io.gaintrack.Algorithm;
import io.gaintrack.Backend;
import io.gaintrack.DivergenceException;
import io.gaintrack.Estimator;
import io.gaintrack.Precision;
import io.gaintrack.testing.DriftingStream;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** What every back end must do. The reference is the scalar float64 estimator. */
record BankContract(List<Algorithm> settings, int n, Precision precision, Hardware hardware) {
  private static final int STEPS = 40;

  static BankContract of(String name, int n, Precision precision, Hardware hardware) {
    // Three vectors of float64 and two of float32, the last of them partly filled.
    return new BankContract(Streams.settings(name, 19), n, precision, hardware);
  }

  private Bank create() {
    return Bank.create(settings, n, precision, hardware);
  }

  private Streams streams() {
    return Streams.of(settings.size(), n, STEPS);
  }

  private Estimator reference(int filter) {
    return Estimator.create(settings.get(filter), n, Backend.SCALAR, Precision.DOUBLE);
  }

  private static double[] feed(Estimator filter, DriftingStream data) {
    return IntStream.range(0, data.steps())
        .mapToDouble(t -> filter.update(data.x()[t], data.y()[t]))
        .toArray();
  }

  private void assertClose(double[] actual, double... expected) {
    double scale = 1 + Arrays.stream(expected).map(Math::abs).max().orElseThrow();
    double tolerance = precision == Precision.DOUBLE ? 1e-9 : 2e-4;
    assertThat(actual).containsExactly(expected, within(tolerance * scale));
  }

  void agreesWithEstimators() {
    agreesWithEstimators(streams());
    agreesWithEstimators(Streams.of(1, n, STEPS));
  }

  void agreesWithEstimators(Streams data) {
    try (Bank bank = create()) {
      double[][] errors = data.inOneBlock(bank);
      boolean shared = data.each().size() == 1;
      double[] predictions = shared ? bank.predictShared(data.x(0)[0]) : bank.predict(data.x(0));
      assertThat(bank.steps()).isEqualTo(data.steps());
      for (int filter = 0; filter < settings.size(); filter++) {
        DriftingStream own = data.each().get(shared ? 0 : filter);
        try (Estimator expected = reference(filter);
            Estimator taken = bank.estimator(filter)) {
          assertClose(errors[filter], feed(expected, own));
          assertClose(bank.weights(filter), expected.weights());
          assertClose(new double[] {predictions[filter]}, expected.predict(own.x()[0]));
          assertSameFilter(taken, expected, own);
        }
      }
    }
  }

  private void assertSameFilter(Estimator taken, Estimator expected, DriftingStream data) {
    assertThat(taken.algorithm()).isEqualTo(expected.algorithm());
    assertThat(taken.steps()).isEqualTo(expected.steps());
    assertClose(taken.gains(), expected.gains());
    assertClose(upperBound(taken, data.x()[0]), upperBound(expected, data.x()[0]));
    for (int t = 0; t < 2; t++) {
      assertClose(
          new double[] {taken.update(data.x()[t], data.y()[t])},
          expected.update(data.x()[t], data.y()[t]));
    }
  }

  private static double[] upperBound(Estimator filter, double[] x) {
    return new double[] {filter.interval(x).map(interval -> interval.upper()).orElse(0.0)};
  }

  void keepsItsBitsInAnyBlocksAndAcrossACheckpoint() throws IOException {
    Streams data = streams();
    try (Bank bank = create()) {
      double[][] whole = data.inOneBlock(bank);
      byte[] end = Streams.state(bank);
      bank.reset();
      assertThat(data.stepByStep(bank)).isDeepEqualTo(whole);
      assertThat(Streams.state(bank)).isEqualTo(end);
      try (Arena confined = Arena.ofConfined()) {
        for (Arena arena : List.of(Arena.ofAuto(), confined)) {
          bank.reset();
          assertThat(data.laneMajor(bank, arena)).isDeepEqualTo(whole);
          assertThat(Streams.state(bank)).isEqualTo(end);
        }
      }
      bank.reset();
      data.inBlock(bank, 0, 17, Arena.ofAuto());
      try (Bank resumed = Bank.readFrom(new ByteArrayInputStream(Streams.state(bank)), hardware);
          Arena confined = Arena.ofConfined()) {
        data.inBlock(resumed, 17, STEPS, confined);
        assertThat(Streams.state(resumed)).isEqualTo(end);
      }
    }
  }

  void isolatesADivergedFilter() throws IOException {
    int victim = 3;
    Streams clean = streams();
    var spoilt = new ArrayList<>(streams().each());
    double huge = precision == Precision.DOUBLE ? 1e300 : 1e38;
    for (int t = 20; t < 25; t++) {
      spoilt.get(victim).y()[t] = huge;
      Arrays.fill(spoilt.get(victim).x()[t], t == 20 ? 2 : huge);
    }
    long expectedStep;
    try (var alone = Estimator.create(settings.get(victim), n, Backend.SCALAR, precision)) {
      expectedStep =
          catchThrowableOfType(DivergenceException.class, () -> feed(alone, spoilt.get(victim)))
              .step();
    }
    try (Bank bank = create()) {
      double[][] expected = clean.inOneBlock(bank);
      bank.reset();
      double[][] errors = new Streams(spoilt).inOneBlock(bank);
      long step = bank.divergedAt(victim).orElseThrow();
      // An overflow inside a step shows in that step's error or in the next.
      assertThat(step).isCloseTo(expectedStep, within(1L));
      for (int t = 0; t < STEPS; t++) {
        assertThat(Double.isNaN(errors[victim][t])).isEqualTo(t + 1 >= step);
      }
      for (int filter = 0; filter < errors.length; filter++) {
        if (filter != victim) {
          assertThat(errors[filter]).isEqualTo(expected[filter]);
          assertThat(bank.divergedAt(filter)).isEmpty();
        }
      }
      assertThat(bank.predict(clean.x(0))[victim]).isNaN();
      assertThatIllegalStateException()
          .isThrownBy(() -> bank.weights(victim))
          .withMessageContainingAll("filter 3", "diverged at step " + step);
      try (Bank loaded = Bank.readFrom(new ByteArrayInputStream(Streams.state(bank)), hardware)) {
        assertThat(loaded.divergedAt(victim)).hasValue(step);
        assertThat(loaded.update(clean.x(0), clean.y(0))[victim]).isNaN();
      }
      bank.reset(victim, new double[n]);
      assertThat(clean.inOneBlock(bank)[victim]).isEqualTo(expected[victim]);
      try (Estimator taken = bank.estimator(victim)) {
        assertThat(taken.steps()).isEqualTo(STEPS);
      }
    }
  }
}
