package io.gaintrack.internal.auto.narrow;

import io.gaintrack.internal.auto.Blend;
import io.gaintrack.internal.auto.State;
import io.gaintrack.internal.runtime.RealF64;
import io.gaintrack.internal.runtime.Workspace;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A {@link KalmanBank} on raw columns, with its filters blended into one set of weights. */
final class Regression {
  /** Forgetting needs many rows to wind a variance up, so it is checked once in this many. */
  static final int CHECK_INTERVAL = 8;

  /** What the first move of an input adds to the variance of the error, in usual variances. */
  private static final double UNKNOWN_SLOPE = 100;

  /** Until this many rows, the noise is too rough to judge anything by. */
  static final double SETTLED = 10;

  /** Until this many changes, a column's variance is rough enough to need its prior corrected. */
  private static final double SETTLING = 30;

  /** The widest prior that a surprise can give, and about what float64 can downdate. */
  private static final double MAX_SURPRISE = 1e8;

  /** A slope or an error is no chance when it is this many standard errors from zero. */
  private static final double SIGNIFICANT = 5;

  /** Least squares is recalled when its squared gap to the blend is this many of its variances. */
  private static final double RECALL = 25;

  final KalmanBank bank;
  final Blend blend;
  final Novelty novelty;
  final Scales scales;
  final @Nullable Level level;

  /** The blend, in the columns' own units. */
  final double[] weights;

  /** The columns whose slopes and scales began again on the row last learned. */
  final boolean[] restarted;

  private final int longest;
  private final State.Cell rows;
  private final double[] z;
  private final double[] zeros;
  private final double[] predictions;
  private final double[] mixed;
  private double lastInflation;

  /**
   * Allocates the state.
   *
   * @param levelled whether to look for a constant column, and give the bank a {@link Level}
   */
  Regression(Workspace space, State state, List<Recipe> recipes, int n, boolean levelled) {
    bank = new KalmanBank(space, state, recipes, n, levelled);
    blend = new Blend(state, recipes.size());
    novelty = new Novelty(state, recipes.size());
    scales = new Scales(state, n);
    level = levelled ? new Level(state, bank, n) : null;
    weights = state.array(n);
    rows = state.cell();
    restarted = new boolean[n];
    longest = recipes.size() > 1 ? Recipe.LEAST_SQUARES : Recipe.WITNESS;
    z = new double[bank.scale.length];
    zeros = new double[n];
    mixed = new double[z.length];
    predictions = new double[recipes.size()];
  }

  double rows() {
    return rows.value;
  }

  /** The column that carries the level, or −1. */
  int anchor() {
    return level == null ? -1 : level.anchor();
  }

  boolean anchorMoves(double[] x) {
    return anchor() >= 0 && x[anchor()] != scales.last(anchor());
  }

  /** A column that is still constant on this row, or −1. */
  int nextAnchor(double[] x) {
    return level == null ? -1 : level.findAnchor(x, scales);
  }

  /** Learns a first row as the level, if it has a column that could carry one. */
  boolean startLevel(double[] x, double y) {
    if (level == null) {
      return false;
    }
    for (int i = 0; i < x.length; i++) {
      scales.restart(i, x[i]);
    }
    level.setAnchor(nextAnchor(x));
    Arrays.fill(restarted, false);
    if (anchor() < 0) {
      return false;
    }
    level.start(x, y);
    rows.value = 1;
    publish();
    return true;
  }

  /**
   * Learns one row, in which any anchor is unchanged. Returns false if a number overflowed.
   *
   * @param leap whether an input leapt
   */
  boolean learn(double[] x, double y, boolean leap) {
    Level active = anchor() >= 0 ? level : null;
    rows.value++;
    dropMisledSlopes(x, active);
    centre(x);
    if (predictions.length > 1 && rows.value > 1) {
      bank.lanes.dot(bank.theta, z, predictions);
      blend.score(predictions, y);
      if (leap) {
        // The stream may have changed, and with it the best filter.
        blend.forgive();
      }
    }
    rescale(x, y);
    if ((long) rows.value % CHECK_INTERVAL == 0) {
      bank.restrain();
    }
    boolean finite = bank.observe(z, y, rows.value);
    lastInflation = novelty.inflation(bank.d, blend.shares);
    novelty.add(bank.d, rows.value);
    if (active != null) {
      active.follow(z, rows.value);
      active.decay();
    }
    bank.drift();
    publish();
    return finite;
  }

  /** The recent variance of the errors. A filter's own R is too low until it knows its weights. */
  double noise() {
    return Math.max(blend.variance(), bank.noise(Recipe.WITNESS));
  }

  /** Whether there have been too few rows to identify the weights and measure the noise. */
  boolean isYoung() {
    return rows.value < 1.5 * weights.length + SETTLED;
  }

  /**
   * What to add to the blend's prediction. The blend favours short memories, which forget rare
   * rows, so least squares takes over where it disagrees and is the surer of the two.
   */
  double recall(double[] x, double prediction) {
    if (longest == Recipe.WITNESS || isYoung()) {
      return 0;
    }
    double gap = predictByLongMemory(x) - prediction;
    if (!(gap * gap > RECALL * bank.noise(longest))) {
      return 0;
    }
    double variance = longMemoryVariance(x);
    double odds = variance / (blend.variance() * novelty.inflation(bank.d, blend.shares));
    double share = (1 - RECALL * variance / (gap * gap)) / (1 + odds * odds);
    return share > 0 ? share * gap : 0;
  }

