package io.gaintrack.internal.report;

import io.gaintrack.experiment.CurvePoint;
import io.gaintrack.experiment.Outcome;
import io.gaintrack.experiment.Problem;
import io.gaintrack.experiment.Results;
import io.gaintrack.experiment.Simulation;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.IntStream;

/** The pages of {@code paper} and {@code simulate}. */
public final class ExperimentReport {
  private static final int MAX_CURVES = 6;
  private static final String MARKS =
      "Error bars are one standard error, often smaller than the dot. At a hollow dot some runs"
          + " diverged and are left out; at × all did; ↑ is off the scale.";

  private ExperimentReport() {}

  /** Sutton's Figures 1 to 3 beside the published values, and learning curves. */
  public static String paper(Results results) {
    List<SweepPlot> sweeps = SweepPlot.byAlgorithm(results);
    Page page = new Page("Gain Adaptation Beats Least Squares? (Sutton 1992)", describe(results));
    page.section(
        "Figure 3: each algorithm at its best setting",
        "Lower is better. Error bars are one standard error. The published values are read off the"
            + " paper's Figure 3, to about ±0.07. For K2 the paper's own Figure 1 shows about 5.5.");
    page.plot(bestAgainstPublished(sweeps));
    page.section(
        "Figure 1: error against each algorithm's free parameter",
        "The dashed line is the published best. " + MARKS);
    page.grid(sweeps.stream().map(ExperimentReport::panel).toList());
    page.section(
        "Figure 2: all the algorithms together",
        "Each algorithm's range of its parameter is rescaled to run from 0 to 1.");
    page.plot(together(sweeps));
    addCurves(
        page,
        results,
        bestOfEach(sweeps),
        best -> best.algorithm().name(),
        "Each algorithm at its best setting.");
    addTable(page, results);
    return page.html();
  }

  /** The error against the swept parameter, and learning curves. */
  public static String simulation(Results results) {
    List<SweepPlot> sweeps = SweepPlot.byAlgorithm(results);
    List<String> names = sweeps.stream().map(SweepPlot::name).toList();
    Page page = new Page("Simulation of " + String.join(", ", names), describe(results));
    Map<String, String> tiles = new LinkedHashMap<>();
    for (Outcome best : bestOfEach(sweeps)) {
      String error =
          Double.isNaN(best.standardError()) ? "" : " ± " + Text.number(best.standardError(), 2);
      tiles.put(
          (results.outcomes().size() > 1 ? "Best RMSE: " : "RMSE: ") + SweepPlot.title(best),
          Text.number(best.rmse()) + error);
    }
    long diverged = results.outcomes().stream().mapToLong(Outcome::diverged).sum();
    long runs = (long) results.outcomes().size() * results.simulation().replications();
    tiles.put("Runs that diverged", Text.count(diverged) + " of " + Text.count(runs));
    page.tiles(tiles);
    for (SweepPlot sweep : sweeps) {
      if (sweep.varies()) {
        page.section("Error of " + sweep.name() + " at each setting", MARKS);
        page.plot(sweep.againstParameter(Page.WIDE, 320, 8));
      }
    }
    List<Outcome> survivors =
        results.outcomes().stream().filter(outcome -> !outcome.curve().isEmpty()).toList();
    List<Outcome> shown = spread(survivors, results.best().values());
    addCurves(
        page,
        results,
        shown,
        sweeps.size() == 1 && sweeps.getFirst().varies() ? SweepPlot::setting : SweepPlot::title,
        shown.size() < survivors.size() ? "The best setting and a spread of the others." : "");
    addTable(page, results);
    return page.html();
  }

  private static String describe(Results results) {
    Simulation simulation = results.simulation();
    Problem problem = simulation.problem();
    return String.format(
        Locale.ROOT,
        "%s, of which %s drift with sd %s a step; noise sd %s. RMSE over the last %s of %s, as the"
            + " mean of %s. Seed %d, %s back end, %s precision.",
        Text.count(problem.n(), "weight"),
        Text.count(problem.drifting()),
        Text.number(problem.driftSd()),
        Text.number(problem.noiseSd()),
        Text.count(problem.steps() - problem.warmup()),
        Text.count(problem.steps(), "step"),
        Text.count(simulation.replications(), "run"),
        simulation.seed(),
        results.backend().name().toLowerCase(Locale.ROOT),
        simulation.precision().name().toLowerCase(Locale.ROOT));
  }

  private static List<Outcome> bestOfEach(List<SweepPlot> sweeps) {
    return sweeps.stream().map(SweepPlot::best).filter(Objects::nonNull).toList();
  }

  private static double published(SweepPlot sweep) {
    return Paper.PUBLISHED.getOrDefault(sweep.name(), Double.NaN);
  }

