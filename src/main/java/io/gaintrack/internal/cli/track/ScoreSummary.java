package io.gaintrack.internal.cli.track;

import static io.gaintrack.internal.cli.console.TextTable.number;

import io.gaintrack.internal.cli.console.Json;
import io.gaintrack.internal.cli.console.TextTable;
import io.gaintrack.track.Scores;
import io.gaintrack.track.Tracker;
import java.io.PrintWriter;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.StringJoiner;
import java.util.function.Function;

/** The counts of a pass through a table, and its errors beside those of the last target. */
record ScoreSummary(Scores all, Scores settled, long settling, int horizon) {

  ScoreSummary(Tracker tracker, long settling) {
    this(tracker.scores(), tracker.settledScores(), settling, tracker.horizon());
  }

  String baselineName() {
    return horizon > 1 ? "target " + horizon + " rows before" : "last target";
  }

  /** The scores to judge by: the settled ones, once they are the greater part. */
  Scores telling() {
    return settled.rows() >= settling ? settled : all;
  }

  long skippedRows() {
    return all.missingTarget() + all.missingFeature() + all.zeroWeight();
  }

  void addTo(Map<String, Object> json) {
    json.put("rows", all.rows());
    json.put("skipped", skippedRows());
    json.put("missingTarget", all.missingTarget());
    json.put("missingFeature", all.missingFeature());
    json.putAll(json(all));
    if (settled.rows() > 0) {
      Map<String, Object> later = Json.object("rows", settled.rows());
      later.putAll(json(settled));
      if (!Double.isNaN(settled.coverage())) {
        later.put("coverage", settled.coverage());
        later.put("intervalWidth", settled.intervalWidth());
      }
      json.put("settled", later);
    }
  }

  static Map<String, Object> json(Scores scores) {
    return Json.object("rmse", scores.rmse(), "mae", scores.mae(), "baseline", baseline(scores));
  }

  static Map<String, Object> baseline(Scores scores) {
    return Json.object("rmse", scores.baselineRmse(), "mae", scores.baselineMae());
  }

  /** Prints nothing if no row had a target. */
  void print(PrintWriter out, String algorithm) {
    if (all.rows() == 0) {
      return;
    }
    String later = settling > 0 && settled.rows() > 0 ? " after " + settling + " rows" : "";
    List<List<String>> rows =
        List.of(
            List.of("", "RMSE", "MAE", "RMSE" + later, "MAE" + later),
            row(algorithm, Scores::rmse, Scores::mae),
            row(baselineName(), Scores::baselineRmse, Scores::baselineMae));
    var table = new TextTable();
    rows.forEach(row -> table.add(later.isEmpty() ? row.subList(0, 3) : row));
    out.println();
    table.print(out);
    if (!Double.isNaN(settled.coverage())) {
      out.printf(
          "The 95%% intervals held %.1f%% of the targets%s; their mean width is %s.%n",
          100 * settled.coverage(), later, number(settled.intervalWidth()));
    }
  }

  private List<String> row(
      String name, Function<Scores, Double> rmse, Function<Scores, Double> mae) {
    return List.of(
        name,
        number(rmse.apply(all)),
        number(mae.apply(all)),
        number(rmse.apply(settled)),
        number(mae.apply(settled)));
  }

  /** Such as "12 skipped (2 without a target, 10 without a feature or lag)". */
  String skipped() {
    var causes = new StringJoiner(", ", " (", ")").setEmptyValue("");
    if (all.missingTarget() > 0) {
      causes.add(String.format(Locale.ROOT, "%,d without a target", all.missingTarget()));
    }
    if (all.missingFeature() > 0) {
      causes.add(String.format(Locale.ROOT, "%,d without a feature or lag", all.missingFeature()));
    }
    if (all.zeroWeight() > 0) {
      causes.add(String.format(Locale.ROOT, "%,d of no weight", all.zeroWeight()));
    }
    return String.format(Locale.ROOT, "%,d skipped%s", skippedRows(), causes);
  }
}
