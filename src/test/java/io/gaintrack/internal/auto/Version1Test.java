package io.gaintrack.internal.auto;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.gaintrack.Algorithm;
import io.gaintrack.Estimator;
import io.gaintrack.testing.Released;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** A version 1 auto that has seen shutdowns, so that its predictions are not all θ·x. */
class Version1Test {
  private static final int SAVED_AT = 300;

  private final Released stored = Released.fixture("estimator-v1/auto-outages.model");
  private final Series series = Family.OUTAGES.generate(6, 400);

  private static Estimator open(byte[] bytes) throws IOException {
    return Estimator.readFrom(new ByteArrayInputStream(bytes));
  }

  private static Estimator reopened(Estimator filter) throws IOException {
    var bytes = new ByteArrayOutputStream();
    filter.writeTo(bytes);
    return open(bytes.toByteArray());
  }

  private static double norm(double[] errors) {
    return Math.sqrt(Arrays.stream(errors).map(e -> e * e).sum());
  }

  @Test
  void itPredictsAsItDidEvenWhenSavedAgain() throws IOException {
    try (var filter = open(stored.bytes());
        var again = reopened(filter)) {
      for (Estimator model : new Estimator[] {filter, again}) {
        double[] predictions =
            IntStream.range(0, 100).mapToDouble(i -> model.predict(series.rows()[4 * i])).toArray();
        stored.check("predictions", predictions, 1e-7);
      }
    }
  }

  /** Beyond 512 weights, that release predicted θ·x however far out the row lay. */
  @Test
  void aWideOneFollowsALeapAsItDid() throws IOException {
    Released wide = Released.fixture("estimator-v1/auto-513.model");
    double[] x = new Signals(1, 513).column(i -> 100 + i);
    try (var filter = open(wide.bytes());
        var again = reopened(filter)) {
      double expected = Baselines.dot(wide.expected("weights"), x);
      assertThat(filter.predict(x)).isCloseTo(expected, within(1e-6));
      assertThat(again.predict(x)).isCloseTo(expected, within(1e-6));
    }
  }

  @Test
  void itGoesOnFromWhatItKnewAndResumesToTheBit() throws IOException {
    try (var filter = open(stored.bytes());
        var fresh = Estimator.create(Algorithm.auto(), series.width())) {
      double first = norm(series.errors(filter::update, SAVED_AT, SAVED_AT + 10));
      assertThat(first)
          .isLessThan(1.05 * norm(Arrays.copyOf(stored.expected("errors"), 10)))
          .isLessThan(0.5 * norm(series.errors(fresh::update, SAVED_AT, SAVED_AT + 10)));
      try (var again = reopened(filter)) {
        assertThat(series.errors(again::update, SAVED_AT + 10, series.length()))
            .isEqualTo(series.errors(filter::update, SAVED_AT + 10, series.length()));
      }
    }
  }
}
