package io.gaintrack.internal.auto.narrow;

import io.gaintrack.internal.auto.Blend;
import io.gaintrack.internal.auto.Calibration;
import io.gaintrack.internal.auto.State;
import io.gaintrack.internal.checkpoint.CheckpointException;
import io.gaintrack.internal.checkpoint.CheckpointReader;
import io.gaintrack.internal.checkpoint.CheckpointWriter;
import io.gaintrack.internal.engine.Engine;
import io.gaintrack.internal.runtime.RealF64;
import io.gaintrack.internal.runtime.Workspace;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The O(n²) engines that need no tuning. auto-kalman is one filter that learns its drifts; auto is
 * a blended bank of them with a level, and a forecast of its own error that adds to that level.
 */
public final class AutoEngine extends Engine {
  /** Beyond this many weights, auto is a {@link WideEngine}. */
  public static final int MAX_BANK_WEIGHTS = 512;

  private static final int MAX_WEIGHTS_FOR_MANY = 128;

  /** The version of the stored state. */
  private static final int LAYOUT = 2;

  /** A wild target is taken for real once this many in a row have been set aside. */
  private static final int PATIENCE = 2;

  // The state, and the parts of it that layout 1 had too
  private final State state;
  private final State ofRegression;
  private final State ofCorrection;
  private final State ofEngine;

  private final Regression regression;
  private final @Nullable Correction correction;
  private final Extrapolation extrapolation;
  private final Calibration calibration;
  private final DriftEvidence evidence;
  private final Scales target;
  private final State.Cell setAside;

  /** The weights that the priors are centred on. The regression learns what they leave. */
  private final double[] origin;

  /** The weights less the origin, derived from the state after each change. */
  private final double[] learned;

  private final double[] row;

  /** Stands in for the regression of a model stored in layout 1, until that learns a row. */
  private @Nullable Version1 stored;

  private AutoEngine(Workspace space, List<Recipe> recipes) {
    super(space);
    int n = space.n();
    boolean blended = recipes.size() > 1;
    ofRegression = new State(space);
    regression = new Regression(space, ofRegression, recipes, n, blended);
    ofCorrection = new State(space);
    correction = blended ? new Correction(space, ofCorrection) : null;
    ofEngine = new State(space);
    calibration = new Calibration(ofEngine.array(Calibration.SIZE), 0);
    evidence = new DriftEvidence(ofEngine, n);
    target = new Scales(ofEngine, 1);
    setAside = ofEngine.cell();
    origin = ofEngine.array(n);
    learned = new double[n];
    row = new double[n];
    state = ofRegression.followedBy(ofCorrection, ofEngine);
    extrapolation = new Extrapolation(state, regression, learned, target);
  }

  /** auto-kalman. */
  public static Engine single(Workspace space) {
    return new AutoEngine(space, Recipe.SINGLE);
  }

  /** auto, for up to {@link #MAX_BANK_WEIGHTS} weights. */
  public static Engine blended(Workspace space) {
    return new AutoEngine(space, recipes(space.n()));
  }

  /** About how many numbers {@link #blended} holds. */
  public static double blendedSize(double n) {
    return recipes(n).size() * (n + 2) * (n + 9) / 2;
  }

  private static List<Recipe> recipes(double n) {
    return n <= MAX_WEIGHTS_FOR_MANY ? Recipe.MANY : Recipe.FEW;
  }

  private Regression current() {
    return stored == null ? regression : stored.regression;
  }

  @Override
  public void reset(double[] initial) {
    double[] start = initial.clone();
    stored = null;
    state.clear();
    regression.bank.p.clear();
    System.arraycopy(start, 0, origin, 0, start.length);
    publish();
  }

  @Override
  public double predict(MemorySegment x, long at) {
    stage(x, at);
    return Blend.dot(origin, row)
        + (stored == null ? extrapolation.predict(row) : stored.predict(row, learned));
  }

  @Override
  public int horizon() {
    return regression.bank.p.horizon();
  }

  @Override
  public void foresee(int ahead, MemorySegment x, long at) {
    regression.bank.p.foresee(ahead, x, at);
  }

  @Override
  public boolean learn(MemorySegment x, long at, double y, double error) {
    stage(x, at);
    if (stored != null) {
      migrate(stored);
    }
    if (!extrapolation.admits(row, y - Blend.dot(origin, row))) {
      return true;
    }
    boolean explained = extrapolation.isLeap() && !regression.isYoung();
    if (target.isWild(0, y) && !explained && setAside.value < PATIENCE) {
      setAside.value++;
      return true;
    }
    setAside.value = 0;
    if (target.wasMisled(0, y - target.last(0))) {
      reset(origin);
    }
    boolean finite = regression.anchorMoves(row) ? changeAnchor(y, error) : learn(y, error);
    extrapolation.accept(row, y - Blend.dot(origin, row));
    publish();
    return finite;
  }

