package io.gaintrack.internal.model;

import io.gaintrack.internal.checkpoint.CheckpointException;
import io.gaintrack.internal.checkpoint.CheckpointReader;
import io.gaintrack.internal.checkpoint.CheckpointWriter;
import io.gaintrack.internal.engine.Stepper;
import io.gaintrack.internal.runtime.MemoryLimit;
import io.gaintrack.internal.smoothing.Smoother;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Every row that a series has learned, as its estimator saw it, for smoothing. */
final class KeptRows {
  /** Smoothing takes O(n³) a row. */
  static final int MOST_WEIGHTS = 256;

  // A row's bytes, with its copies, its results and its label while it is smoothed
  private static final int BYTES_PER_WEIGHT = 40;
  private static final int BYTES_PER_ROW = 300;

  /** Counts the rows of all the series of one model against half of the heap. */
  static final class Budget {
    private final long bytes;
    private long rows;

    Budget(long bytes) {
      this.bytes = bytes;
    }

    Budget() {
      this(Runtime.getRuntime().maxMemory() / 2);
    }
  }

  private final int n;
  private final Budget budget;

  /** Each is [x y]. */
  final List<double[]> rows = new ArrayList<>();

  /** Each row's place among those read, from 1. */
  final List<Long> numbers = new ArrayList<>();

  /** The weights before the first row. */
  double[] start;

  KeptRows(int n, Budget budget) {
    this.n = n;
    this.budget = budget;
    start = new double[n];
  }

  /** Refuses another row if smoothing would then not fit. */
  void requireRoom() {
    double count = budget.rows + 1.0;
    double bytes =
        count * (BYTES_PER_WEIGHT * n + BYTES_PER_ROW) + Double.BYTES * Smoother.workSize(count, n);
    if (bytes > budget.bytes) {
      throw new IllegalArgumentException(
          String.format(
              Locale.ROOT,
              "smoothing over %,d rows of %d weights needs more than %s, half of the heap; raise -Xmx, or use fewer rows or weights",
              budget.rows,
              n,
              MemoryLimit.describe((double) budget.bytes)));
    }
  }

  /** Keeps the row that the stepper has just learned. */
  void add(long number, Stepper stepper, double target) {
    double[] row = new double[n + 1];
    for (int i = 0; i < n; i++) {
      row[i] = stepper.begunInput(i);
    }
    row[n] = target;
    add(number, row);
  }

  void add(long number, double[] row) {
    rows.add(row);
    numbers.add(number);
    budget.rows++;
  }

  void clear() {
    budget.rows -= rows.size();
    rows.clear();
    numbers.clear();
  }

  void writeTo(CheckpointWriter out) throws IOException {
    write(start, out);
    out.writeInt(rows.size());
    for (int t = 0; t < rows.size(); t++) {
      out.writeLong(numbers.get(t));
      write(rows.get(t), out);
    }
  }

  private static void write(double[] values, CheckpointWriter out) throws IOException {
    for (double value : values) {
      out.writeDouble(value);
    }
  }

  void readFrom(CheckpointReader in) throws IOException {
    start = read(n, in);
    for (int left = in.readCount(Integer.MAX_VALUE); left > 0; left--) {
      try {
        requireRoom();
      } catch (IllegalArgumentException e) {
        throw new CheckpointException("the checkpoint cannot be loaded: " + e.getMessage());
      }
      add(in.readLong(), read(n + 1, in));
    }
  }

  private static double[] read(int count, CheckpointReader in) throws IOException {
    double[] values = new double[count];
    for (int i = 0; i < count; i++) {
      values[i] = in.readFinite();
    }
    return values;
  }
}