  /** By least squares, or by the only filter. */
  double predictByLongMemory(double[] x) {
    centre(x);
    return bank.predict(z, longest);
  }

  double longMemoryVariance(double[] x) {
    return (isYoung() ? noise() : bank.noise(longest)) * project(x)[longest];
  }

  /** The variance that a prediction at x has beyond the usual, by the surer of two accounts. */
  double doubt(double[] x, double prediction) {
    double gap = prediction - predictByLongMemory(x);
    return Math.min(noise() * (inflation(x) - 1), longMemoryVariance(x) + gap * gap);
  }

  /** Each filter's prediction at x. */
  void predictEach(double[] x, double[] out) {
    centre(x);
    bank.lanes.dot(bank.theta, z, out);
  }

  /** Each filter's 1 + zᵀPz at x. The array is the bank's own, and is soon overwritten. */
  double[] project(double[] x) {
    centre(x);
    bank.project(z);
    return bank.d;
  }

  /** The variance of the blend's error at x, over that on a usual row. */
  double inflation(double[] x) {
    double inflation = novelty.inflation(project(x), blend.shares);
    for (int i = 0; i < x.length; i++) {
      if (scales.variance(i) == 0 && z[i] != 0) {
        inflation += UNKNOWN_SLOPE;
      }
    }
    return inflation;
  }

  /** The {@link #inflation} of the row just learned. */
  double lastInflation() {
    return lastInflation;
  }

  /** One filter's lasting level where all inputs but the anchor are zero. */
  double intercept(int lane) {
    aimAtZero();
    return bank.predict(z, lane);
  }

  /** The variance of {@link #intercept}, over that of the noise. */
  double interceptVariance(int lane) {
    aimAtZero();
    bank.project(z);
    return bank.d[lane] - 1;
  }

  private void aimAtZero() {
    centre(zeros);
    z[z.length - 1] = 0;
  }

  /** The diagonal of P, blended. The anchor's is the level's. */
  double[] gains() {
    double[] gains = new double[weights.length];
    for (int i = 0; i < gains.length; i++) {
      int state = i == anchor() ? gains.length : i;
      double unit = i == anchor() ? scales.last(i) : 1;
      for (int k = 0; k < predictions.length; k++) {
        gains[i] += blend.shares[k] * bank.p.get(state, state, k) / unit / unit;
      }
    }
    return gains;
  }

  /** Whether a loaded state can be used without indexing outside it. */
  boolean isSound() {
    return anchor() >= -1 && anchor() < weights.length;
  }

  /** Starts a column afresh if its scale proves far too small, or rests on one wild value. */
  private void dropMisledSlopes(double[] x, @Nullable Level active) {
    for (int i = 0; i < x.length; i++) {
      double move = active == null ? x[i] : x[i] - scales.last(i);
      restarted[i] = scales.isWild(i, x[i]) || (scales.wasMisled(i, move) && !isSignificant(i));
      if (restarted[i]) {
        double origin = active == null ? 0 : scales.last(i);
        if (active != null) {
          active.pin(i, origin);
        }
        bank.expel(i);
        scales.restart(i, origin);
      }
    }
  }

  private boolean isSignificant(int i) {
    double slope = RealF64.get(bank.theta, bank.at(i, Recipe.WITNESS));
    double variance = bank.p.get(i, i, Recipe.WITNESS) * noise();
    return rows.value > SETTLED && slope * slope > SIGNIFICANT * SIGNIFICANT * variance;
  }

  private void centre(double[] x) {
    for (int i = 0; i < x.length; i++) {
      z[i] = level == null ? x[i] : x[i] - level.centre[i];
    }
    for (int i = x.length; i < z.length; i++) {
      z[i] = anchor() < 0 ? 0 : 1;
    }
  }

  /** Keeps the priors and drifts in step with the scales. */
  private void rescale(double[] x, double y) {
    for (int i = 0; i < x.length; i++) {
      double before = scales.peak(i);
      scales.add(i, x[i], z[i]);
      double peak = scales.peak(i);
      if (peak > before && before == 0) {
        bank.admit(i, peak, surprise(y));
      } else if (peak > before && scales.changes(i) < SETTLING) {
        bank.tighten(i, peak - before);
      }
      bank.scale[i] = peak > 0 ? 1 / scales.variance(i) : 0;
    }
  }

  /** The squared error on the row in hand, over the variance of the noise; 0 unless large. */
  private double surprise(double y) {
    double error = y - bank.predict(z, Recipe.WITNESS);
    double noise = noise();
    boolean surprising = rows.value > SETTLED && error * error > SIGNIFICANT * SIGNIFICANT * noise;
    return surprising ? Math.min(error * error / noise, MAX_SURPRISE) : 0;
  }

  /** Brings the {@link #weights} up to date. */
  void publish() {
    blend.reshare();
    bank.mix(blend.shares, mixed);
    System.arraycopy(mixed, 0, weights, 0, weights.length);
    if (level != null && anchor() >= 0) {
      double atZero =
          mixed[level.level] + mixed[level.disturbance] - Blend.dot(mixed, level.centre);
      weights[anchor()] = atZero / level.centre[anchor()];
    }
  }
}