  private boolean learn(double y, double error) {
    double unexplained = y - Blend.dot(origin, row);
    if (regression.rows() == 0) {
      target.restart(0, y);
      return regression.startLevel(row, unexplained) || regression.learn(row, unexplained, false);
    }
    target.add(0, y, y - target.last(0));
    if (!regression.learn(row, unexplained, extrapolation.isLeap())) {
      return false;
    }
    calibration.add(error, regression.lastInflation());
    if ((long) regression.rows() % Regression.CHECK_INTERVAL == Regression.CHECK_INTERVAL - 1) {
      gatherEvidence();
    }
    return correction == null
        || regression.anchor() < 0
        || correction.learn(error + correction.forecast(), regression.blend.variance());
  }

  /** Hands the level to another constant column. With none left, starts again without a level. */
  private boolean changeAnchor(double y, double error) {
    int next = regression.nextAnchor(row);
    if (next >= 0 && regression.level != null) {
      regression.level.setAnchor(next);
      regression.publish();
      return learn(y, error);
    }
    boolean worthKeeping = regression.rows() > 2 * row.length + 10;
    reset(worthKeeping ? weights() : origin);
    target.restart(0, y);
    return regression.learn(row, y - Blend.dot(origin, row), false);
  }

  private void migrate(Version1 old) {
    old.bequeath(regression, ofRegression);
    stored = null;
    publish();
    if (regression.rows() > 0) {
      extrapolation.inferRanges(origin);
    }
    extrapolation.predict(row);
  }

  private void gatherEvidence() {
    KalmanBank bank = regression.bank;
    int lane = Recipe.WITNESS;
    for (int i = 0; i < row.length; i++) {
      // The level stands for the anchor, in the sense of the intercept: at zero inputs.
      boolean isAnchor = i == regression.anchor();
      double weight =
          isAnchor ? regression.intercept(lane) : RealF64.get(bank.theta, bank.at(i, lane));
      double variance = isAnchor ? regression.interceptVariance(lane) : bank.p.get(i, i, lane);
      evidence.add(i, weight, variance * bank.noise(lane));
    }
  }

  private void publish() {
    Regression source = current();
    System.arraycopy(source.weights, 0, learned, 0, learned.length);
    int anchor = source.anchor();
    if (anchor >= 0 && correction != null) {
      learned[anchor] += correction.forecast() / source.scales.last(anchor);
    }
  }

  private double[] stage(MemorySegment x, long at) {
    MemorySegment.copy(x, RealF64.LAYOUT, at, row, 0, row.length);
    return row;
  }

  @Override
  public void flushTiny() {
    state.flushTiny();
    publish();
  }

  @Override
  public double[] weights() {
    double[] weights = origin.clone();
    for (int i = 0; i < weights.length; i++) {
      weights[i] += learned[i];
    }
    return weights;
  }

  @Override
  public double[] gains() {
    return current().gains();
  }

  @Override
  public boolean[] drifting() {
    return evidence.drifting();
  }

  /** Whatever part of θ·x the prediction withholds may yet come true, so it adds to the width. */
  @Override
  public double halfWidth(MemorySegment x, long at) {
    double halfWidth = calibration.halfWidth(current().inflation(stage(x, at)));
    if (stored != null) {
      return halfWidth;
    }
    double withheld = Math.abs(Blend.dot(learned, row) - extrapolation.predict(row));
    return Math.min(halfWidth + withheld, calibration.halfWidth(1) + extrapolation.mostSpread());
  }

  @Override
  public void save(CheckpointWriter out) throws IOException {
    out.writeInt(stored == null ? LAYOUT : Version1.LAYOUT);
    (stored == null ? state : stored.state).save(out);
    current().bank.p.save(out);
  }

  @Override
  public void load(CheckpointReader in) throws IOException {
    int layout = in.readInt();
    if (layout == Version1.LAYOUT) {
      stored = new Version1(space, regression, ofRegression, ofCorrection, ofEngine);
    } else if (layout != LAYOUT) {
      throw new CheckpointException("the checkpoint is from a newer release of gaintrack");
    }
    (stored == null ? state : stored.state).load(in);
    current().bank.p.load(in);
    if (!current().isSound() || (correction != null && !correction.isSound())) {
      throw new CheckpointException("the checkpoint is damaged: an index is out of range");
    }
    publish();
  }
}
