package io.gaintrack.internal.report;

import io.gaintrack.experiment.Outcome;
import io.gaintrack.experiment.Results;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/** One algorithm's outcomes, in the order of its free parameter, and how they are drawn. */
record SweepPlot(String name, Colour colour, List<Outcome> outcomes, @Nullable Outcome best) {
  /** Near instability the error grows so large that it would flatten the rest of a plot. */
  private static final double CEILING = 2.5;

  static List<SweepPlot> byAlgorithm(Results results) {
    Map<String, List<Outcome>> groups = new LinkedHashMap<>();
    for (Outcome outcome : results.outcomes()) {
      groups.computeIfAbsent(outcome.algorithm().name(), _ -> new ArrayList<>()).add(outcome);
    }
    Map<String, Outcome> best = results.best();
    List<SweepPlot> sweeps = new ArrayList<>();
    groups.forEach(
        (name, outcomes) -> {
          outcomes.sort(Comparator.comparingDouble(Outcome::parameter));
          sweeps.add(new SweepPlot(name, Colour.numbered(sweeps.size()), outcomes, best.get(name)));
        });
    return sweeps;
  }

  /** Such as "mu 0.001"; empty for an algorithm with no free parameter. */
  static String setting(Outcome outcome) {
    return outcome
        .parameterName()
        .map(name -> name + ' ' + Text.number(outcome.parameter(), 6))
        .orElse("");
  }

  static String title(Outcome outcome) {
    return (outcome.algorithm().name() + ' ' + setting(outcome)).strip();
  }

  /** Whether there is a parameter to plot the error against. */
  boolean varies() {
    return outcomes.getFirst().parameter() < outcomes.getLast().parameter();
  }

  double[] parameters() {
    return outcomes.stream().mapToDouble(Outcome::parameter).toArray();
  }

  /** The parameters, mapped linearly onto 0 to 1. */
  double[] rescaledParameters() {
    double first = outcomes.getFirst().parameter();
    double range = outcomes.getLast().parameter() - first;
    return Arrays.stream(parameters()).map(value -> (value - first) / range).toArray();
  }

  /** The ends of the error bars that a plot should have room for. */
  double[] extent() {
    double lowest =
        outcomes.stream().mapToDouble(Outcome::rmse).filter(Double::isFinite).min().orElse(0);
    return outcomes.stream()
        .filter(outcome -> outcome.rmse() <= CEILING * lowest)
        .flatMapToDouble(
            outcome ->
                DoubleStream.of(
                    outcome.rmse(),
                    outcome.rmse() - outcome.standardError(),
                    outcome.rmse() + outcome.standardError()))
        .toArray();
  }

  Plot againstParameter(int width, int height, int tickCount, double... alsoShown) {
    String parameter = outcomes.getFirst().parameterName().orElse("");
    Axis errors = Axis.linear("RMSE", 5, extent(), alsoShown);
    Axis settings = Axis.logarithmicBeyond(30, parameter, tickCount, parameters());
    if (settings.low() == 0) {
      // A dot on the edge would be cut in half.
      settings = Axis.between(parameter, tickCount, -0.04 * settings.high(), settings.high());
    }
    Plot plot = new Plot("RMSE of " + name, width, height, settings, errors);
    draw(plot, parameters(), errors.high());
    return plot;
  }

  void draw(Plot plot, double[] at, double top) {
    plot.line(colour, 1.5, at, outcomes.stream().mapToDouble(Outcome::rmse).toArray());
    for (int i = 0; i < at.length; i++) {
      Outcome outcome = outcomes.get(i);
      if (outcome.rmse() <= top) {
        plot.errorBar(colour, at[i], outcome.rmse(), outcome.standardError());
        plot.dot(colour, at[i], outcome.rmse(), outcome.diverged() > 0, tooltip(outcome));
      } else {
        plot.flag(colour, at[i], Double.isNaN(outcome.rmse()) ? "×" : "↑", tooltip(outcome));
      }
    }
  }

  private static String tooltip(Outcome outcome) {
    return title(outcome)
        + ": RMSE "
        + Text.number(outcome.rmse())
        + " ± "
        + Text.number(outcome.standardError(), 2)
        + (outcome.diverged() > 0 ? ", " + Text.count(outcome.diverged()) + " diverged" : "");
  }
}
