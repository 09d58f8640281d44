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
  private static final int LAYOUT = 1;

  /** A wild value is taken for real once this many rows in a row have been set aside. */
  private static final int PATIENCE = 2;

  private final State state;
  private final Regression regression;
  private final @Nullable Correction correction;
  private final @Nullable Leaps leaps;
  private final Calibration calibration;
  private final DriftEvidence evidence;
  private final Scales target;
  private final State.Cell setAside;

  /** The weights that the priors are centred on. The regression learns what they leave. */
  private final double[] origin;

  /** Derived from the state after each change. */
  private final double[] weights;

  private final double[] row;
  private final double[] credible;

  private AutoEngine(Workspace space, List<Recipe> recipes) {
    super(space);
    int n = space.n();
    boolean blended = recipes.size() > 1;
    state = new State(space);
    regression = new Regression(space, state, recipes, n, blended);
    correction = blended ? new Correction(space, state) : null;
    leaps = blended ? new Leaps(state, regression) : null;
    credible = new double[n];
    calibration = new Calibration(state.array(Calibration.SIZE), 0);
    evidence = new DriftEvidence(state, n);
    target = new Scales(state, 1);
    setAside = state.cell();
    origin = state.array(n);
    weights = new double[n];

    row = new double[n];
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

  @Override
  public void reset(double[] initial) {
    double[] start = initial.clone();
    state.clear();
    regression.bank.p.clear();
    System.arraycopy(start, 0, origin, 0, start.length);
    publish();
  }

  @Override
  public double predict(MemorySegment x, long at) {
    stage(x, at);
    double prediction = 0;
    for (int i = 0; i < row.length; i++) {
      credible[i] = regression.scales.credible(i, row[i]);
      prediction += weights[i] * credible[i] + origin[i] * (row[i] - credible[i]);
    }
    if (leaps != null && !anchorMoves()) {
      double prior = Blend.dot(origin, row);
      return prior + leaps.revise(credible, prediction - prior);
    }
    int anchor = regression.anchor();
    if (anchorMoves() && nextAnchor() >= 0) {
      // Two columns were constant, and the level was with the wrong one.
      prediction -=
          (weights[anchor] - origin[anchor]) * (row[anchor] - regression.scales.last(anchor));
    }
    return prediction;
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
    if (isWild(y) && setAside.value < PATIENCE) {
      setAside.value++;
      return true;
    }
    setAside.value = 0;
    if (target.wasMisled(0, y - target.last(0))) {
      reset(origin);
    }
    if (leaps != null && regression.rows() > 0 && !anchorMoves()) {
      leaps.score(y - Blend.dot(origin, row));
    }
    boolean finite = anchorMoves() ? changeAnchor(y, error) : learn(y, error);
    publish();
    return finite;
  }

  private boolean learn(double y, double error) {
    double unexplained = y - Blend.dot(origin, row);
    if (regression.rows() == 0) {
      target.restart(0, y);
      return regression.startLevel(row, unexplained) || regression.learn(row, unexplained);
    }
    target.add(0, y, y - target.last(0));

    if (!regression.learn(row, unexplained)) {
      return false;
    }

    double inflation = regression.lastInflation();
    calibration.add(error, inflation);
    if ((long) regression.rows() % Regression.CHECK_INTERVAL == Regression.CHECK_INTERVAL - 1) {
      gatherEvidence();
    }
    return correction == null
        || regression.anchor() < 0
        || correction.learn(error + correction.forecast(), regression.blend.variance(), inflation);
  }

  private boolean isWild(double y) {
    boolean wild = target.isWild(0, y);
    for (int i = 0; i < row.length; i++) {
      wild |= regression.scales.isWild(i, row[i]);
    }
    return wild;
  }

  private boolean anchorMoves() {
    int anchor = regression.anchor();
    return anchor >= 0 && row[anchor] != regression.scales.last(anchor);
  }

  private int nextAnchor() {
    return regression.level == null ? -1 : regression.level.findAnchor(row, regression.scales);
  }

  /** Hands the level to another constant column. With none left, starts again without a level. */
  private boolean changeAnchor(double y, double error) {
    int next = nextAnchor();
    if (next >= 0 && regression.level != null) {
      regression.level.setAnchor(next);
      regression.publish();
      return learn(y, error);
    }
    boolean worthKeeping = regression.rows() > 2 * row.length + 10;
    reset(worthKeeping ? weights : origin);
    target.restart(0, y);
    return regression.learn(row, y - Blend.dot(origin, row));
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
    for (int i = 0; i < weights.length; i++) {
      weights[i] = origin[i] + regression.weights[i];
    }
    int anchor = regression.anchor();
    if (anchor >= 0 && correction != null) {
      weights[anchor] += correction.forecast() / regression.scales.last(anchor);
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
    return weights.clone();
  }

  @Override
  public double[] gains() {
    return regression.gains();
  }

  @Override
  public boolean[] drifting() {
    return evidence.drifting();
  }

  @Override
  public double halfWidth(MemorySegment x, long at) {
    return calibration.halfWidth(regression.inflation(stage(x, at)));
  }

  @Override
  public void save(CheckpointWriter out) throws IOException {
    out.writeInt(LAYOUT);
    state.save(out);
    regression.bank.p.save(out);
  }

  @Override
  public void load(CheckpointReader in) throws IOException {
    if (in.readInt() != LAYOUT) {
      throw new CheckpointException("the checkpoint is from a newer release of gaintrack");
    }
    state.load(in);
    regression.bank.p.load(in);
    if (!regression.isSound() || (correction != null && !correction.isSound())) {
      throw new CheckpointException("the checkpoint is damaged: an index is out of range");
    }
    publish();
  }
}
