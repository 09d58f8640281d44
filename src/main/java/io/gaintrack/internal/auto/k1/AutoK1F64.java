package io.gaintrack.internal.auto.k1;

import io.gaintrack.internal.auto.Leaps;
import io.gaintrack.internal.engine.Diagonal;
import io.gaintrack.internal.runtime.Wide;
import io.gaintrack.internal.runtime.Workspace;
import java.lang.foreign.MemorySegment;

/**
 * auto-k1: K1 on scaled inputs z, with a meta-step that has no unit.
 *
 * <p>Plane P holds r = √p, and plane H holds K1's trace divided by r. In that form every trace has
 * the same spread when its gain is right, so one meta-step suits large and small gains alike.
 */
public class AutoK1F64 extends Diagonal {
  public static final int PLANES = 4;

  private final GainControl control;
  private final InputRangesF64 ranges;
  private final K1PassesF64 passes;

  public AutoK1F64(Workspace space) {
    this(space, 0, 0);
  }

  /** Leaves room for a subclass's state, after its own. */
  public AutoK1F64(Workspace space, int morePlanes, int moreScalars) {
    super(space, PLANES + morePlanes, GainControl.SIZE + moreScalars, 1);
    control = new GainControl(scalars, space.n());
    ranges = new InputRangesF64(space);
    passes = K1PassesF64.create(space);
  }

  @Override
  public @Wide double predict(MemorySegment x, long at) {
    @Wide double prediction = passes.measure(planes, x, at);
    ranges.holdNothing();
    boolean mayHold = passes.outOfRange && holdsLeaps() && Double.isFinite(prediction);
    if (mayHold && ranges.hasLeap(planes, x, at)) {
      return ranges.predictHeld(planes, x, at);
    }
    return prediction;
  }

  protected boolean holdsLeaps() {
    return true;
  }

  @Override
  public boolean learn(MemorySegment x, long at, @Wide double y, @Wide double delta) {
    if (!passes.outOfRange) {
      return adapt(x, at, delta);
    }
    @Wide double deviation = Math.sqrt(control.calibration.variance());
    @Wide double withheld = ranges.withheld;
    @Wide double miss = delta - withheld;
    boolean followed = Leaps.foresaw(delta, miss, deviation);
    if (followed && ranges.withheldSquares > 4 * withheld * withheld) {
      // Larger terms cancelled, which proves none of them.
      return true;
    }
    MemorySegment tamed = ranges.tame(planes, x, at, followed, deviation);
    if (withheld != 0 && !followed) {
      // The row says nothing of the weights, but much of the errors to expect.
      control.calibration.add(delta, 1);
      return Double.isFinite(control.calibration.variance());
    }
    passes.measure(planes, tamed, 0);
    return adapt(tamed, 0, followed ? miss : delta);
  }

  private boolean adapt(MemorySegment x, long at, @Wide double delta) {
    boolean finite = control.plan(delta, passes.spread, passes.pull);
    if (control.perD != 0) {
      passes.adapt(planes, x, at, control);
    }
    return finite;
  }

  @Override
  public @Wide double[] gains() {
    return ranges.gains(planes, control);
  }

  @Override
  public boolean[] drifting() {
    return ranges.drifting(planes, control);
  }

  /** For the row last predicted. */
  @Override
  public @Wide double halfWidth(MemorySegment x, long at) {
    return control.calibration.halfWidth(1) + 2 * Math.abs(ranges.withheld);
  }
}
