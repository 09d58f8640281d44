package io.gaintrack.internal.auto.wide;

import static io.gaintrack.internal.auto.wide.WindowPasses.BLOCK;

import io.gaintrack.internal.auto.State;
import io.gaintrack.internal.lowrank.ColumnChunks;
import io.gaintrack.internal.lowrank.RowMatrix;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;

/**
 * The members that are fitted to the latest rows Z, over and over: two {@link Core}s, each on its
 * own {@link ForwardSelection}, and two {@link PartialLeastSquares} fits.
 *
 * <p>A round is a series of sweeps over Z, and each sweep makes one product for each of the four. A
 * row of the stream pays for at most one sweep, or a part of a long one, so no row stalls.
 */
final class WindowFits {
  static final int MEMBERS = 2 * Core.MEMBERS + 2;

  /** A round picks a column for this many rows, and takes a step for twice as many. */
  private static final int ROWS_A_PICK = 4;

  // The rows of `products`: Zᵀ times a series for each selection and for one fit, and the
  // direction that Z multiplies for the other fit. The first sweep puts moments in them.
  private static final int FIT = 2;
  private static final int DIRECTION = 3;
  private static final int SUMS = 0;
  private static final int SQUARES = 1;

  final RowWindow window;
  private final WindowMoments moments;
  private final ForwardSelection[] selections = new ForwardSelection[2];
  private final Core[] cores = new Core[2];
  private final PartialLeastSquares[] fits = new PartialLeastSquares[2];
  private final RowMatrix products;
  private final double[] targets;

  /** Z times the direction. */
  private final double[] score;

  /** How many of the round's stages are done: its sweeps, a refit of each core, and any rests. */
  private final State.Cell stage;

  /** How many rows of the sweep are done. */
  private final State.Cell swept;

  private final Core.Scratch scratch;
  private final WindowPasses[] passes;
  private final double[][] dots;
  private final ColumnChunks sweeping;
  private final MemorySegment[] vectors = new MemorySegment[BLOCK];
  private final double[][] operands = new double[DIRECTION][];
  private final double[] ones;
  private final double[] zeros;
  private final DenseBudget budget;
  private final int portion;
  private final int lanes;

  WindowFits(DenseState state, int columns) {
    budget = DenseBudget.of(columns);
    int span = budget.span();
    portion = span / budget.rowsASweep();
    lanes = state.space.lanes();
    window = new RowWindow(state.space, columns, budget.capacity());
    moments = new WindowMoments(state, window, span);
    for (int k = 0; k < 2; k++) {
      selections[k] = new ForwardSelection(state, moments);
      cores[k] = new Core(state);
      fits[k] = new PartialLeastSquares(state, moments, k == 1);
    }
    products = state.matrix(BLOCK, columns);
    targets = state.array(span);
    score = state.array(span);
    stage = state.cell();
    swept = state.cell();
    scratch = new Core.Scratch(state, window.capacity);
    passes = new WindowPasses[state.space.workers().threads()];
    Arrays.setAll(passes, _ -> WindowPasses.create(state.space));
    dots = new double[passes.length][BLOCK];
    Arrays.setAll(vectors, products::row);
    ones = new double[span];
    Arrays.fill(ones, 1);
    zeros = new double[span];
    sweeping = new ColumnChunks(state.space, columns, RowWindow.PANEL, portion, this::sweep);
  }

  /** About how many float64 numbers it holds. */
  static double size(double columns) {
    return DenseBudget.of(columns).capacity() * (columns / 2 + 170) + 16 * columns;
  }

  void setLevelled(boolean levelled) {
    moments.setLevelled(levelled);
    for (Core core : cores) {
      core.setLevelled(levelled);
    }
  }

  /** Puts the {@link #MEMBERS} predictions in {@code out}, from index {@code at}. */
  void predict(double[] row, double[] out, int at) {
    for (int k = 0; k < 2; k++) {
      cores[k].predict(row, out, at + k * Core.MEMBERS);
      out[at + 2 * Core.MEMBERS + k] = fits[k].predict(row);
    }
  }

  /** Adds the members' weights to {@code total} by their shares, and returns their intercept. */
  double addWeights(double[] shares, int at, double[] total) {
    double intercept = 0;
    for (int k = 0; k < 2; k++) {
      intercept += cores[k].addWeights(shares, at + k * Core.MEMBERS, total);
      intercept += fits[k].addWeights(shares[at + 2 * Core.MEMBERS + k], total);
    }
    return intercept;
  }

