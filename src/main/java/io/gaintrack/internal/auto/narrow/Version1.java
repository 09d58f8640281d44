package io.gaintrack.internal.auto.narrow;

import io.gaintrack.internal.auto.Blend;
import io.gaintrack.internal.auto.MeanSquare;
import io.gaintrack.internal.auto.State;
import io.gaintrack.internal.runtime.Workspace;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A model stored in layout 1. It predicts exactly as the release that stored it did, so nothing
 * here may be tuned. When it first learns, today's regression takes over its filters.
 */
final class Version1 {
  static final int LAYOUT = 1;

  /** It had this many filters in place of {@link Recipe#MANY}, which are those at {@link #KEPT}. */
  private static final int MANY = 32;

  private static final int[] KEPT = {
    0, 1, 2, 3, 4, 6, 7, 8, 9, 11, 12, 13, 14, 15, 17, 19, 20, 21, 22, 24, 25, 27, 28, 31
  };

  /** The filters from this one on learned their drifts, as did the first. */
  private static final int FIRST_LEARNER = 27;

  final Regression regression;

  /** All that layout 1 holds, in its order. */
  final State state;

  private final State ofRegression;

  /** The number of filters, and so the index of their blend in each array below. */
  private final int usual;

  // What blended the filters afresh where they disagreed
  private final MeanSquare[] errors;
  private final double[] record;
  private final double[] recordAfterShock;
  private final State.Cell shocked;

  private final double[] credible;
  private final double[] predictions;
  private final double[] penalties;

  /** Loading {@link #state} fills the engine's own parts, where their layout is unchanged. */
  Version1(Workspace space, Regression today, State ofToday, State ofCorrection, State ofEngine) {
    boolean shrunk = today.bank.recipes.size() == KEPT.length;
    ofRegression = shrunk ? new State(space) : ofToday;
    regression = shrunk ? new Regression(space, ofRegression, shapes(), space.n(), true) : today;
    usual = regression.bank.recipes.size();
    var own = new State(space);
    errors = new MeanSquare[usual + 1];
    Arrays.setAll(errors, _ -> new MeanSquare(own, 0, 0));
    record = own.array(usual + 1);
    recordAfterShock = own.array(usual + 1);
    shocked = own.cell();
    state =
        usual > 1
            ? ofRegression.followedBy(ofCorrection, own, ofEngine)
            : ofRegression.followedBy(ofEngine);
    credible = new double[space.n()];
    predictions = new double[usual + 1];
    penalties = new double[usual + 1];
  }

  /** These filters never learn, so all that matters is which of them hold a learner's traces. */
  private static List<Recipe> shapes() {
    return IntStream.range(0, MANY)
        .mapToObj(k -> k == 0 || k >= FIRST_LEARNER ? Recipe.WITNESS : Recipe.LEAST_SQUARES)
        .map(Recipe.MANY::get)
        .toList();
  }

  void bequeath(Regression today, State ofToday) {
    if (today != regression) {
      ofToday.copyMembers(ofRegression, KEPT);
      today.bank.copyFilters(regression.bank, KEPT);
      today.publish();
    }
  }

  double predict(double[] x, double[] weights) {
    Arrays.setAll(credible, i -> credible(i, x[i]));
    double prediction = Blend.dot(weights, credible);
    if (!regression.anchorMoves(x)) {
      return usual > 1 ? revise(prediction) : prediction;
    }
    int anchor = regression.anchor();
    double move = regression.nextAnchor(x) < 0 ? 0 : x[anchor] - regression.scales.last(anchor);
    return prediction - weights[anchor] * move;
  }

  /** A wild value counted as unchanged, and a column of few changes had a limited reach. */
  private double credible(int i, double value) {
    Scales scales = regression.scales;
    double last = scales.last(i);
    if (scales.peak(i) > 0 && (value - last) * (value - last) > 1e12 * scales.peak(i)) {
      return last;
    }
    double changes = scales.changes(i);
    double reach = 10 * changes * Math.sqrt(scales.peak(i));
    return changes == 0 || changes > 8
        ? value
        : Math.max(last - reach, Math.min(value, last + reach));
  }

  private double revise(double prediction) {
    if (errors[usual].count() < 10 || errors[usual].value() <= 0) {
      return prediction;
    }
    regression.predictEach(credible, predictions);
    predictions[usual] = prediction;
    double discord = 0;
    for (int k = 0; k < usual; k++) {
      discord += Math.pow(predictions[k] - prediction, 2) / spread(k) / usual;
    }
    if (!(discord > 6)) {
      return prediction;
    }
    double other = Blend.dot(shares(regression.project(credible)), predictions);
    double revised = prediction + (1 - 6 / discord) * (other - prediction);
    return Double.isFinite(revised) ? revised : prediction;
  }

  private double spread(int k) {
    return errors[k].value() + errors[usual].value();
  }

  /** Each filter is weighted by how familiar the row is to it, and by its record on such rows. */
  private double[] shares(double[] d) {
    double toHistory = regression.novelty.of(Recipe.LEAST_SQUARES, d);
    double blended = 0;
    for (int k = 0; k < usual; k++) {
      double novelty = Math.max(Math.pow(toHistory, 0.75), regression.novelty.of(k, d));
      blended += regression.blend.shares[k] * novelty;
      double standing = shocked.value > 0 ? 0 : Math.log1p(regression.blend.behind(k));
      penalties[k] = penalty(k, novelty) + 0.5 * standing;
    }
    penalties[Recipe.LEAST_SQUARES] -= 4 * Math.max(0, Math.log(blended / toHistory) - 1);
    penalties[usual] = penalty(usual, blended) - 1;
    Blend.favourLeast(penalties, 1, penalties);
    return penalties;
  }

  private double penalty(int k, double novelty) {
    double past = shocked.value > 0 ? recordAfterShock[k] : record[k];
    return past + 1.5 * Math.log(novelty) + Math.log(spread(k));
  }
}
