package io.gaintrack.internal.auto.narrow;

import io.gaintrack.internal.auto.Blend;
import io.gaintrack.internal.auto.State;
import io.gaintrack.internal.runtime.Workspace;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A {@link KalmanBank} on raw columns, with its filters blended into one set of weights. */
public final class Regression {
  /** Forgetting needs many rows to wind a variance up, so it is checked once in this many. */
  static final int CHECK_INTERVAL = 8;

  /** What the first move of an input adds to the variance of the error, in usual variances. */
  private static final double UNKNOWN_SLOPE = 100;

  /** Until this many rows, the noise is too rough to call an error surprising. */
  private static final double SETTLED = 10;

  private static final double MIN_SURPRISE = 25;

  /** The widest prior that a surprise can give, and about what float64 can downdate. */
  private static final double MAX_SURPRISE = 1e8;

  public final KalmanBank bank;
  public final Blend blend;
  final Novelty novelty;
  final Scales scales;
  public final @Nullable Level level;

  /** The blend, in the columns' own units. */
  public final double[] weights;

  private final State.Cell rows;
  private final double[] z;
  private final double[] predictions;
  private final double[] mixed;
  private double lastInflation;

  /**
   * Allocates the state.
   *
   * @param levelled whether to look for a constant column, and give the bank a {@link Level}
   */
  public Regression(Workspace space, State state, List<Recipe> recipes, int n, boolean levelled) {
    bank = new KalmanBank(space, state, recipes, n, levelled);
    blend = new Blend(state, recipes.size());
    novelty = new Novelty(state, recipes.size());
    scales = new Scales(state, n);
    level = levelled ? new Level(state, bank, n) : null;
    weights = state.array(n);
    rows = state.cell();
    z = new double[bank.scale.length];
    mixed = new double[z.length];
    predictions = new double[recipes.size()];
  }

  public double rows() {
    return rows.value;
  }

  /** The column that carries the level, or −1. */
  int anchor() {
    return level == null ? -1 : level.anchor();
  }

  /** Learns a first row as the level, if it has a column that could carry one. */
  public boolean startLevel(double[] x, double y) {
    if (level == null) {
      return false;
    }
    for (int i = 0; i < x.length; i++) {
      scales.restart(i, x[i]);
    }
    level.setAnchor(level.findAnchor(x, scales));
    if (anchor() < 0) {
      return false;
    }
    level.start(x, y);
    rows.value = 1;
    publish();
    return true;
  }

  /** Learns one row, in which any anchor is unchanged. Returns false if a number overflowed. */
  public boolean learn(double[] x, double y) {
    Level active = anchor() >= 0 ? level : null;
    rows.value++;
    dropMisledSlopes(x, active);
    centre(x);
    if (predictions.length > 1 && rows.value > 1) {
      bank.lanes.dot(bank.theta, z, predictions);
      blend.score(predictions, y);
      if (rows.value <= 1.5 * x.length) {
        // The filters that will fit best err most until the rows have identified their weights.
        blend.forgive();
      }
    }
    boolean ordinary = rescale(x, y);
    if ((long) rows.value % CHECK_INTERVAL == 0) {
      bank.restrain();
    }
    boolean finite = bank.observe(z, y, rows.value);
    lastInflation = novelty.inflation(bank.d, blend.shares);
    novelty.add(bank.d, rows.value);
    if (active != null) {
      if (ordinary) {
        active.follow(z, rows.value);
      }
      active.decay();
    }
    bank.drift();
    publish();
    return finite;
  }

  /** The recent variance of the errors. A filter's own R is too low until it knows its weights. */
  private double noise() {
    return Math.max(blend.variance(), bank.noise(Recipe.WITNESS));
  }

  /** Each filter's prediction at x. */
  public void predictEach(double[] x, double[] out) {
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
    centre(new double[weights.length]);
    z[z.length - 1] = 0;
  }

  /** The diagonal of P, blended. The anchor's is the level's. */
  public double[] gains() {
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

  private void dropMisledSlopes(double[] x, @Nullable Level active) {
    for (int i = 0; i < x.length; i++) {
      if (scales.wasMisled(i, active == null ? x[i] : x[i] - scales.last(i))) {
        double origin = active == null ? 0 : scales.last(i);
        if (active != null) {
          active.pin(i, origin);
        }
        bank.expel(i);
        scales.restart(i, origin);
      }
    }
  }

  private void centre(double[] x) {
    for (int i = 0; i < x.length; i++) {
      z[i] = level == null ? x[i] : x[i] - level.centre[i];
    }
    for (int i = x.length; i < z.length; i++) {
      z[i] = anchor() < 0 ? 0 : 1;
    }
  }

  /** Keeps the priors and drifts in step with the scales. Returns false for an outlying row. */
  private boolean rescale(double[] x, double y) {
    boolean ordinary = true;
    for (int i = 0; i < x.length; i++) {
      ordinary &= !scales.isOutlier(i, z[i]);
      double before = scales.peak(i);
      scales.add(i, x[i], z[i]);
      double peak = scales.peak(i);
      if (peak > before && before == 0) {
        bank.admit(i, peak, surprise(y));
      } else if (peak > before && scales.isSettling(i)) {
        bank.tighten(i, peak - before);
      }
      bank.scale[i] = peak > 0 ? 1 / scales.variance(i) : 0;
    }
    return ordinary;
  }

  /** The squared error on the row in hand, over the variance of the noise; 0 unless large. */
  private double surprise(double y) {
    double error = y - bank.predict(z, Recipe.WITNESS);
    double noise = noise();
    boolean surprising = rows.value > SETTLED && error * error > MIN_SURPRISE * noise;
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
