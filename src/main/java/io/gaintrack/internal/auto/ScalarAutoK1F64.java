package io.gaintrack.internal.auto;

import static io.gaintrack.internal.Planes.H;
import static io.gaintrack.internal.Planes.P;
import static io.gaintrack.internal.RealF64.get;
import static io.gaintrack.internal.RealF64.set;
import static io.gaintrack.internal.auto.InputRangesF64.W;

import io.gaintrack.internal.RealF64;
import io.gaintrack.internal.Wide;
import io.gaintrack.internal.Workspace;
import io.gaintrack.internal.scalar.ScalarDiagonalF64;
import java.lang.foreign.MemorySegment;

/**
 * auto-k1: K1 on scaled inputs z, with a meta-step that has no unit.
 *
 * <p>Plane P holds r = √p, and plane H holds K1's trace divided by r. In that form every trace has
 * the same spread when its gain is right, so one meta-step suits large and small gains alike.
 */
public final class ScalarAutoK1F64 extends ScalarDiagonalF64 {
  /** The bound on one step in log r. */
  static final double MAX_STEP = 0.125f;

  /** A trace fades by this times each step that it causes, or it would push for too long. */
  static final double SPENDING = 0.6f;

  private final GainControl control;
  private final InputRangesF64 ranges;

  public ScalarAutoK1F64(Workspace space) {
    super(space, 4, GainControl.SIZE, 1);
    control = new GainControl(scalars, space.n());
    ranges = new InputRangesF64(space);
  }

  @Override
  public boolean learn(MemorySegment raw, long at, @Wide double y, @Wide double delta) {
    MemorySegment x = ranges.tame(planes, raw, at);
    MemorySegment r = planes.get(P);
    MemorySegment h = planes.get(H);
    MemorySegment w = planes.get(W);
    @Wide double spread = 0;
    @Wide double pull = 0;
    for (int i = 0; i < planes.length(); i++) {
      double rz = get(r, i) * get(w, i) * get(x, i);
      spread += rz * rz;
      pull += rz * get(h, i);
    }
    boolean finite = control.plan(delta / ranges.excess, spread, pull);
    for (int i = 0; i < planes.length(); i++) {
      double z = get(w, i) * get(x, i);
      double root = get(r, i);
      // kᵢ = pᵢzᵢ/D, and this is kᵢ/rᵢ
      @Wide double k = root * z * control.perD;
      addToTheta(i, k * control.error * root * get(w, i));
      @Wide double u = Math.clamp(control.metaStep * z * get(h, i), -MAX_STEP, MAX_STEP);
      @Wide double kept = 1 - k * root * z - SPENDING * Math.abs(u);
      set(h, i, RealF64.of((get(h, i) + k * control.error) * kept));
      // r ← r·e^u to second order, unless that crosses a bound
      @Wide double moved = root * (1 + u + u * u / 2);
      if (moved <= GainControl.MAX_ROOT && (moved >= control.minRoot || u > 0)) {
        set(r, i, RealF64.of(moved));
      }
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

  @Override
  public @Wide double halfWidth(MemorySegment x, long at) {
    return control.calibration.halfWidth(1);
  }
}
