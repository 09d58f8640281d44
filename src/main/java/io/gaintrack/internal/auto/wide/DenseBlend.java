package io.gaintrack.internal.auto.wide;

import io.gaintrack.internal.auto.Blend;
import io.gaintrack.internal.auto.State;
import io.gaintrack.internal.auto.narrow.Correction;
import io.gaintrack.internal.checkpoint.CheckpointException;
import io.gaintrack.internal.checkpoint.CheckpointReader;
import io.gaintrack.internal.checkpoint.CheckpointWriter;
import io.gaintrack.internal.matrix.Vectors;
import io.gaintrack.internal.runtime.Workspace;
import java.io.IOException;
import java.util.Arrays;

/**
 * Blends the base's prediction with those of the {@link DenseMembers}, and adds a forecast of the
 * blend's own error.
 */
final class DenseBlend {
  private static final int BASE = 0;
  private static final int DENSE = 1;

  /** Over these first rows the members are only scored, since the base may know much already. */
  private static final double TRIAL_ROWS = 32;

  /** How far a member may stray, as a share of the targets' range. */
  private static final double STRAY = 0.5;

  private final DenseMembers members;
  private final State state;
  private final Blend blend;
  private final Correction correction;
  private final State.Cell rows;
  private final State.Cell lowest;
  private final State.Cell highest;

  /** The weights that the filter started from. The dense members learn what they leave. */
  private double[] origin = {};

  // Of the row last predicted
  private final double[] predictions = new double[DENSE + DenseMembers.COUNT];
  private final double[] sorted = new double[predictions.length];
  private double offset;
  private double blended;

  DenseBlend(Workspace space) {
    state = new State(space);
    blend = new Blend(state, predictions.length);
    members = new DenseMembers(space, blend.shares, DENSE);
    correction = new Correction(space, state);
    rows = state.cell();
    lowest = state.cell();
    highest = state.cell();
  }

  /** Starts afresh from these weights, or from zeros if there are none. */
  void reset(double[] initial) {
    origin = initial;
    members.reset();
    state.clear();
    trustBase();
  }

  private void trustBase() {
    Arrays.fill(blend.shares, 0);
    blend.shares[BASE] = 1;
  }

  /** If the row is {@code leaping}, the prediction follows it however far. */
  double predict(double[] x, double base, boolean leaping) {
    offset = Vectors.dot(origin, x);
    members.predict(x, predictions);
    for (int k = DENSE; k < predictions.length; k++) {
      predictions[k] += offset;
    }
    predictions[BASE] = base;
    blended =
        rows.value <= TRIAL_ROWS
            ? base
            : leaping ? Blend.dot(blend.shares, predictions) : guarded();
    return blended + forecast();
  }

  /**
   * The blend, with any member that strays both from the targets' range and from the members'
   * median held at the limit. A weight that rests on one odd value can be absurd, and then no share
   * of it is small enough.
   */
  private double guarded() {
    System.arraycopy(predictions, 0, sorted, 0, sorted.length);
    Arrays.sort(sorted);
    double median = sorted[sorted.length / 2];
    double reach = STRAY * (highest.value - lowest.value);
    double sum = 0;
    for (int k = 0; k < predictions.length; k++) {
      double own = predictions[k];
      double within = Math.max(lowest.value - reach, Math.min(own, highest.value + reach));
      sum += blend.shares[k] * (Math.abs(own - median) > reach ? within : own);
    }
    return sum;
  }

  private double forecast() {
    return members.anchor() >= 0 ? correction.forecast() : 0;
  }

  /**
   * Learns from the row last predicted. Returns false if a number overflowed.
   *
   * @param credible the target, or a nearer value if it is an outlier
   */
  boolean learn(double[] x, double y, double credible) {
    boolean finite = true;
    lowest.value = rows.value == 0 ? credible : Math.min(lowest.value, credible);
    highest.value = rows.value == 0 ? credible : Math.max(highest.value, credible);
    if (rows.value++ > 0) {
      blend.score(predictions, y);
      blend.reshare();
      if (rows.value <= TRIAL_ROWS) {
        trustBase();
      }
      finite = correction.learn(y - blended, blend.variance());
    }
    return members.learn(x, credible - offset) && finite;
  }

  /** The blend's weights, given the base's. */
  double[] weights(double[] base) {
    double share = blend.shares[BASE];
    double[] weights = Arrays.stream(base).map(weight -> share * weight).toArray();
    for (int j = 0; j < origin.length; j++) {
      weights[j] += (1 - share) * origin[j];
    }
    members.addWeights(weights);
    if (members.anchor() >= 0) {
      weights[members.anchor()] += forecast() / members.constant();
    }
    return weights;
  }

  void flushTiny() {
    state.flushTiny();
    members.flushTiny();
  }

  void save(CheckpointWriter out) throws IOException {
    state.save(out);
    members.save(out);
  }

  /** Reads what {@link #save} wrote, after a {@link #reset}. */
  void load(CheckpointReader in) throws IOException {
    state.load(in);
    members.load(in);
    if (!correction.isSound()) {
      throw new CheckpointException("the checkpoint is damaged: an index is out of range");
    }
  }
}
