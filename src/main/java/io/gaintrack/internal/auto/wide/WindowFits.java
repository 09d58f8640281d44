package io.gaintrack.internal.auto.wide;

import static io.gaintrack.internal.auto.wide.WindowPasses.BLOCK;

import io.gaintrack.internal.auto.State;
import io.gaintrack.internal.lowrank.ColumnChunks;
import io.gaintrack.internal.lowrank.RowMatrix;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.function.Consumer;

/**
 * The members that are fitted to the latest rows Z, over and over: two {@link Core}s, each on its
 * own {@link ForwardSelection}, two {@link PartialLeastSquares} fits, and the mean of one over the
 * rounds.
 *
 * <p>A round is a series of sweeps over Z, and each sweep makes one product for each of the four. A
 * row of the stream pays for at most one sweep, or a part of a long one, so no row stalls.
 */
final class WindowFits {
  static final int MEMBERS = 2 * Core.MEMBERS + 3;

  /** A round picks a column for this many rows, and takes a step for twice as many. */
  private static final int ROWS_A_PICK = 4;

  /**
   * Once rows outnumber columns, this fit starts each round from the members' blend, so that its
   * steps add up over the rounds. Before that, further steps would only fit the noise, and it is
   * the fit with an even prior.
   */
  private static final int RESUMING = 1;

  // The mean counts round r of R by about (r/R)^(RECENCY − 1), and remembers at most so many.
  private static final double RECENCY = 3;
  private static final double MEAN_ROUNDS = 32;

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

  /** Theirs, and the mean of the resuming one, which sees past the window. */
  private final LinearFit[] published;

  private final RowMatrix products;
  private final double[] targets;

  /** Where the {@link #RESUMING} fit started this round. */
  private final double[] start;

  /** How many rounds have started from the blend, with this one. */
  private final State.Cell resumed;

  private final Consumer<double[]> blended;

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

  /**
   * Allocates the state.
   *
   * @param blended fills an array of zeros with the weights of the members' blend
   */
  WindowFits(DenseState state, int columns, Consumer<double[]> blended) {
    this.blended = blended;
    budget = DenseBudget.of(columns);
    int span = budget.span();
    portion = span / budget.rowsASweep();
    lanes = state.space.lanes();
    window = new RowWindow(state.space, columns, budget.capacity());
    moments = new WindowMoments(state, window, span);
    for (int k = 0; k < 2; k++) {
      selections[k] = new ForwardSelection(state, moments);
      cores[k] = new Core(state);
      fits[k] = new PartialLeastSquares(state, moments);
    }
    published = new LinearFit[] {fits[0].fit, fits[1].fit, new LinearFit(state, moments)};
    resumed = state.cell();
    products = state.matrix(BLOCK, columns);
    start = state.array(columns);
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
    return DenseBudget.of(columns).capacity() * (columns / 2 + 170) + 18 * columns;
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
    }
    for (int k = 0; k < published.length; k++) {
      out[at + 2 * Core.MEMBERS + k] = published[k].predict(row);
    }
  }

  /** Adds the members' weights to {@code total} by their shares, and returns their intercept. */
  double addWeights(double[] shares, int at, double[] total) {
    double intercept = 0;
    for (int k = 0; k < 2; k++) {
      intercept += cores[k].addWeights(shares, at + k * Core.MEMBERS, total);
    }
    for (int k = 0; k < published.length; k++) {
      intercept += published[k].addWeights(shares[at + 2 * Core.MEMBERS + k], total);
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
        beginRound();
      }
      advance(done);
    }
  }

  /** The first sweep has no direction to multiply, so it takes the start in its place. */
  private void beginRound() {
    moments.freeze(targets);
    products.clear();
    Arrays.fill(start, 0);
    if (window.rows() >= start.length) {
      resumed.value++;
      blended.accept(start);
      products.write(DIRECTION, start, start.length);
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
    int done = (int) swept.value;
    for (int i = 0, count = rowsDue(); i < count; i += BLOCK) {
      long at = window.at(moments.first() + done + i, from);
      passes[worker].multiply(
          window.memory, at, window.stride, from, end, vectors, operands, done + i, dots[worker]);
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
      aiming.begin(targets, true);
      moments.centre(score);
      for (int i = 0; i < score.length; i++) {
        score[i] = targets[i] - score[i];
      }
      stepping.begin(score, resumed.value > 0);
    } else if (step < steps()) {
      stepping.step(step, step == steps() - 1, score);
    }
    if (sweep / 2 < steps()) {
      aiming.aim(products, FIT, DIRECTION);
    } else if (sweep % 2 != RESUMING) {
      aiming.publish(products, FIT, null);
    } else {
      aiming.publish(products, FIT, start);
      double share = RECENCY / (RECENCY + Math.max(resumed.value - 1, 0));
      published[fits.length].approach(aiming.fit, Math.max(share, 1 / MEAN_ROUNDS));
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
