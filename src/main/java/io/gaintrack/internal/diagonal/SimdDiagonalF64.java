package io.gaintrack.internal.diagonal;

import static io.gaintrack.internal.engine.Planes.THETA;
import static io.gaintrack.internal.runtime.LanesF64.EXACT;
import static io.gaintrack.internal.runtime.LanesF64.ORDER;
import static io.gaintrack.internal.runtime.LanesF64.SPECIES;
import static io.gaintrack.internal.runtime.LanesF64.STRIDE;
import static io.gaintrack.internal.runtime.Segments.offHeap;
import static jdk.incubator.vector.DoubleVector.fromMemorySegment;

import io.gaintrack.internal.engine.Diagonal;
import io.gaintrack.internal.runtime.LanesF64;
import io.gaintrack.internal.runtime.RealF64;
import io.gaintrack.internal.runtime.Wide;
import io.gaintrack.internal.runtime.Workspace;
import java.lang.foreign.MemorySegment;
import jdk.incubator.vector.DoubleVector;

/**
 * An O(n) engine whose weight update waits for the next row, and then runs in the same pass as that
 * row's dot product. This saves a trip through the state on every step.
 */
public abstract class SimdDiagonalF64 extends Diagonal {
  /** Room to spill three accumulators. */
  protected final double[] lanes = new double[3 * LanesF64.COUNT];

  private boolean pending;
  private MemorySegment pendingRow = MemorySegment.NULL;
  private long pendingAt;
  private double pendingScale;
  private double pendingError;

  protected SimdDiagonalF64(
      Workspace space, int planeCount, int scalarCount, @Wide double initialGain) {
    super(space, planeCount, scalarCount, initialGain);
  }

  /**
   * Applies the update for the row {@code last}, and returns θ·x with the new θ.
   *
   * @param scale the factor that all gains share; if 0, the state must stay as it is
   */
  protected abstract @Wide double advance(
      MemorySegment last, long lastAt, double scale, double delta, MemorySegment x, long at);

  /** Leaves the update for this row to the next {@link #advance}. */
  protected final void defer(MemorySegment x, long at, @Wide double scale, @Wide double delta) {
    pending = true;
    pendingRow = x;
    pendingAt = at;
    pendingScale = RealF64.of(scale);
    pendingError = RealF64.of(delta);
  }

  protected final long bytes() {
    return planes.length() * RealF64.BYTES;
  }

  @Override
  public final @Wide double prepare(MemorySegment x, long at) {
    if (!pending) {
      // Any finite vector can stand in for the last row when the scale is 0.
      return advance(planes.get(THETA), 0, 0, 0, x, at);
    }
    pending = false;
    return advance(pendingRow, pendingAt, pendingScale, pendingError, x, at);
  }

  @Override
  public final @Wide double predict(MemorySegment x, long at) {
    return pending ? prepare(x, at) : dot(x, at);
  }

  @Override
  public final void settle() {
    try {
      if (pending) {
        prepare(pendingRow, pendingAt);
      }
    } finally {
      pendingRow = MemorySegment.NULL;
    }
  }

  private @Wide double dot(MemorySegment x, long at) {
    x = offHeap(x);
    MemorySegment theta = offHeap(planes.get(THETA));
    DoubleVector sum = EXACT.cast(DoubleVector.zero(SPECIES));
    for (long i = 0, end = bytes(); i < end; i += STRIDE) {
      DoubleVector xi = EXACT.cast(fromMemorySegment(SPECIES, x, at + i, ORDER));
      sum = EXACT.cast(fromMemorySegment(SPECIES, theta, i, ORDER)).fma(xi, sum);
    }
    sum.intoArray(lanes, 0);
    return LanesF64.sum(lanes, 0);
  }
}
