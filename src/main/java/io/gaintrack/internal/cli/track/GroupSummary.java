package io.gaintrack.internal.cli.track;

import static io.gaintrack.internal.cli.console.TextTable.number;

import io.gaintrack.internal.cli.console.Json;
import io.gaintrack.internal.cli.console.TextTable;
import io.gaintrack.internal.io.RowWriter;
import io.gaintrack.track.GroupedTracker;
import io.gaintrack.track.Scores;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** The scores and weights of each group. */
public record GroupSummary(GroupedTracker groups, long settling) {
  private static final int WORST = 10;

  /** Those with the highest RMSE, from the highest down. */
  private List<String> worst() {
    return sound()
        .filter(key -> scores(key).rows() > 0)
        .sorted(Comparator.comparingDouble((String key) -> scores(key).rmse()).reversed())
        .limit(WORST)
        .toList();
  }

  private Stream<String> sound() {
    Set<String> diverged = Set.copyOf(groups.diverged());
    return groups.keys().stream().filter(key -> !diverged.contains(key));
  }

  private Scores scores(String key) {
    return new ScoreSummary(groups.group(key), settling).telling();
  }

  /** Each group's entry is made as it is printed, since there may be millions. */
  public void addTo(Map<String, Object> json, boolean scored) {
    Iterable<Object> entries = () -> sound().<Object>map(key -> entry(key, scored)).iterator();
    json.put("groups", entries);
    if (scored) {
      json.put("worstGroups", worst());
      json.put("divergedGroups", groups.diverged());
    }
  }

  private Map<String, Object> entry(String key, boolean scored) {
    Map<String, Object> entry = Json.object("key", key);
    if (scored) {
      new ScoreSummary(groups.group(key), settling).addTo(entry);
    }
    new WeightSummary(groups.group(key)).addTo(entry);
    TrackSummary.addOpenForecasts(groups.group(key), entry);
    return entry;
  }

  public void writeTo(RowWriter csv) throws IOException {
    csv.text("group").text("input").text("weight").endRow();
    for (String key : groups.keys()) {
      for (Map.Entry<String, Double> weight : groups.group(key).weights().entrySet()) {
        csv.text(key).text(weight.getKey()).number(weight.getValue()).endRow();
      }
    }
  }

  String caption() {
    String count = String.format(Locale.ROOT, "%,d", groups.keys().size());
    return groups.keys().size() > WORST
        ? "The worst of " + count + " groups"
        : "Each group, from the worst";
  }

  /** The worst groups, under a header. */
  List<List<String>> table() {
    List<List<String>> rows = new ArrayList<>();
    rows.add(List.of(groups.by(), "rows scored", "RMSE", "MAE", "baseline RMSE"));
    groups.diverged().stream()
        .limit(WORST)
        .forEach(key -> rows.add(List.of(key, "diverged", "", "", "")));
    for (String key : worst()) {
      Scores own = scores(key);
      rows.add(
          List.of(
              key,
              Long.toString(own.rows()),
              number(own.rmse()),
              number(own.mae()),
              number(own.baselineRmse())));
    }
    return rows;
  }

  void print(PrintWriter out) {
    out.println(caption() + "; --json has the scores and weights of all:");
    var text = new TextTable();
    table().forEach(text::add);
    text.print(out);
    if (!groups.diverged().isEmpty()) {
      out.printf(
          "Groups that diverged, and are left out of the scores: %,d.%n", groups.diverged().size());
    }
  }
}
