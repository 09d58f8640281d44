package io.gaintrack.internal.auto.narrow;

import static io.gaintrack.internal.auto.Leaps.DEVIATIONS;

import io.gaintrack.internal.auto.Blend;
import io.gaintrack.internal.auto.Leaps;
import io.gaintrack.internal.auto.State;

/**
 * Follows a regression's weights only as far as the stream has borne them out: for the inputs, by
 * {@link Leaps}, and for the prediction, by the range of the targets. The start needs no rule of
 * its own, as every range begins as a point.
 */
final class Extrapolation {
  /** A leap that was not foreseen earns trust only within this many standard errors. */
  private static final double TRUSTED_ERRORS = 2;

  // A target that went further than predicted has followed, if no more than this share of its move
  // was missed, and by so few standard errors that the filters can learn it whole.
  private static final double OVERSHOOT = 0.7;
  private static final double LEARNABLE = 20;

  private static final double MAX_HARM = 3;

  private final Regression regression;
  private final double[] weights;
  private final Scales target;
  private final Leaps leaps;

  // The range of the targets, and the last one
  private final State.Cell low;
  private final State.Cell high;
  private final State.Cell last;

  /** 1 if the target last failed to follow, whether a leap or a sure prediction out of range. */
  private final State.Cell refuted;

  /** The sum of the logs of what recall has done to the squared error. */
  private final State.Cell harm;

  /** Rows rejected since the last one accepted, as counted against the patience. */
  private final State.Cell rejected;

  // Of the row last predicted
  private final double[] tamed;
  private double blended;
  private double recall;
  private boolean leap;
  private double unlimited;
  private double deviation;
  private double earned;

  /** The owner keeps {@code weights} up to date. */
  Extrapolation(State state, Regression regression, double[] weights, Scales target) {
    this.target = target;
    this.regression = regression;
    this.weights = weights;
    leaps = new Leaps(state, weights.length);
    low = state.cell();
    high = state.cell();
    last = state.cell();
    refuted = state.cell();
    harm = state.cell();
    rejected = state.cell();
    tamed = new double[weights.length];
  }

  /** On most rows θ·x. It changes no state. */
  double predict(double[] x) {
    leap = leaps.inspect(x);
    if (!leap) {
      return limited(x);
    }
    double prediction = limited(leaps.hold(leaps.share(), true, tamed));
    double recalled = prediction + leaps.recalled();
    double held =
        within(recalled, Math.min(prediction, low.value), Math.max(prediction, high.value));
    // A first leap may cost what the last target would, and one usual change of the target more.
    double change = Math.sqrt(target.variance(0));
    return held
        + leaps.ignorance() * (within(held, last.value - change, last.value + change) - held);
  }

  /** The most that the leaps of the row last predicted may add to its interval. */
  double mostSpread() {
    return leaps.anyWild() ? high.value - low.value : Double.POSITIVE_INFINITY;
  }

  /** Whether an input leapt on the row last predicted. */
  boolean isLeap() {
    return leap;
  }

  /** Beyond the targets' range, keeps only the part of a prediction that is sure. */
  private double limited(double[] x) {
    blended = Blend.dot(weights, x);
    recall = regression.recall(x, blended);
    unlimited = blended + heeded(recall);
    double edge = edge(unlimited);
    double excess = unlimited - edge;
    if (!isFar(excess)) {
      return unlimited;
    }
    double doubt = regression.doubt(x, unlimited);
    deviation = Math.sqrt(doubt + regression.noise());
    double sure = 1 - DEVIATIONS * DEVIATIONS * doubt / (excess * excess);
    return refuted.value == 0 && sure > 0 ? edge + sure * excess : edge;
  }

  private double followed(double[] x) {
    double prediction = Blend.dot(weights, x);
    return prediction + heeded(regression.recall(x, prediction));
  }

  /** Least squares is too sure of weights that drift, so it is heeded only while it helps. */
  private double heeded(double advice) {
    return harm.value > 0 ? advice * Math.exp(-harm.value) : advice;
  }

  private void scoreRecall(double error) {
    double noise = regression.noise();
    double loss = Math.log((Math.pow(error - recall, 2) + noise) / (error * error + noise));
    if (Double.isFinite(loss)) {
      harm.value = within(harm.value + loss, -MAX_HARM, MAX_HARM);
    }
  }

  private double edge(double prediction) {
    return within(prediction, low.value, high.value);
  }

