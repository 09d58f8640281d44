package io.gaintrack.internal.auto.wide;

import static io.gaintrack.internal.engine.Planes.THETA;

import io.gaintrack.internal.auto.Blend;
import io.gaintrack.internal.auto.Calibration;
import io.gaintrack.internal.auto.MeanSquare;
import io.gaintrack.internal.auto.State;
import io.gaintrack.internal.auto.k1.AutoK1F64;
import io.gaintrack.internal.auto.k1.GainControl;
import io.gaintrack.internal.runtime.RealF64;
import io.gaintrack.internal.runtime.Workspace;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.function.BooleanSupplier;

/**
 * The members of wide auto that cost in proportion to a row's non-zeros: a blend of auto-k1, two
 * NLMS filters, the last target and the mean target. NLMS wins while there are too few rows to
 * learn a gain for each weight.
 *
 * <p>An O(n) filter spreads an offset in the target over all its weights, and is slow to take it
 * back. So while the last column is constant, most members keep a level apart, as its weight.
 */
final class DiagonalBlend extends AutoK1F64 {
  // The planes after auto-k1's: two sets of weights, the inputs' scales, and a 1 at the last column
  private static final int BOLD_THETA = PLANES;
  private static final int CALM_THETA = PLANES + 1;
  private static final int COUNTS = PLANES + 2;
  private static final int SQUARES = PLANES + 3;
  private static final int MARKER = PLANES + 4;

  /** How many numbers it holds for each weight, with its working vectors. */
  static final int NUMBERS_PER_WEIGHT = MARKER + 3;

  // The members. The first three have weights, in the planes below.
  private static final int K1 = 0;
  private static final int CALM = 1;
  private static final int BOLD = 2;
  private static final int LAST = 3;
  private static final int MEMBERS = 5;
  private static final int[] WEIGHTS = {THETA, CALM_THETA, BOLD_THETA};

  private static final double CALM_STEP = 0.5;
  private static final double BOLD_STEP = 1;

  /** The share of the usual u·x in NLMS's divisor, which keeps a faint row from a large step. */
  private static final double DAMPING = 0.1;

  /** An error this many times over its bound is ignored. Three in a row raise the bound instead. */
  private static final double ABSURD = 100;

  /** Kept in {@link #scalars} between calls, since those are what is saved and rolled back. */
  private final State state;

  private final Blend blend;
  private final Calibration calibration;
  private final MeanSquare[] noise;
  private final double[] levels;
  private final State.Cell rows;
  private final State.Cell usualNorm;

  /** The last column's value while it is constant, and 0 from then on. */
  private final State.Cell constant;

  private final BooleanSupplier hasLearned;
  private final NlmsPasses passes;
  private final MemorySegment direction;

  // Of the row last predicted
  private final double[] predictions = new double[MEMBERS];
  private double lastInput;

  /**
   * Allocates the state.
   *
   * @param hasLearned false for a version 1 model until it learns a row, as that held no leaps
   */
  DiagonalBlend(Workspace space, BooleanSupplier hasLearned) {
    this.hasLearned = hasLearned;
    var parts = new State(space);
    var errors = new MeanSquare[MEMBERS];
    Arrays.setAll(errors, member -> new MeanSquare(parts, 0.02, Calibration.OUTLIER));
    noise = errors;
    blend = new Blend(parts, MEMBERS);
    calibration = new Calibration(parts.array(Calibration.SIZE), 0);
    levels = parts.array(MEMBERS);
    rows = parts.cell();
    usualNorm = parts.cell();
    constant = parts.cell();
    state = parts;
    super(space, MARKER + 1 - PLANES, parts.heapSize());
    passes = NlmsPasses.create(space);
    direction = space.vector();
  }

  @Override
  public void reset(double[] weights) {
    super.reset(weights);
    space.copy(weights, planes.get(BOLD_THETA));
    space.copy(weights, planes.get(CALM_THETA));
    RealF64.set(planes.get(MARKER), space.n() - 1, 1);
    state.clear();
    blend.shares[K1] = 1;
    state.copyTo(scalars, GainControl.SIZE);
  }

  @Override
  protected boolean holdsLeaps() {
    return hasLearned.getAsBoolean();
  }

  @Override
  public double predict(MemorySegment x, long at) {
    state.copyFrom(scalars, GainControl.SIZE);
    lastInput = passes.dot(planes.get(MARKER), x, at, planes.length());
    for (int member = 0; member < MEMBERS; member++) {
      predictions[member] = lastInput == constant.value ? levels[member] : 0;
    }
    predictions[K1] += super.predict(x, at);
    predictions[CALM] += passes.dot(planes.get(CALM_THETA), x, at, planes.length());
    predictions[BOLD] += passes.dot(planes.get(BOLD_THETA), x, at, planes.length());
    return Blend.dot(blend.shares, predictions);
  }

  @Override
  public boolean learn(MemorySegment x, long at, double y, double error) {
    if (++rows.value == 1) {
      constant.value = lastInput;
    } else {
      blend.score(predictions, y);
      blend.reshare();
    }
    if (lastInput != constant.value) {
      constant.value = 0;
      Arrays.fill(levels, 0);
    }
    calibration.add(error, 1);
    double norm =
        passes.aim(planes.get(COUNTS), planes.get(SQUARES), direction, x, at, planes.length());
    usualNorm.value += (norm - usualNorm.value) * Math.max(1 / rows.value, 0.01);
    double divisor = (1 - DAMPING) * norm + DAMPING * usualNorm.value + 1;
    boolean finite = Double.isFinite(divisor + calibration.variance());
    for (int member = 0; member < MEMBERS; member++) {
      double rest = moveLevel(member, y - predictions[member]);
      if (member == K1) {
        finite &= super.learn(x, at, y, rest);
      } else if (member < WEIGHTS.length) {
        double step = (member == BOLD ? BOLD_STEP : CALM_STEP) * rest / divisor;
        passes.addScaled(planes.get(WEIGHTS[member]), step, direction, planes.length());
      }
    }
    state.copyTo(scalars, GainControl.SIZE);
    return finite;
  }

  /** Gives a member's level its share of the error, and returns what is left for its weights. */
  private double moveLevel(int member, double error) {
    double bound = Calibration.OUTLIER * Math.sqrt(noise[member].add(error * error));
    if (Math.abs(error) > ABSURD * bound) {
      return 0;
    }
    double bounded = member == LAST ? error : MeanSquare.bounded(error, bound);
    double share = constant.value == 0 || member == BOLD ? 0 : member == LAST ? 1 : 1 / rows.value;
    levels[member] += share * bounded;
    return (1 - share) * bounded;
  }

  @Override
  public double[] weights() {
    state.copyFrom(scalars, GainControl.SIZE);
    double[] weights = new double[space.n()];
    for (int member = 0; member < WEIGHTS.length; member++) {
      for (int i = 0; i < weights.length; i++) {
        weights[i] += blend.shares[member] * RealF64.get(planes.get(WEIGHTS[member]), i);
      }
    }
    if (constant.value != 0) {
      weights[weights.length - 1] += Blend.dot(blend.shares, levels) / constant.value;
    }
    return weights;
  }

  @Override
  public double halfWidth(MemorySegment x, long at) {
    state.copyFrom(scalars, GainControl.SIZE);
    return calibration.halfWidth(1);
  }

  @Override
  public void flushTiny() {
    super.flushTiny();
    space.flushTiny(planes.get(BOLD_THETA));
    space.flushTiny(planes.get(CALM_THETA));
    state.flushTiny();
    state.copyTo(scalars, GainControl.SIZE);
  }
}
