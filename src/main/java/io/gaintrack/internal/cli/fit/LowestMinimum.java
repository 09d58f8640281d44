package io.gaintrack.internal.cli.fit;

import io.gaintrack.internal.formula.Observations;
import io.gaintrack.internal.formula.StartSearch;
import io.gaintrack.internal.runtime.Checks;
import io.gaintrack.nonlinear.Fit;
import io.gaintrack.nonlinear.Fitter;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Searches for starts, and fits all the rows from each. */
final class LowestMinimum {
  /** Sums of squares this close belong to one minimum, perhaps with its terms in another order. */
  private static final double LEVEL = 1e-4;

  /** Below this share of the response's own squares, comparing two fits compares rounding. */
  private static final double EXACT = 1e-22;

  /** With more rows than this, a fit costs more than a second choice is worth. */
  private static final int FEW_ROWS = 20_000;

  private final FormulaFit problem;
  private final double[][] bounds;
  private final long seed;
  private final double exact;

  LowestMinimum(FormulaFit problem, double[][] bounds, long seed) {
    this.problem = problem;
    this.bounds = bounds;
    this.seed = seed;
    exact =
        EXACT
            * problem.observations().rows().stream()
                .mapToDouble(
                    row -> Math.pow(Observations.response(row) * Observations.weight(row), 2))
                .sum();
  }

  /** The best fit by this method, for a user who has not given every start. */
  Fit find(Fitter fitter) {
    if (problem.names().size() > StartSearch.MOST_PARAMETERS) {
      throw new IllegalArgumentException(
          "with more than " + StartSearch.MOST_PARAMETERS + " parameters, give each a --start");
    }
    Fit best = bestFrom(search().find(problem.start()), fitter);
    if (best == null) {
      throw new IllegalArgumentException(
          "no values were found at which the model is defined on every row; give each parameter a --start, and the row at fault is named");
    }
    return best;
  }

  /** A minimum that is clearly lower than this fit, if the search finds one. */
  @Nullable Fit below(Fit fit) {
    int size = problem.names().size();
    if (size > StartSearch.MOST_PARAMETERS || fit.rss() <= exact) {
      return null;
    }
    StartSearch search = search();
    if (search.isLinear()) {
      return null;
    }
    double[] none = new double[size];
    Arrays.fill(none, Double.NaN);
    Fit best = bestFrom(search.find(none), Fitter.auto().withBounds(bounds[0], bounds[1]));
    return best != null
            && isBetter(best, fit)
            && (best.converged() || !fit.converged() || best.rss() < fit.rss() / 2)
        ? best
        : null;
  }

  private StartSearch search() {
    return new StartSearch(problem.model(), problem.observations(), bounds[0], bounds[1], seed);
  }

  private @Nullable Fit bestFrom(List<double[]> starts, Fitter fitter) {
    Fit best = null;
    for (double[] start : starts) {
      if (best != null
          && (problem.blocks() > FEW_ROWS
              || (best.converged() && problem.blocks() <= StartSearch.SAMPLE_ROWS))) {
        break;
      }
      if (isDefinedAt(start)) {
        Fit fit = fitter.fit(problem, start);
        best = best == null || isBetter(fit, best) ? fit : best;
      }
    }
    return best;
  }

  /** The search saw only a sample of the rows. */
  private boolean isDefinedAt(double[] start) {
    double[] gradient = new double[start.length];
    double squares = 0;
    for (double[] row : problem.observations().rows()) {
      squares +=
          Math.pow(problem.model().gradient(start, row, gradient) * Observations.weight(row), 2);
      if (!Double.isFinite(squares) || !Checks.allFinite(gradient)) {
        return false;
      }
    }
    return true;
  }

  private boolean isBetter(Fit fit, Fit than) {
    double margin = fit.converged() && !than.converged() ? 1 + LEVEL : 1 - LEVEL;
    return fit.rss() < margin * than.rss() + (margin > 1 ? exact : -exact);
  }
}