  /** Learns a row, and does its share of the round. */
  void learn(double[] row, double y) {
    window.add(row, y);
    for (Core core : cores) {
      core.learn(row, y);
    }
    int done = (int) stage.value;
    if (done >= sweeps()) {
      int k = done - sweeps();
      if (k < cores.length) {
        cores[k].refit(selections[k], window, scratch);
      }
      int rests = moments.length() == moments.span ? budget.rests() : 0;
      stage.value = k + 1 < cores.length + rests ? done + 1 : 0;
    } else if (window.rows() >= 2 * ROWS_A_PICK) {
      if (done == 0 && swept.value == 0) {
        moments.freeze(targets);
        products.clear();
      }
      advance(done);
    }
  }

  private int picks() {
    return Math.min(2 * budget.steps(), moments.length() / ROWS_A_PICK);
  }

  private int steps() {
    return Math.min(budget.steps(), moments.length() / (2 * ROWS_A_PICK));
  }

  /** One for the moments, two for each step, and one more since the fits take turns. */
  private int sweeps() {
    return 2 * steps() + 2;
  }

  private void advance(int sweep) {
    operands[SUMS] = sweep == 0 ? ones : selections[0].newest;
    operands[SQUARES] = sweep == 0 ? zeros : selections[1].newest;
    operands[FIT] = sweep == 0 ? targets : fits[sweep % 2].operand;
    sweeping.sum(score, (int) swept.value, rowsDue());
    swept.value += rowsDue();
    if (swept.value == moments.length()) {
      select(sweep);
      refine(sweep);
      for (int k = 0; k < DIRECTION; k++) {
        products.row(k).fill((byte) 0);
      }
      swept.value = 0;
      stage.value++;
    }
  }

  private int rowsDue() {
    return Math.min(portion, moments.length() - (int) swept.value);
  }

  private void sweep(int worker, int from, int to, double[] scores) {
    int end = Math.ceilDiv(to, lanes) * lanes;
    int start = (int) swept.value;
    for (int i = 0, count = rowsDue(); i < count; i += BLOCK) {
      long at = window.at(moments.first() + start + i, from);
      passes[worker].multiply(
          window.memory, at, window.stride, from, end, vectors, operands, start + i, dots[worker]);
      System.arraycopy(dots[worker], 0, scores, i, BLOCK);
      if (stage.value == 0) {
        passes[worker].addSquares(window.memory, at, window.stride, from, end, vectors[SQUARES]);
      }
    }
  }

  /** The second selection shares only its first pick with the first, so that they err apart. */
  private void select(int sweep) {
    if (sweep == 0) {
      moments.take(products, SUMS, SQUARES);
    }
    for (int k = 0; k < 2 && sweep < picks(); k++) {
      if (sweep == 0) {
        selections[k].begin(products, FIT);
      } else {
        selections[k].absorb(products, k);
      }
      int column = selections[k].pickNext(targets);
      if (k == 0 && sweep > 0 && column >= 0) {
        selections[1].exclude(column);
      }
    }
  }

  /** The sweep has multiplied by Zᵀ for one fit and by Z for the other. Now they change places. */
  private void refine(int sweep) {
    PartialLeastSquares aiming = fits[sweep % 2];
    PartialLeastSquares stepping = fits[1 - sweep % 2];
    int step = (sweep - 1) / 2;
    if (sweep == 0) {
      aiming.begin(targets);
      stepping.begin(targets);
    } else if (step < steps()) {
      stepping.step(step, step == steps() - 1, score);
    }
    if (sweep / 2 < steps()) {
      aiming.aim(products, FIT, DIRECTION);
    } else {
      aiming.publish(products, FIT);
    }
  }

  /** Whether a loaded state can be used without indexing outside it. */
  boolean isSound() {
    return moments.isSound()
        && DenseState.isCount(stage.value, sweeps() + 1 + budget.rests())
        && DenseState.isCount(swept.value / BLOCK, moments.length() / (double) BLOCK)
        && Arrays.stream(selections).allMatch(ForwardSelection::isSound)
        && Arrays.stream(cores).allMatch(core -> core.isSound(window.columns));
  }
}
