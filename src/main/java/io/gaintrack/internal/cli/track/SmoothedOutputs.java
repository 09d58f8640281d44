package io.gaintrack.internal.cli.track;

import static io.gaintrack.internal.cli.console.TextTable.number;

import io.gaintrack.internal.cli.console.Json;
import io.gaintrack.internal.cli.console.TextTable;
import io.gaintrack.internal.io.RowWriter;
import io.gaintrack.internal.report.PredictedRow;
import io.gaintrack.internal.report.SmoothedPath;
import io.gaintrack.track.GroupedTracker;
import io.gaintrack.track.SmoothedWeights;
import io.gaintrack.track.Tracker;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What {@code --smooth} writes: its file, and its parts of the summary and the report. */
final class SmoothedOutputs implements TableFeeder.Listener {
  private static final int LISTED_WEIGHTS = 20;

  private record Label(long number, @Nullable String time) {}

  private final Trackers model;

  /** For each group, the rows of this table that it learned. They end its path. */
  private final Map<String, List<Label>> labels = new HashMap<>();

  /** A model without groups has one, whose key is empty. */
  private final Map<String, SmoothedWeights> paths = new LinkedHashMap<>();

  SmoothedOutputs(Trackers model) {
    this.model = model;
  }

  @Override
  public void accept(PredictedRow row, String key, Tracker tracker) {
    List<Label> learned = labels.computeIfAbsent(key, _ -> new ArrayList<>());
    if (learned.size() < tracker.scores().rows()) {
      learned.add(new Label(row.number(), row.time()));
    }
  }

  /** Smooths each group that has learned and is sound, once the table has ended. */
  void smooth() {
    GroupedTracker groups = model.groups();
    if (groups == null) {
      smooth("", model.first());
    } else {
      Set<String> diverged = Set.copyOf(groups.diverged());
      groups.keys().stream()
          .filter(key -> !diverged.contains(key))
          .forEach(key -> smooth(key, groups.group(key)));
    }
  }

  private void smooth(String key, Tracker tracker) {
    if (tracker.estimator().steps() > 0) {
      paths.put(key, tracker.smoothed());
    }
  }

  /** Writes this table's rows, a group at a time. */
  void writeTo(RowWriter csv, boolean hasTime) throws IOException {
    List<String> names =
        paths.values().stream().flatMap(path -> path.names().stream()).distinct().toList();
    csv.text("row");
    if (model.groups() != null) {
      csv.text("group");
    }
    if (hasTime) {
      csv.text("time");
    }
    for (String name : names) {
      csv.text("w_" + name).text("se_" + name);
    }
    csv.endRow();
    for (Map.Entry<String, SmoothedWeights> group : paths.entrySet()) {
      writeGroup(csv, group.getKey(), group.getValue(), names);
    }
  }

  private void writeGroup(RowWriter csv, String key, SmoothedWeights path, List<String> names)
      throws IOException {
    List<Label> rows = labels.getOrDefault(key, List.of());
    Set<String> own = Set.copyOf(path.names());
    int point = path.size() - rows.size();
    for (Label row : rows) {
      csv.number((double) row.number());
      if (model.groups() != null) {
        csv.text(key);
      }
      if (row.time() != null) {
        csv.text(row.time());
      }
      for (String name : names) {
        csv.number(own.contains(name) ? path.weight(name, point) : Double.NaN);
        csv.number(own.contains(name) ? path.standardError(name, point) : Double.NaN);
      }
      csv.endRow();
      point++;
    }
  }

  /** The paths over this table's rows. Groups have none in common. */
  List<SmoothedPath> plots() {
    SmoothedWeights path = model.groups() == null ? paths.get("") : null;
    List<Label> rows = labels.getOrDefault("", List.of());
    if (path == null || rows.isEmpty()) {
      return List.of();
    }
    int first = path.size() - rows.size();
    return path.names().stream()
        .map(
            name ->
                new SmoothedPath(
                    name,
                    rows.size(),
                    k -> (double) rows.get(k).number(),
                    k -> path.weight(name, first + k),
                    k -> path.standardError(name, first + k)))
        .toList();
  }

  void addTo(Map<String, Object> json) {
    Map<String, Object> byKey = Json.object();
    paths.forEach((key, path) -> byKey.put(key, json(path)));
    json.put("smoothed", model.groups() == null ? byKey.getOrDefault("", Map.of()) : byKey);
  }

  private static Map<String, Object> json(SmoothedWeights path) {
    Map<String, Object> weights = Json.object();
    for (String name : path.names()) {
      weights.put(name, figures(path, name));
    }
    return Json.object("rows", path.size(), "noise", path.noise(), "weights", weights);
  }

  private static Map<String, Double> figures(SmoothedWeights path, String name) {
    DoubleSummaryStatistics range =
        IntStream.range(0, path.size()).mapToDouble(k -> path.weight(name, k)).summaryStatistics();
    Map<String, Double> figures = new LinkedHashMap<>();
    figures.put("first", path.weight(name, 0));
    figures.put("last", path.weight(name, path.size() - 1));
    figures.put("lowest", range.getMin());
    figures.put("highest", range.getMax());
    figures.put("drift", path.drift(name));
    return figures;
  }

  void print(PrintWriter out) {
    SmoothedWeights path = model.groups() == null ? paths.get("") : null;
    out.println();
    if (path == null) {
      out.printf("Groups smoothed: %,d.%n", paths.size());
      return;
    }
    out.printf(
        "Smoothed over %,d rows, with a noise variance of %s:%n",
        path.size(), number(path.noise()));
    var table = new TextTable();
    table.add("input", "first", "last", "lowest", "highest", "drift variance");
    for (String name : path.names().stream().limit(LISTED_WEIGHTS).toList()) {
      List<String> cells = new ArrayList<>(List.of(name));
      figures(path, name).values().forEach(value -> cells.add(number(value)));
      table.add(cells);
    }
    table.print(out);
    if (path.names().size() > LISTED_WEIGHTS) {
      out.printf("and %,d more, which --json lists%n", path.names().size() - LISTED_WEIGHTS);
    }
  }
}
