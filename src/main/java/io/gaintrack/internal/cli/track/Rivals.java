package io.gaintrack.internal.cli.track;

import io.gaintrack.Algorithm;
import io.gaintrack.DivergenceException;
import io.gaintrack.Precision;
import io.gaintrack.internal.spec.Catalog;
import io.gaintrack.internal.spec.Definition;
import io.gaintrack.internal.spec.Trait;
import io.gaintrack.track.Scores;
import io.gaintrack.track.Tracker;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Every algorithm over a grid of its free parameter, all learning from the same rows. */
final class Rivals implements AutoCloseable {
  private static final int MOST_QUADRATIC_WEIGHTS = 500;
  private static final int MOST_WEIGHTS = 1 << 20;

  /**
   * One algorithm at one setting.
   *
   * @param setting the parameter that the grid varies, if there is one
   */
  record Entrant(String name, Map<String, List<Double>> setting, Tracker tracker) {}

  private final List<Entrant> entrants = new ArrayList<>();
  private final Set<Tracker> diverged = new HashSet<>();
  private final long settling;

  /** The builder is that of the tracker. */
  Rivals(Tracker.Builder builder, Tracker tracker, long settling, Consumer<String> notes) {
    this.settling = settling;
    int n = tracker.weightNames().size();
    builder.on(tracker.estimator().backend(), Precision.DOUBLE).threads(1).smooth(false);
    if (n > MOST_WEIGHTS) {
      throw new IllegalArgumentException(
          "--compare takes up to " + MOST_WEIGHTS + " weights, not " + n + "; use --algorithm");
    }
    if (n > MOST_QUADRATIC_WEIGHTS) {
      notes.accept(
          "--compare leaves out the O(n^2) methods above " + MOST_QUADRATIC_WEIGHTS + " weights");
    }
    boolean weighted = !TableColumns.of(tracker).rowWeight().isEmpty();
    if (weighted) {
      notes.accept("--compare leaves out the methods that cannot weight rows");
    }
    for (String name : weighted ? Catalog.weighingRows() : Algorithm.names()) {
      if (n <= MOST_QUADRATIC_WEIGHTS || !Catalog.get(name).has(Trait.QUADRATIC)) {
        for (Map<String, List<Double>> setting : settings(name)) {
          Tracker rival = builder.algorithm(Algorithm.of(name, setting)).build();
          rival.setIntervals(false);
          rival.restartScores(settling);
          entrants.add(new Entrant(name, setting, rival));
        }
      }
    }
  }

  private static List<Map<String, List<Double>>> settings(String name) {
    Definition.Grid grid = Catalog.get(name).grid().orElse(null);
    return grid == null
        ? List.of(Map.of())
        : grid.values().stream().map(value -> Map.of(grid.parameter(), List.of(value))).toList();
  }

  /** Gives each entrant the row. */
  void learn(RawRow row) {
    for (Entrant entrant : entrants) {
      try {
        if (!diverged.contains(entrant.tracker())) {
          row.feed(entrant.tracker());
        }
      } catch (DivergenceException | IllegalArgumentException e) {
        diverged.add(entrant.tracker());
      }
    }
  }

  /** The scores that it is ranked by, or null if it diverged. */
  @Nullable Scores scores(Entrant entrant) {
    return diverged.contains(entrant.tracker())
        ? null
        : new ScoreSummary(entrant.tracker(), settling).telling();
  }

  /** The entrants from the lowest RMSE up, and then those that diverged. */
  List<Entrant> ranking() {
    return entrants.stream()
        .sorted(
            Comparator.comparingDouble(
                entrant ->
                    Optional.ofNullable(scores(entrant)).map(Scores::rmse).orElse(Double.NaN)))
        .toList();
  }

  @Override
  public void close() {
    entrants.forEach(entrant -> entrant.tracker().close());
  }
}
