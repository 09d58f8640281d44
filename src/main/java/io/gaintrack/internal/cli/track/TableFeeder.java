package io.gaintrack.internal.cli.track;

import static io.gaintrack.internal.io.InputException.quote;

import io.gaintrack.DivergenceException;
import io.gaintrack.internal.io.InputException;
import io.gaintrack.internal.io.RowWriter;
import io.gaintrack.internal.io.Table;
import io.gaintrack.internal.io.cell.DateOrder;
import io.gaintrack.internal.model.Columns;
import io.gaintrack.internal.report.PredictedRow;
import io.gaintrack.internal.spec.Catalog;
import io.gaintrack.internal.spec.Trait;
import io.gaintrack.track.Forecast;
import io.gaintrack.track.GroupedTracker;
import io.gaintrack.track.Scores;
import io.gaintrack.track.Tracker;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Takes a model through a table. */
public final class TableFeeder implements Predictor {
  /** More than this share of rows lost to gaps is worth a note. */
  private static final double MANY_LOST = 0.1;

  /** Hears of each prediction, once its row has been learned from. */
  @FunctionalInterface
  interface Listener {
    void accept(PredictedRow row, String key, Tracker tracker) throws IOException;
  }

  /** One group's part in this pass. A model without groups has one, whose key is empty. */
  private static final class Part {
    final String key;
    final Tracker tracker;
    final Overlap overlap;
    boolean diverged;
    boolean endsWithTarget;

    Part(String key, Tracker tracker) {
      this.key = key;
      this.tracker = tracker;
      overlap = new Overlap(tracker.bookmark());
    }
  }

  private final Trackers model;
  private final Table table;
  private final RawRow row;
  private final int timeColumn;
  private final int keyColumn;
  private final @Nullable DateOrder dateOrder;
  private final boolean learns;
  private final long settling;
  private final Consumer<String> notes;
  private final Map<String, Part> parts = new LinkedHashMap<>();
  private final List<Listener> listeners = new ArrayList<>();
  private @Nullable PredictionWriter writer;

  /** Spares a look-up while the key stays the same. */
  private @Nullable Part latest;

  private boolean keepsTime;
  private long rows;
  private long passedOver;
  private long lost;
  private long ofUnknownGroups;
  private boolean notedDivergence;

  /** The columns are the model's as they stand in this table. */
  public TableFeeder(
      Trackers model,
      Table table,
      Columns columns,
      int timeColumn,
      boolean learns,
      long settling,
      Consumer<String> notes) {
    this.model = model;
    this.table = table;
    this.timeColumn = timeColumn;
    this.learns = learns;
    this.settling = settling;
    this.notes = notes;
    row = new RawRow(table, columns, model, timeColumn, learns);
    keyColumn = model.groups() == null ? Columns.ABSENT : table.named(model.groups().by());
    dateOrder = timeColumn < 0 ? null : table.dateOrder(timeColumn);
    if (learns && timeColumn < 0) {
      model
          .all()
          .map(tracker -> new Overlap(tracker.bookmark()).last())
          .filter(last -> !last.isEmpty())
          .findFirst()
          .ifPresent(
              last ->
                  notes.accept(
                      "the model has learned up to "
                          + quote(last)
                          + "; without --time, rows that it has seen are learned again"));
    }
    if (learns || looksBack() > 0) {
      table.backwardTime().ifPresent(notes);
    }
  }

  /** The rows before the first that can be predicted. */
  private int looksBack() {
    Tracker tracker = model.first();
    return tracker.horizon() == 0
        ? tracker.lags()
        : tracker.horizon() + Math.max(tracker.lags() - 1, 0);
  }

  void addListener(Listener listener) {
    listeners.add(listener);
  }

  /** Has the last time noted from now on, for {@link #setBookmarks}. */
  void keepTime() {
    keepsTime = timeColumn >= 0;
  }

  @Override
  public Table table() {
    return table;
  }

  @Override
  public void writeTo(RowWriter csv) throws IOException {
    writeTo(csv, false);
  }

  void writeTo(RowWriter csv, boolean weights) throws IOException {
    Tracker first = model.first();
    boolean intervals =
        first.horizon() > 0
            || (!row.isSparse()
                && Catalog.get(first.estimator().algorithm().name()).has(Trait.INTERVALS));
    writer = new PredictionWriter(csv, model, row, timeColumn >= 0, intervals, weights);
    addListener(writer);
  }

  long rows() {
    return rows;
  }

  long passedOver() {
    return passedOver;
  }

  RawRow row() {
    return row;
  }

  @Override
  public long predicted() {
    return rows - skipped();
  }

  @Override
  public long skipped() {
    return model.scores(settling).all().missingFeature() + ofUnknownGroups;
  }

  @Override
  public void addScores(Map<String, Object> json) {
    Scores all = model.scores(settling).all();
    if (all.rows() > 0) {
      json.putAll(ScoreSummary.json(all));
    }
    json.putAll(model.jobs());
    TrackSummary.addJobResults(model, all, json);
  }

  @Override
  public void printScores(PrintWriter out) {
    model.scores(settling).print(out, "model");
  }

