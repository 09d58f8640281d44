package io.gaintrack.internal.cli.simulate;

import io.gaintrack.experiment.Outcome;
import io.gaintrack.experiment.Problem;
import io.gaintrack.experiment.Results;
import io.gaintrack.experiment.Simulation;
import io.gaintrack.internal.cli.console.TextTable;
import io.gaintrack.internal.report.Paper;
import java.io.PrintWriter;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** A simulation's results as a table, as CSV and as JSON. */
final class ResultFormats {
  private static final String ABSENT = "-";

  private ResultFormats() {}

  static void printTable(Results results, PrintWriter out) {
    var table = new TextTable();
    table.add("algorithm", "parameter", "RMSE", "std error", "diverged");
    results.outcomes().forEach(outcome -> table.add(cells(outcome, results)));
    out.print(heading(results));
    table.print(out);
  }

  static void printPaperTable(Results results, PrintWriter out) {
    var table = new TextTable();
    table.add("algorithm", "best at", "RMSE", "std error", "diverged", "published");
    for (Outcome outcome : results.best().values()) {
      List<String> row = new ArrayList<>(cells(outcome, results));
      row.add(String.format(Locale.ROOT, "%.2f", Paper.PUBLISHED.get(outcome.algorithm().name())));
      table.add(row);
    }
    out.print(heading(results));
    table.print(out);
    out.printf("%nPublished: Sutton (1992), read off Figure 3 to about 0.07.%n");
  }

  private static List<String> cells(Outcome outcome, Results results) {
    return List.of(
        outcome.algorithm().name(),
        outcome.parameterName().map(name -> name + " " + plain(outcome.parameter())).orElse(ABSENT),
        rounded(outcome.rmse(), 5),
        rounded(outcome.standardError(), 2),
        outcome.diverged() + " of " + results.simulation().replications());
  }

  private static String heading(Results results) {
    Simulation simulation = results.simulation();
    Problem problem = simulation.problem();
    return "%d of %d weights drift with sd %s; noise sd %s; RMSE over steps %d to %d; seed %d%n%n"
        .formatted(
            problem.drifting(),
            problem.n(),
            plain(problem.driftSd()),
            plain(problem.noiseSd()),
            problem.warmup() + 1,
            problem.steps(),
            simulation.seed());
  }

  private static String plain(double value) {
    BigDecimal decimal = BigDecimal.valueOf(value).stripTrailingZeros();
    return Math.abs(decimal.scale()) < 9 ? decimal.toPlainString() : Double.toString(value);
  }

  private static String rounded(double value, int digits) {
    return Double.isNaN(value) ? ABSENT : String.format(Locale.ROOT, "%." + digits + "g", value);
  }

  /** No cell needs quoting: the only text is an algorithm's name. */
  static String csv(Results results) {
    var text = new StringBuilder("algorithm,parameter,rmse,standardError,diverged\n");
    for (Outcome outcome : results.outcomes()) {
      text.append(outcome.algorithm().name()).append(',');
      for (double value : List.of(outcome.parameter(), outcome.rmse(), outcome.standardError())) {
        text.append(Double.isNaN(value) ? "" : Double.toString(value)).append(',');
      }
      text.append(outcome.diverged()).append('\n');
    }
    return text.toString();
  }

  static Map<String, Object> json(Results results) {
    Simulation simulation = results.simulation();
    Problem problem = simulation.problem();
    var object = new LinkedHashMap<String, Object>();
    object.put("backend", results.backend());
    object.put("precision", simulation.precision());
    object.put("n", problem.n());
    object.put("drifting", problem.drifting());
    object.put("driftSd", problem.driftSd());
    object.put("noiseSd", problem.noiseSd());
    object.put("steps", problem.steps());
    object.put("warmup", problem.warmup());
    object.put("replications", simulation.replications());
    object.put("seed", simulation.seed());
    object.put("divergedAbove", simulation.divergenceLimit());
    object.put("results", results.outcomes().stream().map(ResultFormats::json).toList());
    return object;
  }

  static Map<String, Object> paperJson(Results results) {
    var best = new LinkedHashMap<String, Object>();
    Paper.PUBLISHED.forEach(
        (name, published) -> {
          Outcome outcome = results.best().get(name);
          if (outcome != null) {
            Map<String, Object> entry = json(outcome);
            entry.put("published", published);
            best.put(name, entry);
          }
        });
    Map<String, Object> object = json(results);
    object.put("best", best);
    return object;
  }

  private static Map<String, Object> json(Outcome outcome) {
    var object = new LinkedHashMap<String, Object>();
    object.put("algorithm", outcome.algorithm().name());
    object.put("parameter", outcome.parameter());
    object.put("rmse", outcome.rmse());
    object.put("standardError", outcome.standardError());
    object.put("diverged", outcome.diverged());
    return object;
  }
}
