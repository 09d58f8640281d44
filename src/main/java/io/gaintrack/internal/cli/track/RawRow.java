package io.gaintrack.internal.cli.track;

import io.gaintrack.internal.io.InputException;
import io.gaintrack.internal.io.LibsvmTable;
import io.gaintrack.internal.io.Table;
import io.gaintrack.internal.io.cell.MissingValues;
import io.gaintrack.internal.model.Columns;
import io.gaintrack.track.Forecast;
import io.gaintrack.track.Tracker;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The cells of a table's current row that a tracker takes. */
final class RawRow {
  /** Below this many weights a dense row is about as quick, and it allows intervals. */
  private static final int FEWEST_SPARSE = 4096;

  private static final int MOST_AHEAD = 256;

  private final Table table;
  private final Columns columns;
  private final int[] categories;
  private final int weightColumn;
  private final MissingValues missing;
  private final @Nullable LibsvmTable sparse;
  private int[] indices = {};
  private double[] values;
  private List<String> levels = List.of();
  private double target;
  private double weight = 1;
  private final int timeColumn;
  private Runnable onRead = () -> {};

  /** A row that the table has moved past. */
  @SuppressWarnings("ArrayRecordComponent")
  private record Held(
      double[] values,
      List<String> levels,
      double target,
      double weight,
      String time,
      String place) {}

  private final Deque<Held> ahead = new ArrayDeque<>();
  private @Nullable Held held;

  /** What ended the reading ahead. The rows before it are still owed their answers. */
  private @Nullable Exception failure;

  private boolean ended;

  /** The columns are the model's as they stand in this table. Only learning needs the weights. */
  RawRow(Table table, Columns columns, Trackers model, int timeColumn, boolean learns) {
    this.timeColumn = timeColumn;
    this.table = table;
    this.columns = columns;
    categories = model.first().categories().stream().mapToInt(table::named).toArray();
    weightColumn =
        learns && !model.rowWeight().isEmpty() ? table.named(model.rowWeight()) : Columns.ABSENT;
    missing = new MissingValues(TableColumns.of(model.first()).missing());
    sparse =
        table instanceof LibsvmTable libsvm
                && model.jobs().isEmpty()
                && suitsSparseRows(model.first())
            ? libsvm
            : null;
    values = new double[sparse == null ? columns.size() : 0];
  }

  /** The label must be the target, and the features must ascend as a row's entries do. */
  private boolean suitsSparseRows(Tracker tracker) {
    int[] features = columns.features();
    return tracker.weightNames().size() >= FEWEST_SPARSE
        && tracker.lags() == 0
        && !tracker.standardizes()
        && columns.target() == 0
        && IntStream.range(1, features.length).allMatch(i -> features[i - 1] < features[i]);
  }

  /** Has each row looked at while the table stands on it. */
  void onRead(Runnable look) {
    onRead = look;
  }

  /** Moves to the next row; false after the last. */
  boolean next() throws IOException {
    held = ahead.poll();
    if (held != null) {
      values = held.values();
      levels = held.levels();
      target = held.target();
      weight = held.weight();
      return true;
    }
    if (failure instanceof IOException e) {
      throw e;
    }
    if (failure instanceof InputException e) {
      throw e;
    }
    return read();
  }

  /** Reads on for as long as the tracker likes to be told of the coming rows, from this one on. */
  void showAhead(Tracker tracker) throws IOException {
    if (held != null || sparse != null || !tracker.foresee(values, levels, target, weight)) {
      return;
    }
    ahead.add(hold());
    try {
      for (boolean wanted = true; wanted && ahead.size() < MOST_AHEAD && read(); ) {
        ahead.add(hold());
        wanted = tracker.foresee(values, levels, target, weight);
      }
    } catch (IOException | InputException e) {
      failure = e;
    }
    next();
  }

  private Held hold() {
    return new Held(values.clone(), levels, target, weight, time(), place());
  }

  /** Empty if there is no such column. */
  String time() {
    return held != null ? held.time() : timeColumn < 0 ? "" : table.text(timeColumn);
  }

  String place() {
    return held == null ? table.place() : held.place();
  }

  private boolean read() throws IOException {
    ended = ended || !table.next();
    if (ended) {
      return false;
    }
    target = columns.target() < 0 ? Double.NaN : table.number(columns.target());
    if (sparse == null) {
      table.numbers(columns.features(), values);
    } else {
      readEntries(sparse);
    }
    if (weightColumn >= 0) {
      weight = table.number(weightColumn);
    }
    if (categories.length > 0) {
      levels =
          Arrays.stream(categories)
              .mapToObj(table::text)
              .map(cell -> missing.contains(cell) ? "" : cell)
              .toList();
    }
    onRead.run();
    return true;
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

  Forecast feed(Tracker tracker) {
    return sparse == null
        ? tracker.update(values, levels, target, weight)
        : tracker.update(indices, values, target);
  }

  boolean isSparse() {
    return sparse != null;
  }

  double target() {
    return target;
  }

  List<String> levels() {
    return levels;
  }

  boolean hasGap() {
    return levels.contains("") || Arrays.stream(values).anyMatch(Double::isNaN);
  }

  /** The same for equal rows, in every release. */
  int fingerprint() {
    return List.of(Arrays.hashCode(values), Arrays.hashCode(indices), levels, target).hashCode();
  }
}
