package io.gaintrack.internal.auto.k1;

import static io.gaintrack.internal.engine.Planes.H;
import static io.gaintrack.internal.engine.Planes.P;
import static io.gaintrack.internal.engine.Planes.THETA;
import static io.gaintrack.internal.runtime.RealF64.get;
import static io.gaintrack.internal.runtime.RealF64.set;

import io.gaintrack.internal.auto.Leaps;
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

  /** A z beyond this is two widths outside ±1, and is held back: see {@link Leaps}. */
  private static final double LEAP = 5;

  /** Noise alone does not make a weight this many RMS errors at the edge of its range. */
  private static final double PROVEN = 12;

  /** Smaller inputs count as zero: their factors, and weights, would overflow. */
  private static final double SMALLEST = RealF64.of(RealF64.WIDE ? 1e-150 : 1e-30);

  private final Workspace space;
  private final int lanes;
  private @Nullable MemorySegment tamed;

  /** What the last {@link #predictHeld} left out of θ·x. */
  @Wide double withheld;

  /** The sum of the squares of what it left out of each term. */
  @Wide double withheldSquares;

  InputRangesF64(Workspace space) {
    this.space = space;
    lanes = space.lanes();
  }

  boolean hasLeap(Planes planes, MemorySegment x, long at) {
    MemorySegment w = planes.get(W);
    for (int i = 0; i < planes.length(); i++) {
      if (Math.abs(get(x, at, i)) * get(w, i) > LEAP) {
        return true;
      }
    }
    return false;
  }

  /**
   * θ·x, with each leaping input held back towards zero. It sums lane by lane, which is an order
   * that a sparse row keeps.
   */
  @Wide
  double predictHeld(Planes planes, MemorySegment x, long at) {
    @Wide double sum = 0;
    holdNothing();
    for (int lane = 0; lane < lanes; lane++) {
      for (int i = lane; i < planes.length(); i += lanes) {
        @Wide double xi = get(x, at, i);
        @Wide double z = Math.abs(xi) * get(planes.get(W), i);
        @Wide double term = get(planes.get(THETA), i) * xi;
        @Wide double share = Leaps.share(z, LEAP);
        sum += share * term;
        withheld += (1 - share) * term;
        withheldSquares += Math.pow((1 - share) * term, 2);
      }
    }
    return sum;
  }

  void holdNothing() {
    withheld = 0;
    withheldSquares = 0;
  }

  /**
   * Adapts the ranges to a row, and returns the row to learn from in its place. An input's first
   * value only sets its range: alone, it may be tiny by chance, and imply a huge weight.
   *
   * @param followed whether the target did as θ·x said of the row's leaps
   * @param deviation the recent RMS error
   */
  MemorySegment tame(
      Planes planes, MemorySegment x, long at, boolean followed, @Wide double deviation) {
    if (tamed == null) {
      tamed = space.vector();
    }
    MemorySegment row = tamed;
    MemorySegment w = planes.get(W);
    MemorySegment h = planes.get(H);
    for (int i = 0; i < planes.length(); i++) {
      double xi = get(x, at, i);
      double size = Math.abs(xi);
      double z = size * get(w, i);
      if (z > LEAP && followed) {
        widen(planes, i, HEADROOM / size, deviation);
      } else if (z > LEAP) {
        doubt(planes, i, size, deviation);
        xi = 0;
      } else if (z > 1) {
        set(w, i, HEADROOM / size);
      } else if (z < NEGLIGIBLE && size > SMALLEST && get(h, i) == 0) {
        set(w, i, HEADROOM / size);
        xi = 0;
      }
      set(row, i, xi);
    }
    return row;
  }

  /** Gives input i a smaller factor. A proven weight keeps its gain, in the input's own unit. */
  private static void widen(Planes planes, int i, double factor, @Wide double deviation) {
    if (isProven(planes, i, deviation)) {
      @Wide double root = (@Wide double) get(planes.get(P), i) * get(planes.get(W), i) / factor;
      set(planes.get(P), i, RealF64.of(Math.min(root, GainControl.MAX_ROOT)));
    }
    set(planes.get(W), i, factor);
  }

  /**
   * After a leap that the target did not follow. A weight that shows within its range is kept, with
   * that range. Any other was fitted to noise, and shrinks as the range grows.
   */
  private static void doubt(Planes planes, int i, double size, @Wide double deviation) {
    double theta = get(planes.get(THETA), i);
    double factor = get(planes.get(W), i);
    if (!isProven(planes, i, deviation)) {
      double shrink = size * factor * NEGLIGIBLE > 1 ? HEADROOM / size / factor : MAX_SHRINK;
      set(planes.get(W), i, shrink * factor);
      set(planes.get(THETA), i, shrink * theta);
      set(planes.get(H), i, 0);
    }
  }

  private static boolean isProven(Planes planes, int i, @Wide double deviation) {
    return Math.abs(get(planes.get(THETA), i)) > PROVEN * deviation * get(planes.get(W), i);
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
