package io.gaintrack.internal.cli.track;

import io.gaintrack.Algorithm;
import io.gaintrack.Backend;
import io.gaintrack.DivergenceException;
import io.gaintrack.Estimator;
import io.gaintrack.Precision;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

/** Every algorithm over a grid of its free parameter, all learning from the same rows. */
public final class Comparison implements AutoCloseable {
  private static final Set<String> QUADRATIC = Set.of("ls", "kalman", "rls", "auto-kalman");
  private static final int MOST_QUADRATIC_WEIGHTS = 500;
  private static final int MOST_WEIGHTS = 1 << 20;

  private record Grid(String parameter, List<Double> values) {
    Grid(String parameter, Double... values) {
      this(parameter, List.of(values));
    }
  }

  /** With one drift for all weights kalman is ls, so its values lie between those of ls. */
  private static final Map<String, Grid> GRIDS =
      Map.of(
          "lms", new Grid("mu", 1e-6, 1e-4, 0.001, 0.01, 0.1, 0.3, 1.0),
          "nlms", new Grid("mu", 0.01, 0.03, 0.1, 0.3, 0.5, 1.0, 1.5),
          "ls", new Grid("lambda", 1e-8, 1e-6, 1e-4, 0.01, 1.0),
          "kalman", new Grid("drift", 1e-7, 1e-5, 0.001, 0.1, 10.0),
          "k1", new Grid("mu", 1e-6, 1e-5, 1e-4, 0.001, 0.003, 0.01),
          "k2", new Grid("mu", 1e-5, 1e-4, 0.001, 0.003, 0.01, 0.03),
          "idbd", new Grid("mu", 1e-7, 1e-6, 1e-5, 1e-4, 3e-4, 0.001),
          "rls", new Grid("forgetting", 0.9, 0.95, 0.98, 0.99, 0.995, 0.999, 1.0));

  /** One algorithm at one setting. */
  public static final class Entrant {
    private final Estimator estimator;
    private final Map<String, List<Double>> setting;
    private final Score score;
    private final Explosion explosion;
    private boolean diverged;

    private Entrant(
        Estimator estimator, Map<String, List<Double>> setting, long settling, int lags) {
      this.estimator = estimator;
      this.setting = setting;
      score = new Score(settling);
      explosion = new Explosion(estimator.algorithm(), lags);
    }

    public String name() {
      return estimator.algorithm().name();
    }

    /** The parameter that the grid varies, if there is one. */
    public Map<String, List<Double>> setting() {
      return setting;
    }

    public boolean diverged() {
      return diverged;
    }

    /** The errors that it is ranked by; none if it diverged. */
    public Errors errors() {
      return diverged ? new Errors() : score.telling();
    }
  }

  private final List<Entrant> entrants = new ArrayList<>();

  public Comparison(Design design, Backend backend, long settling, Consumer<String> notes) {
    int n = design.size();
    if (n > MOST_WEIGHTS) {
      throw new IllegalArgumentException(
          "--compare takes up to " + MOST_WEIGHTS + " weights, not " + n + "; use --algorithm");
    }
    if (n > MOST_QUADRATIC_WEIGHTS) {
      notes.accept(
          "--compare leaves out the O(n^2) methods above " + MOST_QUADRATIC_WEIGHTS + " weights");
    }
    for (String name : Algorithm.names()) {
      if (n <= MOST_QUADRATIC_WEIGHTS || !QUADRATIC.contains(name)) {
        for (Map<String, List<Double>> setting : settings(name)) {
          Algorithm algorithm = Algorithm.of(name, setting);
          entrants.add(
              new Entrant(
                  Estimator.create(algorithm, n, backend, Precision.DOUBLE),
                  setting,
                  settling,
                  design.lags()));
        }
      }
    }
  }

  private static List<Map<String, List<Double>>> settings(String name) {
    Grid grid = GRIDS.get(name);
    return grid == null
        ? List.of(Map.of())
        : grid.values().stream().map(value -> Map.of(grid.parameter(), List.of(value))).toList();
  }

  void learn(Inputs inputs, double target, double largestTarget) {
    for (Entrant entrant : entrants) {
      if (!entrant.diverged) {
        try {
          double error = inputs.update(entrant.estimator, target);
          entrant.score.add(error);
          entrant.diverged = entrant.explosion.follows(error, largestTarget);
        } catch (DivergenceException | IllegalArgumentException e) {
          entrant.diverged = true;
        }
      }
    }
  }

  /** The entrants from the lowest RMSE up, and then those that diverged. */
  public List<Entrant> ranking() {
    return entrants.stream()
        .sorted(Comparator.comparingDouble(entrant -> entrant.errors().rmse()))
        .toList();
  }

  @Override
  public void close() {
    entrants.forEach(entrant -> entrant.estimator.close());
  }
}
