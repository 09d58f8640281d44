package io.gaintrack.internal.model;

import java.util.Arrays;
import java.util.List;

/**
 * The forecasts for the next H rows, which wait for their targets.
 *
 * <p>A forecast is made with stand-ins for the known inputs, and keeps those inputs' weights as
 * they were. When the true values come, it is moved by weight × (value − stand-in).
 *
 * <p>Successive H-step errors overlap, and an algorithm that tunes itself takes that for drift, and
 * chases it. So its forecast is blended with that of its weights' running average, and with the
 * baseline. Each has a share of 1 / MSE² by its recent H-step errors.
 */
final class OpenForecasts {
  /** The members of the blend. Without one, the first has the whole share. */
  private static final int LATEST = 0;

  private static final int AVERAGED = 1;
  private static final int BASELINE = 2;
  private static final int MEMBERS = 3;

  /** A forecast's cells: each member's value, then these. */
  private static final int SHARES = MEMBERS;

  private static final int HALF_WIDTH = 2 * MEMBERS;

  /** For each known input: the latest weight, the averaged one, and the stand-in. */
  private static final int KNOWN = HALF_WIDTH + 1;

  private static final int STAND_IN = 2;

  /** The memory of the average, in horizons. */
  private static final int AVERAGED_OVER = 8;

  private final InputPlan plan;
  private final int horizon;
  private final int[] known;
  private final boolean blends;
  private final double[] cells;
  private final double[] averaged;
  private final double[] losses = new double[MEMBERS];
  private final HorizonInterval interval;

  OpenForecasts(InputPlan plan, boolean untuned) {
    this.plan = plan;
    horizon = plan.design.horizon();
    known = plan.knownInputs;
    blends = untuned && horizon > 1;
    cells = new double[horizon * (KNOWN + MEMBERS * known.length)];
    averaged = new double[blends ? plan.size() : 0];
    interval = new HorizonInterval(horizon);
  }

  private int at(long row) {
    return (int) (row % horizon) * (KNOWN + MEMBERS * known.length);
  }

  double baseline(long row) {
    return cells[at(row) + BASELINE];
  }

  double halfWidth(long row) {
    return cells[at(row) + HALF_WIDTH];
  }

  /** The forecast for this row, given its known inputs and its features before any was filled. */
  double value(long row, double[] inputs, double[] features) {
    double value = 0;
    for (int member = 0; member < (blends ? MEMBERS : 1); member++) {
      value += cells[at(row) + SHARES + member] * value(member, at(row), inputs, features);
    }
    return value;
  }

  private double value(int member, int at, double[] inputs, double[] features) {
    double value = cells[at + member];
    for (int k = 0; member != BASELINE && k < known.length; k++) {
      // A filled value draws on rows that came after the forecast, so there the stand-in stays.
      if (known[k] >= plan.headSize || !Double.isNaN(features[plan.feature(known[k])])) {
        int input = at + KNOWN + MEMBERS * k;
        value += cells[input + member] * (inputs[known[k]] - cells[input + STAND_IN]);
      }
    }
    return value;
  }

  /** Takes in the target of a row whose forecast is due. */
  void score(long row, double[] inputs, double[] features, double target) {
    interval.add(target - value(row, inputs, features), halfWidth(row));
    for (int member = 0; blends && member < MEMBERS; member++) {
      double error = target - value(member, at(row), inputs, features);
      losses[member] +=
          (Math.min(error * error, Double.MAX_VALUE) - losses[member]) / (100.0 + 20 * horizon);
    }
  }

  /** Opens a forecast that, until {@link #keepWeights}, is this prediction alone. */
  void open(long row, double prediction, double baseline) {
    int at = at(row);
    Arrays.fill(cells, at, at + KNOWN + MEMBERS * known.length, 0);
    cells[at + LATEST] = prediction;
    cells[at + AVERAGED] = prediction;
    cells[at + BASELINE] = baseline;
    cells[at + SHARES + LATEST] = 1;
    cells[at + HALF_WIDTH] = interval.halfWidth();
  }

  boolean needsWeights() {
    return blends || known.length > 0;
  }

  /** Takes in the weights after this many steps, in the units of the columns. */
  void average(double[] weights, long steps) {
    // At first, the average leans to the later weights, as the early ones know little.
    double rate = Math.max(3.0 / (steps + 2), 1.0 / (AVERAGED_OVER * horizon));
    for (int i = 0; i < averaged.length; i++) {
      averaged[i] += rate * (weights[i] - averaged[i]);
    }
  }

  /** Completes the forecast just opened, from the weights and its inputs before any scaling. */
  void keepWeights(long row, double[] weights, double[] inputs) {
    int at = at(row);
    for (int k = 0; k < known.length; k++) {
      int input = at + KNOWN + MEMBERS * k;
      cells[input + LATEST] = weights[known[k]];
      cells[input + AVERAGED] = blends ? averaged[known[k]] : 0;
      cells[input + STAND_IN] = inputs[known[k]];
    }
    if (blends) {
      double sum = plan.design.intercept() ? averaged[inputs.length] : 0;
      for (int i = 0; i < inputs.length; i++) {
        sum += averaged[i] * inputs[i];
      }
      cells[at + AVERAGED] = sum;
      share(at + SHARES);
    }
  }

  private void share(int at) {
    double least = Math.min(losses[LATEST], Math.min(losses[AVERAGED], losses[BASELINE]));
    double total = 0;
    for (int member = 0; member < MEMBERS; member++) {
      double merit = losses[member] == least ? 1 : least / losses[member];
      cells[at + member] = merit * merit;
      total += merit * merit;
    }
    for (int member = 0; member < MEMBERS; member++) {
      cells[at + member] /= total;
    }
  }

  List<double[]> states() {
    return List.of(cells, interval.state(), losses, averaged);
  }
}
