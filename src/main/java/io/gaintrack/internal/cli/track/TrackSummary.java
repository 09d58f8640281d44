package io.gaintrack.internal.cli.track;

import static io.gaintrack.internal.cli.console.TextTable.number;

import io.gaintrack.Estimator;
import io.gaintrack.internal.cli.console.TextTable;
import io.gaintrack.internal.io.InputException;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What {@code track} prints at the end of a run. */
public record TrackSummary(TrackModel model, Tally tally, @Nullable Comparison comparison) {
  /** The fields that say what an estimator is. */
  public static Map<String, Object> describe(Estimator estimator) {
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("algorithm", estimator.algorithm().name());
    json.put("parameters", estimator.algorithm().parameters());
    json.put("precision", estimator.precision());
    json.put("steps", estimator.steps());
    return json;
  }

  Map<String, Object> json() {
    Map<String, Object> json = describe(model.estimator());
    json.put("backend", model.estimator().backend());
    json.put("target", model.design().columns().targetName());
    json.put("rows", tally.rowsScored());
    json.put("skipped", tally.rowsRead() - tally.rowsScored());
    new ScoreSummary(tally).addTo(json);
    new WeightSummary(model).addTo(json);
    if (comparison != null) {
      List<Map<String, Object>> ranking = new ArrayList<>();
      for (Comparison.Entrant entrant : comparison.ranking()) {
        Map<String, Object> entry = new LinkedHashMap<>();
        entry.put("algorithm", entrant.name());
        entry.put("parameters", entrant.setting());
        entry.putAll(ScoreSummary.errors(entrant.errors()));
        entry.put("diverged", entrant.diverged());
        ranking.add(entry);
      }
      Map<String, Object> compared = new LinkedHashMap<>();
      compared.put("rows", tally.baseline().telling().count());
      compared.put("baseline", ScoreSummary.errors(tally.baseline().telling()));
      compared.put("ranking", ranking);
      json.put("comparison", compared);
    }
    return json;
  }

  /** The headline figures of the HTML report. */
  Map<String, Number> figures() {
    Map<String, Number> figures = new LinkedHashMap<>();
    figures.put("Rows learned", tally.rowsScored());
    figures.put("Skipped", tally.rowsRead() - tally.rowsScored());
    Errors errors = tally.score().telling();
    long leftOut = tally.rowsScored() - errors.count();
    String rows = leftOut == 0 ? "" : " after " + leftOut + " rows";
    if (errors.count() > 0) {
      figures.put("RMSE" + rows, errors.rmse());
      figures.put("Baseline RMSE" + rows, tally.baseline().telling().rmse());
      figures.put("MAE" + rows, errors.mae());
    }
    return figures;
  }

  void print(PrintWriter out) {
    Estimator estimator = model.estimator();
    var scores = new ScoreSummary(tally);
    out.printf(
        "Tracked %s with %s on the %s back end, in %s precision.%n",
        InputException.quote(model.design().columns().targetName()),
        WeightSummary.describe(estimator.algorithm()),
        estimator.backend().name().toLowerCase(Locale.ROOT),
        estimator.precision().name().toLowerCase(Locale.ROOT));
    out.printf("Rows: %,d learned from, %s.%n", tally.rowsScored(), scores.skipped());
    scores.print(out, estimator.algorithm().name());
    out.println();
    new WeightSummary(model).print(out);
    if (comparison != null) {
      out.println();
      printRanking(out, comparison);
    }
  }

  private void printRanking(PrintWriter out, Comparison rivals) {
    Errors baseline = tally.baseline().telling();
    out.printf("Ranked by one-step-ahead RMSE over the last %,d rows:%n", baseline.count());
    var table = new TextTable();
    table.add("--algorithm", "RMSE", "MAE", "RMSE / last target's");
    boolean baselineShown = false;
    for (Comparison.Entrant entrant : rivals.ranking()) {
      if (!baselineShown && (entrant.diverged() || entrant.errors().rmse() >= baseline.rmse())) {
        baselineShown = true;
        table.add(row("(" + ScoreSummary.BASELINE + ")", baseline, baseline));
      }
      var flags = new StringBuilder(entrant.name());
      entrant
          .setting()
          .forEach((name, value) -> flags.append(" --" + name + " " + value.getFirst()));
      table.add(
          entrant.diverged()
              ? List.of(flags.toString(), "diverged")
              : row(flags.toString(), entrant.errors(), baseline));
    }
    if (!baselineShown) {
      table.add(row("(" + ScoreSummary.BASELINE + ")", baseline, baseline));
    }
    table.print(out);
  }

  private static List<String> row(String name, Errors errors, Errors baseline) {
    double ratio = errors.rmse() / baseline.rmse();
    String shown = Double.isFinite(ratio) ? String.format(Locale.ROOT, "%.3g", ratio) : "-";
    return List.of(name, number(errors.rmse()), number(errors.mae()), shown);
  }
}
