package io.gaintrack.internal.cli.track;

import static io.gaintrack.internal.io.InputException.quote;

import io.gaintrack.DivergenceException;
import io.gaintrack.internal.io.InputException;
import io.gaintrack.internal.io.LibsvmTable;
import io.gaintrack.internal.io.RowWriter;
import io.gaintrack.internal.io.Table;
import io.gaintrack.internal.model.Columns;
import io.gaintrack.internal.report.PredictedRow;
import io.gaintrack.internal.spec.Catalog;
import io.gaintrack.internal.spec.Trait;
import io.gaintrack.track.Forecast;
import io.gaintrack.track.Tracker;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Takes a tracker through a table. */
public final class TableFeeder implements Predictor {
  /** Below this many weights a dense row is about as quick, and it allows intervals. */
  private static final int FEWEST_SPARSE = 4096;

  /** Hears of each prediction, once its row has been learned from. */
  @FunctionalInterface
  interface Listener {
    void accept(PredictedRow row) throws IOException;
  }

  private final Tracker tracker;
  private final Table table;
  private final Columns columns;
  private final int timeColumn;
  private final Consumer<String> notes;
  private final @Nullable LibsvmTable sparse;
  private final List<Listener> listeners = new ArrayList<>();
  private int[] indices = {};
  private double[] values;
  private double target;
  private long rows;
  private boolean notedMissing;

  /** The columns are the tracker's as they stand in this table. */
  public TableFeeder(
      Tracker tracker,
      Table table,
      Columns columns,
      int timeColumn,
      boolean learns,
      Consumer<String> notes) {
    this.tracker = tracker;
    this.table = table;
    this.columns = columns;
    this.timeColumn = timeColumn;
    this.notes = notes;
    tracker.setLearning(learns);
    sparse = table instanceof LibsvmTable libsvm && suitsSparseRows() ? libsvm : null;
    values = new double[sparse == null ? columns.size() : 0];
    if (learns || tracker.lags() > 0) {
      table.backwardTime().ifPresent(notes);
    }
  }

  /** The label must be the target, and the features must ascend as a row's entries do. */
  private boolean suitsSparseRows() {
    int[] features = columns.features();
    return tracker.weightNames().size() >= FEWEST_SPARSE
        && tracker.lags() == 0
        && !tracker.standardizes()
        && columns.target() == 0
        && IntStream.range(1, features.length).allMatch(i -> features[i - 1] < features[i]);
  }

  void addListener(Listener listener) {
    listeners.add(listener);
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
    boolean intervals =
        sparse == null && Catalog.get(tracker.estimator().algorithm().name()).has(Trait.INTERVALS);
    addListener(new PredictionWriter(csv, timeColumn >= 0, intervals, weights ? tracker : null));
  }

  long rows() {
    return rows;
  }

  @Override
  public long predicted() {
    return rows - skipped();
  }

  @Override
  public long skipped() {
    return tracker.scores().missingFeature();
  }

  @Override
  public void addScores(Map<String, Object> json) {
    if (tracker.scores().rows() > 0) {
      json.putAll(ScoreSummary.json(tracker.scores()));
    }
  }

  @Override
  public void printScores(PrintWriter out) {
    new ScoreSummary(tracker.scores(), tracker.scores(), 0).print(out, "model");
  }

  @Override
  public boolean step() throws IOException {
    if (!table.next()) {
      return false;
    }
    target = columns.target() < 0 ? Double.NaN : table.number(columns.target());
    if (sparse == null) {
      table.numbers(columns.features(), values);
    } else {
      readEntries(sparse);
    }
    Forecast forecast;
    try {
      forecast = feed(tracker);
    } catch (IllegalArgumentException e) {
      throw new InputException(
          table.place(), InputException.printable("the row is refused: " + e.getMessage()));
    } catch (DivergenceException e) {
      String remedies = tracker.standardizes() ? "" : "--standardize or ";
      throw new ArithmeticException(
          table.place() + ": " + e.getMessage() + "; or try " + remedies + "--algorithm auto");
    }
    rows++;
    if (forecast.missing() != null) {
      noteMissing(forecast.missing());
    } else if (!listeners.isEmpty()) {
      String time = timeColumn < 0 ? null : table.text(timeColumn);
      var row =
          new PredictedRow(
              rows,
              time,
              target,
              forecast.value(),
              forecast.lower(),
              forecast.upper(),
              forecast.baseline());
      for (Listener listener : listeners) {
        listener.accept(row);
      }
    }
    return true;
  }

  /** Gives the current row to a tracker with the same columns. */
  Forecast feed(Tracker to) {
    return sparse == null ? to.update(values, target) : to.update(indices, values, target);
  }

  private void readEntries(LibsvmTable row) {
    boolean allFeatures = columns.size() == table.names().size() - 1;
    indices = new int[row.entries()];
    values = new double[indices.length];
    int count = 0;
    for (int entry = 0; entry < row.entries(); entry++) {
      int column = row.entryColumn(entry);
      indices[count] = allFeatures ? column - 1 : Arrays.binarySearch(columns.features(), column);
      values[count] = row.entryValue(entry);
      count += indices[count] >= 0 ? 1 : 0;
    }
    indices = Arrays.copyOf(indices, count);
    values = Arrays.copyOf(values, count);
  }

  private void noteMissing(String input) {
    // The first rows lack their lags, which is not worth a note.
    if (!notedMissing
        && (tracker.rowsRead() > tracker.lags() || Arrays.stream(values).anyMatch(Double::isNaN))) {
      notedMissing = true;
      notes.accept(table.place() + " has no value for " + quote(input) + "; such rows are skipped");
    }
  }
}
