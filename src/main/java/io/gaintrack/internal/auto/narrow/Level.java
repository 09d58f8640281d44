package io.gaintrack.internal.auto.narrow;

import static io.gaintrack.internal.auto.narrow.Lanes.entry;
import static io.gaintrack.internal.runtime.RealF64.get;
import static io.gaintrack.internal.runtime.RealF64.set;

import io.gaintrack.internal.auto.State;
import java.lang.foreign.MemorySegment;

/**
 * Lets a bank model y = level + disturbance + slopes·(x − centre), where the centre follows the
 * inputs. Slopes then drift about the data and not about zero, and an offset costs no digits.
 *
 * <p>Moving the centre is an exact change of coordinates, so it never disturbs a prediction. The
 * level is reported through the anchor: a column that has so far been constant and not zero.
 */
final class Level {
  private static final double CENTRE_RATE = 0.05;

  /** The indices of the two states, after the slopes. */
  final int level;

  final int disturbance;
  final double[] centre;

  private final KalmanBank bank;
  private final StackedCovariances p;
  private final int count;

  /** Counted from 1, so that 0 is none. */
  private final State.Cell anchor;

  private final double[] persistence;
  private final double[] growth;
  private final double[] zeros;
  private final double[] ones;
  private final double[] a;
  private final double[] b;
  private final double[] move;

  Level(State state, KalmanBank bank, int slopes) {
    this.bank = bank;
    p = (StackedCovariances) bank.p;
    count = bank.lanes.count();
    level = slopes;
    disturbance = slopes + 1;
    centre = state.array(slopes);
    anchor = state.cell();
    persistence = bank.recipes.stream().mapToDouble(Recipe::persistence).toArray();
    growth = bank.recipes.stream().mapToDouble(r -> 1 / (1 - r.forgetting())).toArray();
    ones = bank.recipes.stream().mapToDouble(r -> 1).toArray();
    zeros = new double[count];
    a = new double[count];
    b = new double[count];
    move = new double[slopes + 2];
  }

  /** The anchor's column, or −1. */
  int anchor() {
    return (int) anchor.value - 1;
  }

  void setAnchor(int column) {
    anchor.value = column + 1;
  }

  /** A column that can be the anchor after this row, or −1. The last 1 is likeliest to last. */
  int findAnchor(double[] x, Scales scales) {
    int found = -1;
    for (int i = 0; i < x.length; i++) {
      boolean constant = x[i] != 0 && x[i] == scales.last(i) && scales.variance(i) == 0;
      if (constant && (found < 0 || x[i] == 1 || x[found] != 1)) {
        found = i;
      }
    }
    return found;
  }

  /** Learns the first row exactly, as a level about which nothing was known. */
  void start(double[] x, double y) {
    System.arraycopy(x, 0, centre, 0, x.length);
    bank.scale[level] = 1;
    bank.scale[disturbance] = 1;
    for (int k = 0; k < count; k++) {
      Recipe recipe = bank.recipes.get(k);
      double stationary = recipe.shock() / (1 - persistence[k] * persistence[k]);
      set(bank.theta, bank.at(level, k), y);
      p.set(level, level, k, 1 + stationary + recipe.levelDrift());
      p.set(level, disturbance, k, -stationary * persistence[k]);
      p.set(disturbance, disturbance, k, stationary);
      bank.setDrift(level, k, recipe.levelDrift());
      bank.setDrift(disturbance, k, recipe.shock());
    }
  }

  /** Puts one column's centre at this value, before its slope is dropped. */
  void pin(int i, double value) {
    for (int k = 0; k < count; k++) {
      double change = get(bank.theta, bank.at(i, k)) * (value - centre[i]);
      set(bank.theta, bank.at(level, k), get(bank.theta, bank.at(level, k)) + change);
    }
    centre[i] = value;
  }

  /** Moves the centre towards the row that the bank has just observed. */
  void follow(double[] z, double rows) {
    double rate = Math.max(1 / rows, CENTRE_RATE);
    for (int i = 0; i < level; i++) {
      double moved = centre[i] + rate * z[i];
      move[i] = moved - centre[i];
      centre[i] = moved;
    }
    // level += slopes·move, so P's row for the level gains u = P·move. As move is rate·z without
    // its last two ones, u follows from the Pz that the bank already has, in O(n).
    MemorySegment u = bank.g;
    for (int k = 0; k < count; k++) {
      a[k] = rate * growth[k] * (1 - (bank.d[k] - 1) * bank.gain[k]);
      b[k] = -rate;
    }
    bank.lanes.combine(u, 0, a, p.entries, entry(level, 0), b, level + 1);
    bank.lanes.combine(u, disturbance, a, p.entries, entry(disturbance, level), b, 1);
    bank.lanes.combine(u, 0, ones, p.entries, entry(disturbance, 0), b, level + 2);
    bank.lanes.combine(p.entries, entry(level, 0), ones, u, 0, ones, level + 1);
    bank.lanes.combine(p.entries, entry(disturbance, level), ones, u, disturbance, ones, 1);
    bank.lanes.dot(u, move, a);
    bank.lanes.dot(bank.theta, move, b);
    for (int k = 0; k < count; k++) {
      long at = bank.at(level, k);
      p.set(level, level, k, p.get(level, level, k) + get(u, at) + a[k]);
      set(bank.theta, at, get(bank.theta, at) + b[k]);
    }
  }

  /** disturbance ← ρ·disturbance. */
  void decay() {
    long row = entry(disturbance, 0);
    long corner = entry(disturbance, disturbance);
    bank.lanes.combine(bank.theta, disturbance, persistence, bank.theta, disturbance, zeros, 1);
    bank.lanes.combine(p.entries, row, persistence, p.entries, row, zeros, level + 2);
    bank.lanes.combine(p.entries, corner, persistence, p.entries, corner, zeros, 1);
  }
}
