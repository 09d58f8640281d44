package io.gaintrack.internal.cli.track;

import static io.gaintrack.internal.cli.console.TextTable.number;

import io.gaintrack.Estimator;
import io.gaintrack.internal.cli.console.Json;
import io.gaintrack.internal.cli.console.TextTable;
import io.gaintrack.internal.io.InputException;
import io.gaintrack.track.Scores;
import io.gaintrack.track.Tracker;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What {@code track} prints at the end of a run. */
public record TrackSummary(Tracker tracker, ScoreSummary scores, @Nullable Rivals comparison) {
  /** The fields that say what an estimator is. */
  public static Map<String, Object> describe(Estimator estimator) {
    Map<String, Object> json = Json.object("algorithm", estimator.algorithm().name());
    json.put("parameters", estimator.algorithm().parameters());
    json.put("precision", estimator.precision());
    json.put("steps", estimator.steps());
    return json;
  }

  Map<String, Object> json() {
    Map<String, Object> json = describe(tracker.estimator());
    json.put("backend", tracker.estimator().backend());
    json.put("target", tracker.target());
    scores.addTo(json);
    new WeightSummary(tracker).addTo(json);
    if (comparison != null) {
      List<Map<String, Object>> ranking = new ArrayList<>();
      for (Rivals.Entrant entrant : comparison.ranking()) {
        Scores own = comparison.scores(entrant);
        var entry = Json.object("algorithm", entrant.name(), "parameters", entrant.setting());
        entry.put("rmse", own == null ? Double.NaN : own.rmse());
        entry.put("mae", own == null ? Double.NaN : own.mae());
        entry.put("diverged", own == null);
        ranking.add(entry);
      }
      var baseline = ScoreSummary.baseline(scores.telling());
      json.put(
          "comparison",
          Json.object("rows", scores.telling().rows(), "baseline", baseline, "ranking", ranking));
    }
    return json;
  }

  /** The headline figures of the HTML report. */
  Map<String, Number> figures() {
    Map<String, Number> figures = new LinkedHashMap<>();
    figures.put("Rows learned", scores.all().rows());
    figures.put("Skipped", scores.skippedRows());
    Scores telling = scores.telling();
    long leftOut = scores.all().rows() - telling.rows();
    String rows = leftOut == 0 ? "" : " after " + leftOut + " rows";
    if (telling.rows() > 0) {
      figures.put("RMSE" + rows, telling.rmse());
      figures.put("Baseline RMSE" + rows, telling.baselineRmse());
      figures.put("MAE" + rows, telling.mae());
    }
    return figures;
  }

  void print(PrintWriter out) {
    Estimator estimator = tracker.estimator();
    out.printf(
        "Tracked %s with %s on the %s back end, in %s precision.%n",
        InputException.quote(tracker.target()),
        WeightSummary.describe(estimator.algorithm()),
        estimator.backend().name().toLowerCase(Locale.ROOT),
        estimator.precision().name().toLowerCase(Locale.ROOT));
    out.printf("Rows: %,d learned from, %s.%n", scores.all().rows(), scores.skipped());
    scores.print(out, estimator.algorithm().name());
    out.println();
    new WeightSummary(tracker).print(out);
    if (comparison != null) {
      out.println();
      printRanking(out, comparison);
    }
  }

  private void printRanking(PrintWriter out, Rivals rivals) {
    Scores telling = scores.telling();
    out.printf("Ranked by one-step-ahead RMSE over the last %,d rows:%n", telling.rows());
    List<List<String>> rows = new ArrayList<>();
    int better = 0;
    for (Rivals.Entrant entrant : rivals.ranking()) {
      var flags = new StringBuilder(entrant.name());
      entrant
          .setting()
          .forEach((name, value) -> flags.append(" --" + name + " " + value.getFirst()));
      Scores own = rivals.scores(entrant);
      rows.add(
          own == null
              ? List.of(flags.toString(), "diverged")
              : row(flags.toString(), own.rmse(), own.mae()));
      better += own != null && own.rmse() < telling.baselineRmse() ? 1 : 0;
    }
    rows.add(
        better,
        row("(" + ScoreSummary.BASELINE + ")", telling.baselineRmse(), telling.baselineMae()));
    var table = new TextTable();
    table.add("--algorithm", "RMSE", "MAE", "RMSE / last target's");
    rows.forEach(table::add);
    table.print(out);
  }

  private List<String> row(String name, double rmse, double mae) {
    double ratio = rmse / scores.telling().baselineRmse();
    String shown = Double.isFinite(ratio) ? String.format(Locale.ROOT, "%.3g", ratio) : "-";
    return List.of(name, number(rmse), number(mae), shown);
  }
}