  private static Plot bestAgainstPublished(List<SweepPlot> sweeps) {
    double top = 0;
    for (Outcome best : bestOfEach(sweeps)) {
      top = Math.max(top, best.rmse());
    }
    top = Math.max(top, Collections.max(Paper.PUBLISHED.values()));
    Plot plot =
        new Plot(
            "Best RMSE of each algorithm",
            Page.WIDE,
            300,
            Axis.categories(sweeps.stream().map(SweepPlot::name).toList()),
            Axis.between("RMSE at the best setting", 6, 0, 1.12 * top));
    for (int i = 0; i < sweeps.size(); i++) {
      Outcome best = sweeps.get(i).best();
      if (best != null) {
        double error = Double.isNaN(best.standardError()) ? 0 : best.standardError();
        plot.column(Colour.BLUE, i - 0.37, i - 0.01, best.rmse())
            .errorBar(Colour.BLACK, i - 0.19, best.rmse(), best.standardError())
            .label(i - 0.19, best.rmse() + error, twoPlaces(best.rmse()));
      }
      double published = published(sweeps.get(i));
      if (!Double.isNaN(published)) {
        plot.column(Colour.GREY, i + 0.01, i + 0.37, published)
            .label(i + 0.19, published, twoPlaces(published));
      }
    }
    return plot.key(Colour.BLUE, "gaintrack").key(Colour.GREY, "Sutton 1992, Figure 3");
  }

  private static String twoPlaces(double value) {
    return String.format(Locale.ROOT, "%.2f", value);
  }

  private static Page.Panel panel(SweepPlot sweep) {
    Plot plot = sweep.againstParameter(Page.PANEL, 220, 4, published(sweep));
    if (!Double.isNaN(published(sweep))) {
      plot.level(Colour.GREY, published(sweep));
    }
    Outcome best = sweep.best();
    return new Page.Panel(
        sweep.name(),
        best == null ? "" : twoPlaces(best.rmse()) + " at " + SweepPlot.setting(best),
        plot);
  }

  private static Plot together(List<SweepPlot> sweeps) {
    Axis errors =
        Axis.linear("RMSE", 6, sweeps.stream().map(SweepPlot::extent).toArray(double[][]::new));
    // Room above the curves for the marks of diverged settings.
    errors =
        Axis.between(
            "RMSE", 6, errors.low(), errors.high() + 0.15 * (errors.high() - errors.low()));
    Axis parameters = Axis.between("rescaled parameter", 10, -0.02, 1.02);
    Plot plot = new Plot("RMSE of all algorithms", Page.WIDE, 420, parameters, errors);
    for (SweepPlot sweep : sweeps) {
      if (sweep.varies()) {
        sweep.draw(
            plot.key(sweep.colour(), sweep.name()), sweep.rescaledParameters(), errors.high());
      }
    }
    return plot;
  }

  /** The favourites, and then evenly spaced others while there is room, in their given order. */
  private static List<Outcome> spread(List<Outcome> outcomes, Collection<Outcome> favourites) {
    List<Outcome> others = outcomes.stream().filter(o -> !favourites.contains(o)).toList();
    int room = Math.clamp(MAX_CURVES - favourites.size(), 0, others.size());
    List<Outcome> chosen = new ArrayList<>(favourites);
    IntStream.range(0, room)
        .forEach(i -> chosen.add(others.get(i * (others.size() - 1) / Math.max(1, room - 1))));
    return outcomes.stream().filter(chosen::contains).distinct().toList();
  }

  private static void addCurves(
      Page page,
      Results results,
      List<Outcome> shown,
      Function<Outcome, String> name,
      String which) {
    if (shown.isEmpty()) {
      page.warning("Every setting diverged, so there is no learning curve.");
      return;
    }
    Problem problem = results.simulation().problem();
    double[][] errors =
        shown.stream()
            .map(outcome -> outcome.curve().stream().mapToDouble(CurvePoint::rmse).toArray())
            .toArray(double[][]::new);
    Plot plot =
        new Plot(
                "Learning curves",
                Page.WIDE,
                360,
                Axis.counting("step", 8, 0, problem.steps()),
                Axis.logarithmicBeyond(10, "RMSE", 6, errors))
            .shadeUpTo((double) problem.warmup());
    for (int i = 0; i < shown.size(); i++) {
      Outcome outcome = shown.get(i);
      double[] at =
          outcome.curve().stream()
              .mapToDouble(point -> (point.from() + point.to()) / 2.0)
              .toArray();
      plot.line(Colour.numbered(i), 1.6, at, errors[i])
          .key(Colour.numbered(i), name.apply(outcome));
    }
    page.section(
        "Learning curves",
        (which + " RMSE over the runs that did not diverge; the warm-up is shaded.").strip());
    page.plot(plot);
  }

  private static void addTable(Page page, Results results) {
    page.table(
        "Every setting",
        List.of("Setting", "RMSE", "Standard error", "Runs that diverged"),
        results.outcomes().stream()
            .map(
                outcome ->
                    List.of(
                        SweepPlot.title(outcome),
                        Text.number(outcome.rmse(), 5),
                        Text.number(outcome.standardError(), 2),
                        Text.count(outcome.diverged())))
            .toList());
  }
}
