package io.gaintrack.internal.cli.track;

import static io.gaintrack.internal.cli.console.TextTable.number;

import io.gaintrack.internal.cli.console.TextTable;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** The counts of a pass through a table, and its errors beside those of the last target. */
public record ScoreSummary(Tally tally) {
  static final String BASELINE = "last target";

  void addTo(Map<String, Object> json) {
    json.put("missingTarget", tally.withoutTarget());
    json.put("missingFeature", tally.withoutInput());
    json.putAll(scores(tally.score().all(), tally.baseline().all()));
    Errors settled = tally.score().settled();
    if (settled.count() > 0) {
      Map<String, Object> later = new LinkedHashMap<>();
      later.put("rows", settled.count());
      later.putAll(scores(settled, tally.baseline().settled()));
      if (!Double.isNaN(tally.coverage())) {
        later.put("coverage", tally.coverage());
        later.put("intervalWidth", tally.meanIntervalWidth());
      }
      json.put("settled", later);
    }
  }

  public static Map<String, Object> scores(Errors errors, Errors baseline) {
    Map<String, Object> scores = errors(errors);
    scores.put("baseline", errors(baseline));
    return scores;
  }

  public static Map<String, Object> errors(Errors errors) {
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("rmse", errors.rmse());
    json.put("mae", errors.mae());
    return json;
  }

  /** Prints nothing if no row had a target. */
  public void print(PrintWriter out, String algorithm) {
    if (tally.rowsScored() == 0) {
      return;
    }
    long settling = tally.score().settling();
    boolean settled = settling > 0 && tally.score().settled().count() > 0;
    String later = " after " + settling + " rows";
    List<List<String>> rows =
        List.of(
            List.of("", "RMSE", "MAE", "RMSE" + later, "MAE" + later),
            row(algorithm, tally.score().all(), tally.score().settled()),
            row(BASELINE, tally.baseline().all(), tally.baseline().settled()));
    var table = new TextTable();
    rows.forEach(row -> table.add(settled ? row : row.subList(0, 3)));
    out.println();
    table.print(out);
    if (!Double.isNaN(tally.coverage())) {
      out.printf(
          "The 95%% intervals held %.1f%% of the targets%s; their mean width is %s.%n",
          100 * tally.coverage(), settled ? later : "", number(tally.meanIntervalWidth()));
    }
  }

  private static List<String> row(String name, Errors all, Errors settled) {
    return List.of(
        name, number(all.rmse()), number(all.mae()), number(settled.rmse()), number(settled.mae()));
  }

  /** Such as "12 skipped (2 without a target, 10 without a feature or lag)". */
  String skipped() {
    List<String> causes = new ArrayList<>();
    if (tally.withoutTarget() > 0) {
      causes.add(String.format(Locale.ROOT, "%,d without a target", tally.withoutTarget()));
    }
    if (tally.withoutInput() > 0) {
      causes.add(String.format(Locale.ROOT, "%,d without a feature or lag", tally.withoutInput()));
    }
    return String.format(Locale.ROOT, "%,d skipped", tally.rowsRead() - tally.rowsScored())
        + (causes.isEmpty() ? "" : " (" + String.join(", ", causes) + ")");
  }
}
