package io.gaintrack.internal.auto.k1;

import static io.gaintrack.internal.engine.Planes.H;
import static io.gaintrack.internal.engine.Planes.P;
import static io.gaintrack.internal.runtime.RealF64.get;
import static io.gaintrack.internal.runtime.RealF64.set;

import io.gaintrack.internal.engine.Planes;
import io.gaintrack.internal.runtime.RealF64;
import io.gaintrack.internal.runtime.Wide;
import io.gaintrack.internal.runtime.Workspace;
import java.lang.foreign.MemorySegment;
import org.jspecify.annotations.Nullable;

/** Keeps auto-k1's scaled inputs z = w·x within ±1, by a factor w for each that rarely changes. */
final class InputRangesF64 {
  /** The plane of factors w. One is 0 until its input has been seen. */
  static final int W = 3;

  /** A z this small comes from an input that is new, or whose first value was wild. */
  static final double NEGLIGIBLE = 1e-12f;

  /** Where a value that sets a range lands within it. The room above makes changes rare. */
  private static final double HEADROOM = 0.6f;

  /** One outlier can shrink a factor only so far. */
  private static final double MAX_SHRINK = 0.25f;

  /** Smaller inputs count as zero: their factors, and weights, would overflow. */
  private static final double SMALLEST = RealF64.of(RealF64.WIDE ? 1e-150 : 1e-30);

  private final Workspace space;
  private @Nullable MemorySegment tamed;

  /** What the last {@link #tame} divided its row by. The error must be divided by it too. */
  @Wide double excess = 1;

  InputRangesF64(Workspace space) {
    this.space = space;
  }

  /**
   * Adapts the ranges to a row, and returns the row to learn from in its place. An input's first
   * value only sets its range: alone, it may be tiny by chance, and imply a huge weight.
   */
  MemorySegment tame(Planes planes, MemorySegment x, long at) {
    if (tamed == null) {
      tamed = space.vector();
    }
    MemorySegment row = tamed;
    MemorySegment w = planes.get(W);
    MemorySegment h = planes.get(H);
    @Wide double largest = 1;
    for (int i = 0; i < planes.length(); i++) {
      double xi = get(x, at, i);
      double size = Math.abs(xi);
      double z = size * get(w, i);
      if (z > 1) {
        set(w, i, Math.max(HEADROOM / size, MAX_SHRINK * get(w, i)));
        largest = Math.max(largest, (@Wide double) size * get(w, i));
      } else if (z < NEGLIGIBLE && size > SMALLEST && get(h, i) == 0) {
        set(w, i, HEADROOM / size);
        xi = 0;
      }
      set(row, i, xi);
    }
    excess = largest;
    if (largest > 1) {
      for (int i = 0; i < planes.length(); i++) {
        set(row, i, RealF64.of(get(row, i) / largest));
      }
    }
    return row;
  }

  /** The diagonal of P̂ in the inputs' own units, for R̂ = 1. */
  @Wide
  double[] gains(Planes planes, GainControl control) {
    @Wide double[] gains = space.toArray(planes.get(P));
    for (int i = 0; i < gains.length; i++) {
      gains[i] = Math.pow(gains[i] * get(planes.get(W), i), 2) / control.noise();
    }
    return gains;
  }

  boolean[] drifting(Planes planes, GainControl control) {
    boolean[] drifting = new boolean[space.n()];
    for (int i = 0; i < drifting.length; i++) {
      drifting[i] = get(planes.get(W), i) != 0 && control.isDrifting(get(planes.get(P), i));
    }
    return drifting;
  }
}
