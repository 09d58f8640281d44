package io.gaintrack.internal.lanes;

import static io.gaintrack.internal.kalman.KalmanEngine.SCALE_FORGETTING;
import static io.gaintrack.internal.runtime.LanesF64.ORDER;
import static io.gaintrack.internal.runtime.LanesF64.SPECIES;
import static io.gaintrack.internal.runtime.LanesF64.STRIDE;
import static io.gaintrack.internal.runtime.Segments.offHeap;
import static jdk.incubator.vector.DoubleVector.fromMemorySegment;

import io.gaintrack.internal.runtime.RealF64;
import io.gaintrack.internal.runtime.Workspace;
import java.lang.foreign.MemorySegment;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorOperators;

/**
 * LS and the Kalman filter for a diagonal Q̂, equations (6) and (7). The state is θ, the lower
 * triangle of P, and the sums of errors that an extracted estimator's intervals rest on.
 */
final class KalmanLanes extends SteppedLanesF64 {

  /** The first of n slots for Q̂, which n zeros follow. */
  private final int driftSlot;

  private final long errorScale;

  /** The offset of what is added to P's diagonal: Q̂, or the zeros while beginning. */
  private long drift;

  /** Px for this row and for the next. They swap at each step. */
  private long px;

  private long nextPx;

  KalmanLanes(Workspace space) {
    super(space, Rule.Kind.KALMAN, 4 * space.n());
    driftSlot = STATE + Rule.Kind.KALMAN.stateSize(space.n());
    errorScale = (driftSlot - Rule.ERROR_SUMS) * STRIDE;
    drift = driftSlot * STRIDE;
    px = drift + 2 * plane;
    nextPx = px + plane;
  }

  @Override
  void setRule(int lane, Rule rule) {
    super.setRule(lane, rule);
    for (int i = 0; i < space.n(); i++) {
      set(driftSlot + i, lane, rule.assumedDrift(i));
    }
  }

  @Override
  void begin() {
    super.begin();
    memory.asSlice(px, plane).fill((byte) 0);
    drift = driftSlot * STRIDE + plane;
  }

  @Override
  void adapt(MemorySegment rows, long at) {
    MemorySegment memory = offHeap(this.memory);
    rows = offHeap(rows);
    DoubleVector d = fromMemorySegment(SPECIES, memory, NOISE * STRIDE, ORDER);
    for (long i = 0; i < plane; i += STRIDE) {
      DoubleVector x = fromMemorySegment(SPECIES, rows, at + i, ORDER);
      d = fromMemorySegment(SPECIES, memory, px + i, ORDER).fma(x, d);
    }
    d.intoMemorySegment(memory, DENOMINATOR * STRIDE, ORDER);
    scaleErrors();
  }

  /** Adds δ²/D to the discounted sums, as the estimator's NoiseEstimate does. */
  private void scaleErrors() {
    MemorySegment memory = offHeap(this.memory);
    DoubleVector d = fromMemorySegment(SPECIES, memory, DENOMINATOR * STRIDE, ORDER);
    DoubleVector delta = fromMemorySegment(SPECIES, memory, DELTA * STRIDE, ORDER);
    DoubleVector sum = fromMemorySegment(SPECIES, memory, errorScale, ORDER);
    sum = sum.blend(0, sum.lt(RealF64.TINY)).mul(SCALE_FORGETTING).add(delta.mul(delta).div(d));
    sum.intoMemorySegment(memory, errorScale, ORDER);
    fromMemorySegment(SPECIES, memory, errorScale + STRIDE, ORDER)
        .fma(SCALE_FORGETTING, 1)
        .intoMemorySegment(memory, errorScale + STRIDE, ORDER);
    fromMemorySegment(SPECIES, memory, errorScale + 2 * STRIDE, ORDER)
        .fma(SCALE_FORGETTING * SCALE_FORGETTING, 1)
        .intoMemorySegment(memory, errorScale + 2 * STRIDE, ORDER);
    // A P that has lost definiteness, or a scale that has overflowed, counts as divergence.
    d = d.blend(Double.NaN, d.compare(VectorOperators.LE, 0)).add(sum.sub(sum));
    d.intoMemorySegment(memory, DENOMINATOR * STRIDE, ORDER);
  }

  @Override
  void advance(MemorySegment rows, long at, long next) {
    long row = THETA + plane;
    for (long i = 0; i < plane; i += STRIDE) {
      advanceRow(row, i, rows, next);
      row += i + STRIDE;
    }
    advanceWeights(rows, next);
    long spent = px;
    px = nextPx;
    nextPx = spent;
    drift = driftSlot * STRIDE;
  }

  /** (7) for the row of P whose diagonal is {@code i} bytes along, fused with the next Px. */
  private void advanceRow(long row, long i, MemorySegment rows, long next) {
    MemorySegment memory = offHeap(this.memory);
    rows = offHeap(rows);
    DoubleVector pxi = fromMemorySegment(SPECIES, memory, px + i, ORDER);
    DoubleVector minusK = pxi.mul(fromMemorySegment(SPECIES, memory, SCALE * STRIDE, ORDER));
    DoubleVector xi = fromMemorySegment(SPECIES, rows, next + i, ORDER);
    DoubleVector diagonal =
        minusK
            .fma(pxi, fromMemorySegment(SPECIES, memory, row + i, ORDER))
            .add(fromMemorySegment(SPECIES, memory, drift + i, ORDER));
    diagonal.intoMemorySegment(memory, row + i, ORDER);
    DoubleVector sum = diagonal.mul(xi);
    for (long j = 0; j < i; j += STRIDE) {
      DoubleVector entry = fromMemorySegment(SPECIES, memory, row + j, ORDER);
      entry = minusK.fma(fromMemorySegment(SPECIES, memory, px + j, ORDER), entry);
      sum = entry.fma(fromMemorySegment(SPECIES, rows, next + j, ORDER), sum);
      // Each entry below the diagonal also stands for its mirror image.
      DoubleVector mirror = entry.fma(xi, fromMemorySegment(SPECIES, memory, nextPx + j, ORDER));
      entry.intoMemorySegment(memory, row + j, ORDER);
      mirror.intoMemorySegment(memory, nextPx + j, ORDER);
    }
    sum.intoMemorySegment(memory, nextPx + i, ORDER);
  }

  /** (3), (6) θ += δ·Px/D */
  private void advanceWeights(MemorySegment rows, long next) {
    MemorySegment memory = offHeap(this.memory);
    rows = offHeap(rows);
    DoubleVector scale = fromMemorySegment(SPECIES, memory, SCALE * STRIDE, ORDER);
    DoubleVector step = fromMemorySegment(SPECIES, memory, DELTA * STRIDE, ORDER).neg().mul(scale);
    DoubleVector dot = DoubleVector.zero(SPECIES);
    for (long i = 0; i < plane; i += STRIDE) {
      DoubleVector theta = fromMemorySegment(SPECIES, memory, THETA + i, ORDER);
      theta = fromMemorySegment(SPECIES, memory, px + i, ORDER).fma(step, theta);
      dot = theta.fma(fromMemorySegment(SPECIES, rows, next + i, ORDER), dot);
      theta.intoMemorySegment(memory, THETA + i, ORDER);
    }
    DoubleVector y = fromMemorySegment(SPECIES, rows, next + plane, ORDER);
    y.sub(dot).intoMemorySegment(memory, DELTA * STRIDE, ORDER);
  }
}
