package io.gaintrack.internal.cli.track;

import io.gaintrack.internal.io.RowWriter;
import io.gaintrack.internal.report.PredictedRow;
import io.gaintrack.track.Tracker;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Writes the rows of {@code --out}. */
final class PredictionWriter implements TableFeeder.Listener {
  private final RowWriter csv;
  private final RawRow cells;
  private final boolean grouped;
  private final boolean intervals;

  /** The weights that have a column. Levels come too late for the header, so a category has one. */
  private final List<String> weightNames = new ArrayList<>();

  private final List<String> categories;

  /** Writes the header. */
  PredictionWriter(
      RowWriter csv, Trackers model, RawRow cells, boolean time, boolean intervals, boolean weights)
      throws IOException {
    this.csv = csv;
    this.cells = cells;
    this.intervals = intervals;
    grouped = model.groups() != null;
    categories = weights ? model.first().categories() : List.of();
    if (weights) {
      weightNames.addAll(model.first().weightNames());
      weightNames.removeIf(
          name ->
              name.isEmpty()
                  || categories.stream()
                      .anyMatch(
                          category ->
                              name.startsWith(category + "=") || name.startsWith(category + "#")));
    }
    csv.text("row");
    if (grouped) {
      csv.text("group");
    }
    if (time) {
      csv.text("time");
    }
    csv.text("target").text("prediction").text("error");
    if (intervals) {
      csv.text("lower").text("upper");
    }
    for (String name : Stream.concat(weightNames.stream(), categories.stream()).toList()) {
      csv.text("w_" + name);
    }
    csv.endRow();
  }

  @Override
  public void accept(PredictedRow row, String key, Tracker tracker) throws IOException {
    // This may find a divergence, which must not leave half a row behind.
    write(row, key, weights(tracker));
  }

  private double[] weights(Tracker tracker) {
    if (categories.isEmpty()) {
      return weightNames.isEmpty() ? new double[0] : tracker.weightValues();
    }
    Map<String, Double> named = tracker.weights();
    Stream<String> levels =
        IntStream.range(0, categories.size())
            .mapToObj(c -> categories.get(c) + "=" + cells.levels().get(c));
    return Stream.concat(weightNames.stream(), levels)
        .mapToDouble(name -> named.getOrDefault(name, Double.NaN))
        .toArray();
  }

  /** A forecast for a row that has not come, which so has no weights. */
  void writeOpen(PredictedRow row, String key) throws IOException {
    double[] none = new double[weightNames.size() + categories.size()];
    Arrays.fill(none, Double.NaN);
    write(row, key, none);
  }

  private void write(PredictedRow row, String key, double[] weights) throws IOException {
    csv.number((double) row.number());
    if (grouped) {
      csv.text(key);
    }
    if (row.time() != null) {
      csv.text(row.time());
    }
    csv.number(row.target()).number(row.prediction()).number(row.target() - row.prediction());
    if (intervals) {
      csv.number(row.lower()).number(row.upper());
    }
    for (double weight : weights) {
      csv.number(weight);
    }
    csv.endRow();
  }
}
