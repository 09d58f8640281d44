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
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What {@code track} prints at the end of a run. */
public record TrackSummary(
    Trackers model, ScoreSummary scores, long passedOver, @Nullable Rivals comparison) {
  /** The fields that say what an estimator is. */
  public static Map<String, Object> describe(Estimator estimator) {
    Map<String, Object> json = Json.object("algorithm", estimator.algorithm().name());
    json.put("parameters", estimator.algorithm().parameters());
    json.put("precision", estimator.precision());
    json.put("steps", estimator.steps());
    return json;
  }

  static void addJobResults(Trackers model, Scores all, Map<String, Object> json) {
    if (model.first().fills()) {
      json.put("filled", all.filled());
    }
    if (model.groups() == null) {
      addOpenForecasts(model.first(), json);
    }
  }

  static void addOpenForecasts(Tracker tracker, Map<String, Object> json) {
    if (tracker.horizon() > 0 && tracker.known().isEmpty()) {
      json.put(
          "forecasts",
          IntStream.rangeClosed(1, tracker.horizon())
              .mapToObj(tracker::predictAhead)
              .map(
                  open ->
                      Json.object(
                          "prediction", open.value(), "lower", open.lower(), "upper", open.upper()))
              .toList());
    }
  }

  /** The algorithm and the jobs, such as "auto, horizon 24". */
  String description() {
    var text = new StringBuilder(WeightSummary.describe(model.first().estimator().algorithm()));
    model
        .jobs()
        .forEach(
            (name, value) -> {
              if (!value.equals(List.of()) && !name.equals("levels")) {
                text.append(", ")
                    .append(name.equals("rowWeight") ? "weighted by" : name)
                    .append(
                        value.equals(true)
                            ? ""
                            : " "
                                + (value instanceof List<?> names
                                    ? names.stream()
                                        .map(String::valueOf)
                                        .collect(Collectors.joining(","))
                                    : value));
              }
            });
    return InputException.printable(text.toString());
  }

  Map<String, Object> json() {
    Tracker tracker = model.first();
    Map<String, Object> json = model.describe();
    json.put("backend", tracker.estimator().backend());
    json.put("target", tracker.target());
    json.putAll(model.jobs());
    scores.addTo(json);
    if (!model.rowWeight().isEmpty()) {
      json.put("zeroWeight", scores.all().zeroWeight());
    }
    if (passedOver > 0) {
      json.put("passedOver", passedOver);
    }
    addJobResults(model, scores.all(), json);
    if (model.groups() == null) {
      new WeightSummary(tracker).addTo(json);
    } else {
      new GroupSummary(model.groups(), scores.settling()).addTo(json, true);
    }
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
    if (model.first().fills()) {
      figures.put("Values filled", scores.all().filled());
    }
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
    Tracker tracker = model.first();
    Estimator estimator = tracker.estimator();
    out.printf(
        "Tracked %s with %s on the %s back end, in %s precision.%n",
        InputException.quote(tracker.target()),
        description() + (model.jobs().isEmpty() ? "" : ","),
        estimator.backend().name().toLowerCase(Locale.ROOT),
        estimator.precision().name().toLowerCase(Locale.ROOT));
    out.printf("Rows: %,d learned from, %s.%n", scores.all().rows(), scores.skipped());
    if (tracker.fills()) {
      out.printf("Values filled: %,d.%n", scores.all().filled());
    }
    scores.print(out, estimator.algorithm().name());
    out.println();
    if (model.groups() == null) {
      new WeightSummary(tracker).print(out);
    } else {
      new GroupSummary(model.groups(), scores.settling()).print(out);
    }
    if (comparison != null) {
      out.println();
      printRanking(out, comparison);
    }
  }

  private void printRanking(PrintWriter out, Rivals rivals) {
    Scores telling = scores.telling();
    out.printf(
        "Ranked by %s-ahead RMSE over the last %,d rows:%n",
        scores.horizon() > 1 ? scores.horizon() + "-step" : "one-step", telling.rows());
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
        row("(" + scores.baselineName() + ")", telling.baselineRmse(), telling.baselineMae()));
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
