package io.gaintrack.internal.auto.narrow;

import io.gaintrack.internal.auto.Blend;
import io.gaintrack.internal.auto.MeanSquare;
import io.gaintrack.internal.auto.State;
import java.util.Arrays;

/**
 * Blends a bank afresh on the rare rows where its filters disagree far more than usual: a shutdown,
 * a glitch, a large step in an input, or the row after a shock to the target.
 *
 * <p>Such rows make most of a stream's squared error, and the filters that are best on the other
 * rows are often worst on them: a short memory has forgotten the last shutdown. So each filter is
 * weighted by its precision on this row, and by its record on earlier leaps alone.
 */
final class Leaps {
  /** A leap is a row on which the filters' mean squared gap, in their own errors, is above this. */
  private static final double DISCORD = 6;

  /** A shock is an error whose square is this many times the usual. */
  private static final double SHOCK = 25;

  /** Until this many errors, nothing is known to be usual. */
  private static final double SETTLED = 10;

  // What goes into a filter's penalty, which is minus the log of its share
  private static final double NOVELTY_WEIGHT = 1.5;
  private static final double STANDING_WEIGHT = 0.5;
  private static final double RECORD_WEIGHT = 0.5;
  private static final double INCUMBENCY = 1;

  /**
   * A filter that holds its slopes near zero is sure of every row. So none counts a row as less
   * novel than least squares does, to this power.
   */
  private static final double HUMILITY = 0.75;

  /**
   * A row that is far less novel to least squares than to the blend has been seen and forgotten.
   */
  private static final double RECALL_WEIGHT = 4;

  private static final double RECORD_FADING = 0.1;

  private final Regression regression;

  /** The number of filters, and so the index of the usual blend in each array below. */
  private final int usual;

  private final MeanSquare[] errors;

  // The records. The row after a shock asks another question: was the shock a lasting one?
  private final double[] record;
  private final double[] recordAfterShock;
  private final State.Cell shocked;

  // Of the row last revised
  private final double[] predictions;
  private final double[] shares;
  private double pull;

  Leaps(State state, Regression regression) {
    this.regression = regression;
    usual = regression.bank.lanes.count();
    errors = new MeanSquare[usual + 1];
    Arrays.setAll(errors, k -> new MeanSquare(state, 0.03, 5));
    record = state.array(usual + 1);
    recordAfterShock = state.array(usual + 1);
    shocked = state.cell();
    predictions = new double[usual + 1];
    shares = new double[usual + 1];
  }

  /** Returns the prediction for x, which on most rows is the one given. It changes no state. */
  double revise(double[] x, double prediction) {
    regression.predictEach(x, predictions);
    predictions[usual] = prediction;
    double discord = errors[usual].count() >= SETTLED && errors[usual].value() > 0 ? discord() : 0;
    pull = discord > DISCORD ? 1 - DISCORD / discord : 0;
    if (pull == 0) {
      return prediction;
    }
    share(regression.project(x));
    double revised = prediction + pull * (Blend.dot(shares, predictions) - prediction);
    return Double.isFinite(revised) ? revised : prediction;
  }

  private double discord() {
    double sum = 0;
    for (int k = 0; k < usual; k++) {
      double gap = predictions[k] - predictions[usual];
      sum += gap * gap / spread(k);
    }
    return sum / usual;
  }

  private double spread(int k) {
    return errors[k].value() + errors[usual].value();
  }

  private void share(double[] d) {
    double toHistory = regression.novelty.of(Recipe.LEAST_SQUARES, d);
    double least = Math.pow(toHistory, HUMILITY);
    double blended = 0;
    for (int k = 0; k < usual; k++) {
      double novelty = Math.max(least, regression.novelty.of(k, d));
      blended += regression.blend.shares[k] * novelty;
      double standing = shocked.value > 0 ? 0 : Math.log1p(regression.blend.behind(k));
      shares[k] = penalty(k, novelty) + STANDING_WEIGHT * standing;
    }
    shares[Recipe.LEAST_SQUARES] -= RECALL_WEIGHT * Math.max(0, Math.log(blended / toHistory) - 1);
    shares[usual] = penalty(usual, blended) - INCUMBENCY;
    Blend.favourLeast(shares, 1, shares);
  }

  private double penalty(int k, double novelty) {
    return record()[k] + NOVELTY_WEIGHT * Math.log(novelty) + Math.log(spread(k));
  }

  private double[] record() {
    return shocked.value > 0 ? recordAfterShock : record;
  }

  /** Scores the row last revised. */
  void score(double y) {
    double variance = errors[usual].value();
    double[] losses = record();
    for (int k = 0; k <= usual; k++) {
      double square = (y - predictions[k]) * (y - predictions[k]);
      if (pull > 0) {
        double loss = Math.log(variance + square) - Math.log(variance);
        losses[k] += pull * (RECORD_WEIGHT * loss - RECORD_FADING * losses[k]);
      }
      errors[k].add(square);
    }
    double error = y - predictions[usual];
    shocked.value = error * error > SHOCK * variance ? 1 : 0;
  }
}
