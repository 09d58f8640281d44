package io.gaintrack.internal.cli.fit;

import io.gaintrack.internal.cli.console.Json;
import io.gaintrack.internal.cli.console.TextTable;
import io.gaintrack.internal.cli.options.Choices;
import io.gaintrack.nonlinear.Fit;
import java.io.PrintWriter;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What {@code fit} prints. */
final class FitSummary {
  private final FormulaFit problem;
  private final Fit fit;
  private final boolean knownErrors;
  private final double totalSquares;

  FitSummary(FormulaFit problem, Fit fit, boolean knownErrors) {
    this.problem = problem;
    this.fit = fit;
    this.knownErrors = knownErrors;
    totalSquares = problem.observations().totalSquares();
  }

  private double rSquared() {
    return totalSquares > 0 ? 1 - fit.rss() / totalSquares : Double.NaN;
  }

  /**
   * By the Bayesian information criterion, since more parameters gain a little from noise alone.
   */
  boolean isBetterThanMean() {
    int n = problem.blocks();
    return totalSquares == 0
        ? fit.rss() < 1e-20
        : n * Math.log(totalSquares / fit.rss())
            > (problem.names().size() - 1) * Math.log(n) + 1e-6;
  }

  private double[] standardErrors() {
    return knownErrors ? fit.standardErrors(1) : fit.standardErrors();
  }

  private double reducedChiSquare() {
    int freedom = problem.blocks() - problem.names().size();
    return freedom > 0 ? fit.rss() / freedom : Double.NaN;
  }

  /**
   * @param fromStart the fit that --start led to, if this one has taken its place
   */
  void printJson(PrintWriter out, String method, @Nullable Fit fromStart) {
    Map<String, Object> fields =
        Json.object(
            "parameters", byName(fit.parameters()),
            "standardErrors", byName(standardErrors()),
            "rss", fit.rss(),
            "converged", fit.converged(),
            "status", Choices.name(fit.status()),
            "method", method,
            "iterations", fit.iterations(),
            "rows", problem.blocks(),
            "skipped", problem.skipped(),
            "rSquared", rSquared(),
            "betterThanMean", isBetterThanMean());
    if (knownErrors) {
      fields.put("reducedChiSquare", reducedChiSquare());
    }
    if (fromStart != null) {
      fields.put(
          "fromStart",
          Json.object("parameters", byName(fromStart.parameters()), "rss", fromStart.rss()));
    }
    Json.print(out, fields);
  }

  private Map<String, Double> byName(double[] values) {
    Map<String, Double> map = new LinkedHashMap<>();
    for (int j = 0; j < values.length; j++) {
      map.put(problem.names().get(j), values[j]);
    }
    return map;
  }

  void printText(PrintWriter out, String stepName, @Nullable Fit fromStart) {
    var table = new TextTable();
    table.add("parameter", "estimate", "standard error");
    double[] values = fit.parameters();
    double[] errors = standardErrors();
    for (int j = 0; j < values.length; j++) {
      table.add(
          problem.names().get(j),
          String.format(Locale.ROOT, "%.10g", values[j]),
          TextTable.number(errors[j]));
    }
    table.print(out);
    out.printf(Locale.ROOT, "%nResidual sum of squares: %.10g%n", fit.rss());
    if (knownErrors) {
      out.println(
          "It is weighted, so it is chi-square. Reduced chi-square: "
              + TextTable.number(reducedChiSquare()));
    }
    if (!Double.isNaN(rSquared())) {
      out.printf(Locale.ROOT, "R²: %.6f%n", rSquared());
    }
    out.printf(
        Locale.ROOT, "Rows: %,d fitted, %,d skipped.%n", problem.blocks(), problem.skipped());
    out.printf(
        Locale.ROOT,
        "%s after %,d %s%s%s%s.%n",
        fit.converged() ? "Converged" : "Not converged",
        fit.iterations(),
        stepName,
        fit.iterations() == 1 ? "" : "s",
        fromStart == null ? "" : ", from a better start than --start",
        fit.converged() && !isBetterThanMean() ? ", but the fit is no better than the mean" : "");
  }
}