  /** Unlike Math.clamp, it passes a NaN bound on. */
  private static double within(double value, double least, double most) {
    return Math.max(least, Math.min(value, most));
  }

  private boolean isFar(double excess) {
    return Math.abs(excess) > Leaps.MARGIN * (high.value - low.value);
  }

  /** Judges the row last predicted, and returns whether to learn it. If so, {@link #accept} it. */
  boolean admits(double[] x, double y) {
    double excess = unlimited - edge(unlimited);
    if (isFar(excess) && !regression.isYoung()) {
      if ((unlimited - y) / excess < 0.5) {
        refuted.value = 0;
      } else if (Math.abs(unlimited - y) > DEVIATIONS * deviation) {
        refuted.value = 1;
      }
    }
    if (recall != 0 && !leap) {
      scoreRecall(y - blended);
    }
    earned = 0;
    if (!leap || isBorneOut(x, y)) {
      return true;
    }
    refuted.value = 1;
    rejected.value += leaps.allRepeat() ? Leaps.REPEAT : 1;
    leaps.reject(y - limited(held()) - leaps.recalled());
    include(y);
    return false;
  }

  private double[] held() {
    return leaps.hold(0, true, tamed);
  }

  /** Whether the target followed a leap, as far as the slopes were known. */
  private boolean isBorneOut(double[] x, double y) {
    boolean young = regression.isYoung();
    double noise = Math.sqrt(regression.noise());
    double move = y - followed(held());
    double miss = y - followed(x);
    double longMiss = y - regression.predictByLongMemory(x);
    // In standard errors. Both are NaN if the row is too large to compute with.
    double errors = Math.abs(miss) / (noise * Math.sqrt(regression.inflation(x)));
    double longErrors = Math.abs(longMiss) / Math.sqrt(regression.longMemoryVariance(x));
    boolean overshot =
        Math.abs(move) > DEVIATIONS * noise && Math.abs(miss) < OVERSHOOT * Math.abs(move);
    boolean foreseen =
        Leaps.foresaw(move, miss, noise) || (overshot && miss / move > 0 && errors < LEARNABLE);
    if (leaps.isDoubted() || rejected.value > 0) {
      // θ·x may come near a code for "no reading" by chance, so it must beat the remembered effect.
      foreseen &= Math.abs(miss) < Math.abs(move - leaps.recalled());
      if (!foreseen && rejected.value < Leaps.PATIENCE) {
        return false;
      }
    }
    if (rejected.value > 0) {
      // A spike passes through many values as it fades, and one of them may fit by chance.
      return true;
    }
    foreseen |= Leaps.foresaw(move, longMiss, noise);
    if (foreseen) {
      refuted.value = 0;
    }
    boolean followed = foreseen || leaps.allFirstMoves() || longErrors < TRUSTED_ERRORS;
    if (!young && Math.abs(move) <= DEVIATIONS * noise) {
      earned = Leaps.UNTESTED_TRUST;
    } else if (!young && followed) {
      earned = Leaps.earned(move, noise);
    }
    boolean unknown = young && (leaps.anyFirstMove() || regression.rows() < Regression.SETTLED);
    return followed
        || errors < DEVIATIONS
        || longErrors < DEVIATIONS
        || (unknown && Double.isFinite(miss * miss));
  }

  /** Takes in a row that the regression has just learned. */
  void accept(double[] x, double y) {
    if (regression.rows() == 1) {
      assumeTargets(y, 0);
    }
    include(y);
    for (int i = 0; i < x.length; i++) {
      if (regression.restarted[i]) {
        leaps.restart(i);
      }
    }
    leaps.believe(earned);
    leaps.accept(x);
    rejected.value = 0;
  }

  private void include(double y) {
    last.value = y;
    low.value = Math.min(low.value, y);
    high.value = Math.max(high.value, y);
  }

  private void assumeTargets(double y, double spread) {
    last.value = y;
    low.value = y - spread;
    high.value = y + spread;
  }

  /** Infers the ranges from the scales, for a model that was stored without them. */
  void inferRanges(double[] origin) {
    Scales inputs = regression.scales;
    double[] row = new double[weights.length];
    for (int i = 0; i < row.length; i++) {
      row[i] = inputs.last(i);
      leaps.assume(i, row[i], DEVIATIONS * Math.sqrt(inputs.peak(i)));
    }
    assumeTargets(target.last(0) - Blend.dot(origin, row), DEVIATIONS * Math.sqrt(target.peak(0)));
  }
}