  @Override
  public boolean step() throws IOException {
    if (!row.next()) {
      return false;
    }
    rows++;
    // A pipe is answered row by row.
    if (keyColumn < 0 && !table.isPipe()) {
      row.showAhead(model.first());
    }
    String key = keyColumn < 0 ? "" : table.text(keyColumn);
    try {
      Part part = part(key);
      if (part != null && !part.diverged && !isRepeated(part)) {
        take(part);
      }
    } catch (InputException e) {
      throw e;
    } catch (IllegalArgumentException e) {
      throw new InputException(
          row.place(), InputException.printable("the row is refused: " + e.getMessage()));
    }
    return true;
  }

  /** Null for a group that the model does not have, and is not to learn. */
  private @Nullable Part part(String key) {
    if (latest != null && key.equals(latest.key)) {
      return latest;
    }
    Part part = parts.get(key);
    GroupedTracker groups = model.groups();
    if (part == null && groups != null && !learns && !groups.keys().contains(key)) {
      if (ofUnknownGroups++ == 0) {
        notes.accept(
            row.place() + ": the model has no group " + quote(key) + "; such rows are skipped");
      }
    } else if (part == null) {
      part = new Part(key, groups == null ? model.first() : groups.group(key));
      part.tracker.setLearning(learns);
      part.tracker.restartScores(settling);
      parts.put(key, part);
    }
    latest = part;
    return part;
  }

  private boolean isRepeated(Part part) {
    boolean repeated =
        learns
            && timeColumn >= 0
            && part.overlap.isPassing()
            && part.overlap.repeats(row.time(), dateOrder, row, notes);
    passedOver += repeated ? 1 : 0;
    return repeated;
  }

  private void take(Part part) throws IOException {
    try {
      Forecast forecast = row.feed(part.tracker);
      part.endsWithTarget = !Double.isNaN(row.target());
      // A row that left no trace may come again with its target.
      if (keepsTime && (part.endsWithTarget || looksBack() > 0)) {
        part.overlap.add(row.time(), dateOrder, row.fingerprint());
      }
      if (forecast.missing() != null) {
        noteMissing(part.tracker, forecast.missing());
      } else if (!listeners.isEmpty()) {
        PredictedRow predicted =
            predicted(rows, timeColumn < 0 ? null : row.time(), row.target(), forecast);
        for (Listener listener : listeners) {
          listener.accept(predicted, part.key, part.tracker);
        }
      }
    } catch (DivergenceException e) {
      String remedies = part.tracker.standardizes() ? "" : "--standardize or ";
      String message = e.getMessage() + "; or try " + remedies + "--algorithm auto";
      if (keyColumn < 0) {
        throw new ArithmeticException(row.place() + ": " + message);
      }
      part.diverged = true;
      if (!notedDivergence) {
        notedDivergence = true;
        notes.accept(
            row.place() + ": the other groups go on, but in " + quote(part.key) + " " + message);
      }
    }
  }

  private static PredictedRow predicted(
      long number, @Nullable String time, double target, Forecast forecast) {
    return new PredictedRow(
        number,
        time,
        target,
        forecast.value(),
        forecast.lower(),
        forecast.upper(),
        forecast.baseline());
  }

  private void noteMissing(Tracker tracker, String input) {
    // The first rows lack their lags, which is not worth a note.
    if ((tracker.rowsRead() > looksBack() || (row.hasGap() && !tracker.fills())) && lost++ == 0) {
      notes.accept(row.place() + " has no value for " + quote(input) + "; such rows are skipped");
    }
  }

  /** Writes the forecasts that are still open, and tells what the whole pass has shown. */
  @Override
  public void finish() throws IOException {
    Tracker first = model.first();
    Set<String> diverged =
        model.groups() == null ? Set.of() : Set.copyOf(model.groups().diverged());
    for (Map.Entry<String, Part> each : parts.entrySet()) {
      if (writer != null && first.known().isEmpty() && !diverged.contains(each.getKey())) {
        for (int ahead = 1; ahead <= first.horizon(); ahead++) {
          Forecast open = each.getValue().tracker.predictAhead(ahead);
          if (open.missing() == null) {
            writer.writeOpen(
                predicted(rows + ahead, timeColumn < 0 ? null : "", Double.NaN, open),
                each.getKey());
          }
        }
      }
    }
    if (!first.known().isEmpty()
        && writer != null
        && parts.values().stream().anyMatch(part -> part.endsWithTarget)) {
      notes.accept(
          "the open forecasts need the --known values: add the coming rows, with no target");
    }
    if (passedOver > 0) {
      notes.accept(
          String.format(
              Locale.ROOT,
              "passed over %,d rows that the model has already learned, up to its last time; without --time they would be learned again",
              passedOver));
    }
    if (learns && !first.fills() && lost > Math.max(1, MANY_LOST * rows)) {
      notes.accept(
          String.format(
              Locale.ROOT,
              "%,d of %,d rows lack a feature or a lag; --fill would use them",
              lost,
              rows));
    }
    for (String category : first.categories()) {
      if (learns
          && parts.values().stream()
              .anyMatch(part -> part.tracker.weightNames().contains(category + "#1"))) {
        notes.accept(
            quote(category)
                + " has over "
                + first.levels()
                + " levels, so later ones are hashed and share weights; --levels raises the limit");
      }
    }
  }

  /** Rows that came with no time leave the model with none. */
  void setBookmarks() {
    parts
        .values()
        .forEach(part -> part.tracker.setBookmark(keepsTime ? part.overlap.bookmark() : ""));
  }
}
