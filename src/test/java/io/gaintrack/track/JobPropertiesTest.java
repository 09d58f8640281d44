package io.gaintrack.track;

import static java.lang.Double.NaN;
import static org.assertj.core.api.Assertions.assertThat;

import io.gaintrack.Algorithm;
import io.gaintrack.Backend;
import io.gaintrack.Estimator;
import io.gaintrack.internal.spec.Catalog;
import io.gaintrack.internal.spec.Trait;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Random mixes of every choice, on rows with gaps. */
class JobPropertiesTest {
  private static final int ROWS = 90;

  @SuppressWarnings("ArrayRecordComponent")
  private record Reading(double[] features, List<String> levels, double target, double weight) {
    static Reading random(Random random, boolean categories) {
      double[] features = {
        random.nextInt(40) == 0 ? NaN : random.nextGaussian(),
        random.nextInt(20) == 0 ? NaN : random.nextGaussian()
      };
      List<String> levels =
          List.of(random.nextInt(40) == 0 ? "" : "c" + random.nextInt(6), "d" + random.nextInt(2));
      double target = random.nextInt(40) == 0 ? NaN : random.nextGaussian();
      return new Reading(
          features, categories ? levels : List.of(), target, random.nextInt(20) == 0 ? 0 : 1);
    }

    Forecast feed(Tracker tracker) {
      return tracker.update(features, levels, target, weight);
    }
  }

  private static Tracker.Builder mix(Random random) {
    boolean slides = random.nextInt(6) == 0;
    boolean smooths = !slides && random.nextInt(5) == 0;
    List<String> names = smooths ? Catalog.names(Trait.SMOOTHS) : Algorithm.names();
    String algorithm = slides ? "rls" : names.get(random.nextInt(names.size()));
    Map<String, List<Double>> parameters =
        slides
            ? Map.of("forgetting", List.of(1.0), "window", List.of(4.0 + random.nextInt(20)))
            : algorithm.equals("lms") ? Map.of("mu", List.of(0.01)) : Map.of();
    boolean categories = random.nextBoolean();
    int horizon = random.nextBoolean() ? 0 : 1 + random.nextInt(5);
    List<String> known =
        horizon == 0 || random.nextBoolean()
            ? List.of()
            : categories ? List.of("b", "d") : List.of("b");
    return TrackerTest.builder(algorithm)
        .lags(new int[] {0, 1, 3, 17}[random.nextInt(4)])
        .horizon(horizon)
        .known(known)
        .categories(categories ? List.of("c", "d") : List.of())
        .levels(4)
        .fill(random.nextBoolean())
        .smooth(smooths)
        .standardize(!smooths && random.nextInt(3) == 0)
        .intercept(random.nextInt(4) > 0)
        .algorithm(Algorithm.of(algorithm, parameters));
  }

  private static List<Reading> readings(Random random, Tracker tracker) {
    return Stream.generate(() -> Reading.random(random, !tracker.categories().isEmpty()))
        .limit(ROWS)
        .toList();
  }

  @Test
  void noForecastDependsOnWhatWasUnknownWhenItWasMade() {
    int compared = 0;
    int windows = 0;
    int smoothed = 0;
    for (int seed = 0; seed < 225; seed++) {
      var random = new Random(seed * 7919L);
      Tracker.Builder builder = mix(random);
      try (Tracker one = builder.build();
          Tracker other = builder.build()) {
        List<Reading> rows = readings(random, one);
        List<Reading> noise = readings(random, one);
        int first = 30 + random.nextInt(40);
        for (int t = 0; t < first + Math.max(one.horizon(), 1); t++) {
          Reading row = rows.get(t);
          Reading changed = t < first ? row : keepingWhatIsKnown(one, row, noise.get(t));
          // Smoothing looks back from later rows, and must leave no trace in the forecasts.
          if (t == first - 5 && other.smooths() && other.estimator().steps() > 0) {
            smoothed += other.smoothed().size() > 0 ? 1 : 0;
          }
          Forecast expected = row.feed(one);
          Forecast actual = changed.feed(other);
          assertThat(actual).as("seed %d, row %d", seed, t).isEqualTo(expected);
          compared += t >= first && expected.missing() == null ? 1 : 0;
        }
        Estimator filter = one.estimator();
        List<Double> window = filter.algorithm().parameters().getOrDefault("window", List.of());
        windows += window.stream().anyMatch(length -> filter.steps() > length) ? 1 : 0;
      }
    }
    assertThat(compared).isGreaterThan(225);
    assertThat(windows).as("windows that slid").isGreaterThan(15);
    assertThat(smoothed).isGreaterThan(15);
  }

  private static Reading keepingWhatIsKnown(Tracker tracker, Reading row, Reading noise) {
    if (tracker.horizon() == 0) {
      // A row that will be learned from is counted before it is standardised, so only the value
      // changes.
      return new Reading(row.features, row.levels, row.target + 1, row.weight);
    }
    if (tracker.known().isEmpty()) {
      return noise;
    }
    List<String> levels =
        row.levels.isEmpty() ? row.levels : List.of(noise.levels.get(0), row.levels.get(1));
    return new Reading(
        new double[] {noise.features[0], row.features[1]}, levels, noise.target, noise.weight);
  }

  @Test
  void aSaveAtAnyRowChangesNoBit() throws IOException {
    for (int seed = 0; seed < 60; seed++) {
      var random = new Random(seed * 104729L);
      Tracker.Builder builder = mix(random);
      try (Tracker whole = builder.build();
          Tracker reloaded = builder.build()) {
        for (Reading row : readings(random, whole)) {
          assertThat(row.feed(reloaded)).as("seed %d", seed).isEqualTo(row.feed(whole));
          reloaded.restore(new ByteArrayInputStream(TrackerTest.bytes(reloaded)));
        }
        try (Tracker read =
            Tracker.readFrom(
                new ByteArrayInputStream(TrackerTest.bytes(reloaded)), Backend.best())) {
          assertThat(TrackerTest.bytes(read)).isEqualTo(TrackerTest.bytes(whole));
        }
      }
    }
  }

  @Test
  void aGroupHasTheBitsThatItWouldAlone() throws IOException {
    for (int seed = 0; seed < 24; seed++) {
      var random = new Random(seed * 31337L);
      Tracker.Builder builder = mix(random);
      GroupedTracker groups = builder.buildBy("k");
      // The first and the last take turns in one estimator.
      for (int key = 0; key <= 256; key++) {
        groups.group("k" + key);
      }
      try (Tracker first = builder.build();
          Tracker last = builder.build()) {
        List<Reading> rows = readings(random, first);
        List<Reading> others = readings(random, first);
        for (int t = 0; t < ROWS; t++) {
          assertThat(rows.get(t).feed(groups.group("k0")))
              .as("seed %d", seed)
              .isEqualTo(rows.get(t).feed(first));
          assertThat(others.get(t).feed(groups.group("k256"))).isEqualTo(others.get(t).feed(last));
          if (t == ROWS / 2 && seed % 3 == 0) {
            var saved = new ByteArrayOutputStream();
            groups.writeTo(saved);
            groups.close();
            groups =
                GroupedTracker.readFrom(
                    new ByteArrayInputStream(saved.toByteArray()), Backend.best());
          }
        }
        assertThat(groups.group("k0").weights()).isEqualTo(first.weights());
      } finally {
        groups.close();
      }
    }
  }
}
