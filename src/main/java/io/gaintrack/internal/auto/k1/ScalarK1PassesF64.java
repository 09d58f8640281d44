package io.gaintrack.internal.auto.k1;

import static io.gaintrack.internal.auto.k1.InputRangesF64.W;
import static io.gaintrack.internal.engine.Planes.H;
import static io.gaintrack.internal.engine.Planes.P;
import static io.gaintrack.internal.engine.Planes.THETA;
import static io.gaintrack.internal.runtime.RealF64.get;
import static io.gaintrack.internal.runtime.RealF64.set;

import io.gaintrack.internal.engine.Planes;
import io.gaintrack.internal.runtime.RealF64;
import io.gaintrack.internal.runtime.Wide;
import java.lang.foreign.MemorySegment;

/** auto-k1, equation by equation. */
final class ScalarK1PassesF64 extends K1PassesF64 {
  @Override
  @Wide
  double measure(Planes planes, MemorySegment x, long at) {
    @Wide double dot = 0;
    spread = 0;
    pull = 0;
    outOfRange = false;
    for (int i = 0; i < planes.length(); i++) {
      double xi = get(x, at, i);
      double z = get(planes.get(W), i) * xi;
      double rz = get(planes.get(P), i) * z;
      dot += get(planes.get(THETA), i) * xi;
      spread += rz * rz;
      pull += rz * get(planes.get(H), i);
      outOfRange |= Math.abs(z) > 1 || (Math.abs(z) < InputRangesF64.NEGLIGIBLE && xi != 0);
    }
    return dot;
  }

  @Override
  void adapt(Planes planes, MemorySegment x, long at, GainControl control) {
    MemorySegment theta = planes.get(THETA);
    MemorySegment r = planes.get(P);
    MemorySegment h = planes.get(H);
    MemorySegment w = planes.get(W);
    for (int i = 0; i < planes.length(); i++) {
      double z = get(w, i) * get(x, at, i);
      double root = get(r, i);
      // kᵢ = pᵢzᵢ/D, and this is kᵢ/rᵢ
      @Wide double k = root * z * control.perD;
      set(theta, i, RealF64.of(get(theta, i) + k * control.error * root * get(w, i)));
      @Wide double u = Math.clamp(control.metaStep * z * get(h, i), -MAX_STEP, MAX_STEP);
      @Wide double kept = 1 - k * root * z - SPENDING * Math.abs(u);
      set(h, i, RealF64.of((get(h, i) + k * control.error) * kept));
      // r ← r·e^u to second order, unless that crosses a bound
      @Wide double moved = root * (1 + u + u * u / 2);
      if (moved <= GainControl.MAX_ROOT && (moved >= control.minRoot || u > 0)) {
        set(r, i, RealF64.of(moved));
      }
    }
  }
}
