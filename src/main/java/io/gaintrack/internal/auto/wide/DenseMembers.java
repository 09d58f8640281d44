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
  static final int COUNT = 1 + WindowFits.MEMBERS;

  /** A smaller first change has no usable reciprocal. */
  private static final double SMALLEST = 1e-150;

  /** Values are bounded by this, for the sake of float32. */
  private static final double LARGEST = 1e36;

  private final int n;
  private final double[] shares;
  private final int at;
  private final DenseState state;
  private final StandardisedFilter lowRank;
  private final WindowFits fits;

  // For each column, and then for the target
  private final double[] origins;
  private final double[] units;
  private final double[] row;

  /** Counted from 1, so that 0 is none. */
  private final State.Cell anchor;

  private final State.Cell lastTarget;
  private final State.Cell started;

  /** The owner keeps the members' shares up to date in {@code shares}, from index {@code at}. */
  DenseMembers(Workspace space, double[] shares, int at) {
    this.shares = shares;
    this.at = at;
    n = space.n();
    state = new DenseState(space);
    origins = state.array(n + 1);
    units = state.array(n + 1);
    anchor = state.cell();
    lastTarget = state.cell();
    started = state.cell();
    lowRank = new StandardisedFilter(state, n + 1);
    fits = new WindowFits(state, n + 1, this::addBlend);
    row = new double[n + 1];
    reset();
  }

  /** About how many float64 numbers it holds. */
  static double size(double n) {
    return StandardisedFilter.size(n) + WindowFits.size(n) + 3 * n;
  }

  void reset() {
    state.clear();
    fits.window.clear();
    fits.setLevelled(false);
    lowRank.filter.reset(false);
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

  /** Puts the {@link #COUNT} predictions in {@code out}, at the indices of their shares. */
  void predict(double[] x, double[] out) {
    convert(x);
    out[at] = lowRank.predict(row);
    fits.predict(row, out, at + 1);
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
    return lowRank.learn(row, y - origins[n], anchor() >= 0);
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
      lowRank.filter.reset(true);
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

  /** Adds the weights of the {@link #row} by the members' shares, and returns the intercept. */
  private double addShares(double[] weights) {
    return lowRank.addWeights(shares[at], weights) + fits.addWeights(shares, at + 1, weights);
  }

  /** Fills zeros with the weights that the members would have if they shared the whole. */
  private void addBlend(double[] weights) {
    addShares(weights);
    double share = 0;
    for (int k = 0; k < COUNT; k++) {
      share += shares[at + k];
    }
    for (int j = 0; share > 0 && j <= n; j++) {
      weights[j] /= share;
    }
  }

  /** Adds the members' weights to {@code total}, by their shares. */
  void addWeights(double[] total) {
    double[] weights = new double[n + 1];
    double level = addShares(weights);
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
    lowRank.flushTiny();
  }

  void save(CheckpointWriter out) throws IOException {
    state.save(out);
    lowRank.filter.save(out);
    fits.window.save(out);
  }

  /** Reads what {@link #save} wrote, after a {@link #reset}. */
  void load(CheckpointReader in) throws IOException {
    state.load(in);
    lowRank.filter.load(in);
    fits.window.load(in);
    if (!DenseState.isCount(anchor.value, n) || !fits.isSound()) {
      throw new CheckpointException("the checkpoint is damaged: an index is out of range");
    }
    fits.setLevelled(anchor() >= 0);
  }
}
