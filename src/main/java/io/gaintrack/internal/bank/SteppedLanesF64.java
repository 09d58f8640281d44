package io.gaintrack.internal.bank;

import static io.gaintrack.internal.simd.LanesF64.COUNT;
import static io.gaintrack.internal.simd.LanesF64.ORDER;
import static io.gaintrack.internal.simd.LanesF64.SPECIES;
import static io.gaintrack.internal.simd.LanesF64.STRIDE;
import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromMemorySegment;

import io.gaintrack.internal.RealF64;
import io.gaintrack.internal.Workspace;
import java.lang.foreign.MemorySegment;
import jdk.incubator.vector.DoubleVector;

/** The step that every kind follows: adapt the gains, divide, then update and look ahead. */
abstract class SteppedLanesF64 extends LaneGroup {
  /** The byte offset of the weights. */
  static final long THETA = STATE * STRIDE;

  private static final long FLUSH_INTERVAL = 4096;

  private final boolean hasTraces;

  SteppedLanesF64(Workspace space, Rule.Kind kind, int extraSlots) {
    super(space, kind, extraSlots);
    hasTraces = kind == Rule.Kind.K1 || kind == Rule.Kind.IDBD;
  }

  /** Takes the meta-step for a row, if the kind has one, and leaves DENOMINATOR set. */
  void adapt(MemorySegment rows, long at) {}

  /**
   * Updates the weights for one row, and in the same pass sets DELTA for the next. With DELTA and
   * SCALE at zero, the state must stay as it is.
   */
  abstract void advance(MemorySegment rows, long at, long next);

  /** Sets DELTA for the first row. Using {@link #advance} keeps the bits the same in any tiling. */
  void begin(MemorySegment rows) {
    DoubleVector.zero(SPECIES).intoMemorySegment(memory, DELTA * STRIDE, ORDER);
    DoubleVector.zero(SPECIES).intoMemorySegment(memory, SCALE * STRIDE, ORDER);
    advance(rows, 0, 0);
  }

  @Override
  public final void learn(Tile tile, int steps, long stepsBefore) {
    MemorySegment rows = tile.rows();
    for (int step = 0; step < steps; step++) {
      long at = step * tile.rowBytes();
      if (step == 0) {
        begin(rows);
      }
      adapt(rows, at);
      divide(tile.errors(), step * STRIDE);
      advance(rows, at, at + tile.rowBytes());
      if ((stepsBefore + step + 1) % FLUSH_INTERVAL == 0) {
        flushTiny(0);
        if (hasTraces) {
          flushTiny(2);
        }
      }
    }
  }

  @Override
  final void measure(Tile tile) {
    DoubleVector dot = DoubleVector.zero(SPECIES);
    for (long i = 0; i < plane; i += STRIDE) {
      DoubleVector x = fromMemorySegment(SPECIES, tile.rows(), i, ORDER);
      dot = fromMemorySegment(SPECIES, memory, THETA + i, ORDER).fma(x, dot);
    }
    DoubleVector y = fromMemorySegment(SPECIES, tile.rows(), plane, ORDER);
    y.sub(dot).intoMemorySegment(tile.errors(), 0, ORDER);
  }

  private void divide(MemorySegment errors, long at) {
    DoubleVector delta = fromMemorySegment(SPECIES, memory, DELTA * STRIDE, ORDER);
    DoubleVector d = fromMemorySegment(SPECIES, memory, DENOMINATOR * STRIDE, ORDER);
    // Zero, or NaN if either has overflowed. Through SCALE, that NaN stays in the weights for good.
    DoubleVector poison = d.sub(d).add(delta.sub(delta));
    delta.add(poison).intoMemorySegment(errors, at, ORDER);
    broadcast(SPECIES, -1).div(d).add(poison).intoMemorySegment(memory, SCALE * STRIDE, ORDER);
  }

  /** Zeroes the entries of one plane of the state that are about to turn subnormal. */
  private void flushTiny(int index) {
    long first = (STATE + (long) index * space.n()) * COUNT;
    for (long i = first; i < first + (long) space.n() * COUNT; i++) {
      if (Math.abs(RealF64.get(memory, i)) < RealF64.TINY) {
        RealF64.set(memory, i, 0);
      }
    }
  }
}
