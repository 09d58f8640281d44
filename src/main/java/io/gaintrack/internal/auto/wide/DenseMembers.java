package io.gaintrack.internal.auto.wide;

import io.gaintrack.internal.auto.State;
import io.gaintrack.internal.checkpoint.CheckpointException;
import io.gaintrack.internal.checkpoint.CheckpointReader;
import io.gaintrack.internal.checkpoint.CheckpointWriter;
import io.gaintrack.internal.matrix.Vectors;
import io.gaintrack.internal.runtime.Workspace;
import java.io.IOException;

/**
 * The members that learn how columns move together, at a cost that does not fall with zeros.
 *
 * <p>They see each column as its change since the first row, in units of its first change, and the
 * last target as one more column. That needs a level, which is reported as the weight of the
 * anchor: a column that has so far been constant. With no anchor, they see plain multiples.
 */
final class DenseMembers {
  static final int COUNT = StandardisedFilters.MEMBERS + WindowFits.MEMBERS;

  /** A smaller first change has no usable reciprocal. */
  private static final double SMALLEST = 1e-150;

  /** Values are bounded by this, for the sake of float32. */
  private static final double LARGEST = 1e36;

  private final int n;
  private final DenseState state;
  private final StandardisedFilters filters;
  private final WindowFits fits;

  // For each column, and then for the target
  private final double[] origins;
  private final double[] units;
  private final double[] row;

  /** Counted from 1, so that 0 is none. */
  private final State.Cell anchor;

  private final State.Cell lastTarget;
  private final State.Cell started;

  DenseMembers(Workspace space) {
    n = space.n();
    state = new DenseState(space);
    origins = state.array(n + 1);
    units = state.array(n + 1);
    anchor = state.cell();
    lastTarget = state.cell();
    started = state.cell();
    filters = new StandardisedFilters(state, n + 1);
    fits = new WindowFits(state, n + 1);
    row = new double[n + 1];
    reset();
  }

  /** About how many float64 numbers it holds. */
  static double size(double n) {
    return StandardisedFilters.size(n) + WindowFits.size(n) + 3 * n;
  }

  void reset() {
    state.clear();
    fits.window.clear();
    fits.setLevelled(false);
    filters.filters.reset(false);
  }

  /** Whether it has seen a row, and so can predict. */
  boolean isStarted() {
    return started.value != 0;
  }

  /** The column that carries the level, or −1. */
  int anchor() {
    return (int) anchor.value - 1;
  }

  /** The anchor's value. */
  double constant() {
    return origins[anchor()];
  }

  /** Puts the {@link #COUNT} predictions in {@code out}, from index {@code at}. */
  void predict(double[] x, double[] out, int at) {
    convert(x);
    filters.predict(row, out, at);
    fits.predict(row, out, at + StandardisedFilters.MEMBERS);
    for (int k = 0; k < COUNT; k++) {
      out[at + k] += origins[n];
    }
  }

  private void convert(double[] x) {
    for (int j = 0; j < n; j++) {
      row[j] = (x[j] - origins[j]) * units[j];
    }
    row[n] = (lastTarget.value - origins[n]) * units[n];
  }

  /** Returns false if a number overflowed. */
  boolean learn(double[] x, double y) {
    if (!isStarted()) {
      start(x, y);
      return true;
    }
    if (anchor() >= 0 && x[anchor()] != constant() && !findAnchor(x)) {
      reset();
      started.value = 1;
    }
    for (int j = 0; j < n; j++) {
      admit(j, x[j]);
    }
    admit(n, anchor() >= 0 ? lastTarget.value : 0);
    lastTarget.value = y;
    fits.learn(row, y - origins[n]);
    return filters.learn(row, y - origins[n], anchor() >= 0);
  }

  private void admit(int column, double value) {
    double change = value - origins[column];
    if (units[column] == 0 && Math.abs(change) > SMALLEST) {
      units[column] = 1 / Math.abs(change);
    }
    double scaled = change * units[column];
    row[column] = Math.abs(scaled) < LARGEST ? scaled : Math.copySign(LARGEST, scaled);
  }

  private void start(double[] x, double y) {
    System.arraycopy(x, 0, origins, 0, n);
    origins[n] = y;
    lastTarget.value = y;
    if (findAnchor(x)) {
      fits.setLevelled(true);
      filters.filters.reset(true);
    } else {
      reset();
    }
    started.value = 1;
  }

  private boolean findAnchor(double[] x) {
    int column = n - 1;
    while (column >= 0 && (x[column] == 0 || x[column] != origins[column] || units[column] != 0)) {
      column--;
    }
    anchor.value = column + 1;
    return column >= 0;
  }

  /** Adds the members' weights to {@code total}, by their shares from index {@code at}. */
  void addWeights(double[] shares, int at, double[] total) {
    double[] weights = new double[n + 1];
    double level = filters.addWeights(shares, at, weights);
    level += fits.addWeights(shares, at + StandardisedFilters.MEMBERS, weights);
    for (int j = 0; j <= n; j++) {
      weights[j] *= units[j];
    }
    for (int j = 0; j < n; j++) {
      total[j] += weights[j];
    }
    if (anchor() >= 0) {
      level += weights[n] * lastTarget.value - Vectors.dot(weights, origins);
      for (int k = 0; k < COUNT; k++) {
        level += shares[at + k] * origins[n];
      }
      total[anchor()] += level / constant();
    }
  }

  void flushTiny() {
    filters.flushTiny();
  }

  void save(CheckpointWriter out) throws IOException {
    state.save(out);
    filters.filters.save(out);
    fits.window.save(out);
  }

  /** Reads what {@link #save} wrote, after a {@link #reset}. */
  void load(CheckpointReader in) throws IOException {
    state.load(in);
    filters.filters.load(in);
    fits.window.load(in);
    if (!DenseState.isCount(anchor.value, n) || !fits.isSound()) {
      throw new CheckpointException("the checkpoint is damaged: an index is out of range");
    }
    fits.setLevelled(anchor() >= 0);
  }
}
