package io.gaintrack.internal.lanes;

import static io.gaintrack.internal.runtime.LanesF64.COUNT;
import static io.gaintrack.internal.runtime.LanesF64.ORDER;
import static io.gaintrack.internal.runtime.LanesF64.SPECIES;
import static io.gaintrack.internal.runtime.LanesF64.STRIDE;
import static io.gaintrack.internal.runtime.Segments.offHeap;
import static io.gaintrack.internal.runtime.Segments.slice;
import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromMemorySegment;

import io.gaintrack.internal.runtime.RealF64;
import io.gaintrack.internal.runtime.Workspace;
import java.lang.foreign.MemorySegment;
import jdk.incubator.vector.DoubleVector;

/** The step that every kind follows: adapt the gains, divide, then update and look ahead. */
abstract class SteppedLanesF64 extends LaneGroup {
  /** The byte offset of the weights. */
  static final long THETA = STATE * STRIDE;

  private final boolean hasTraces;

  SteppedLanesF64(Workspace space, Rule.Kind kind, int extraSlots) {
    super(space, kind, extraSlots);
    hasTraces = kind == Rule.Kind.K1 || kind == Rule.Kind.IDBD;
  }

  /** Takes the meta-step for a row, if the kind has one, and leaves DENOMINATOR set. */
  void adapt(MemorySegment rows, long at) {}

  @Override
  void begin() {
    DoubleVector zero = DoubleVector.zero(SPECIES);
    zero.intoMemorySegment(offHeap(memory), DELTA * STRIDE, ORDER);
    zero.intoMemorySegment(offHeap(memory), SCALE * STRIDE, ORDER);
  }

  @Override
  final void formGain(Tile tile, int step) {
    adapt(tile.rows(), tile.at(step));
    divide(tile.errors(), tile.errorAt(step));
  }

  @Override
  void flushTiny() {
    flushTiny(0);
    if (hasTraces) {
      flushTiny(2);
    }
  }

  @Override
  final void measure(Tile tile) {
    MemorySegment memory = offHeap(this.memory);
    MemorySegment rows = slice(tile.rows(), tile.at(0), plane + STRIDE);
    DoubleVector dot = DoubleVector.zero(SPECIES);
    for (long i = 0; i < plane; i += STRIDE) {
      DoubleVector x = fromMemorySegment(SPECIES, rows, i, ORDER);
      dot = fromMemorySegment(SPECIES, memory, THETA + i, ORDER).fma(x, dot);
    }
    DoubleVector y = fromMemorySegment(SPECIES, rows, plane, ORDER);
    y.sub(dot).intoMemorySegment(offHeap(tile.errors()), 0, ORDER);
  }

  private void divide(MemorySegment errors, long at) {
    MemorySegment memory = offHeap(this.memory);
    DoubleVector d = fromMemorySegment(SPECIES, memory, DENOMINATOR * STRIDE, ORDER);
    DoubleVector delta = fromMemorySegment(SPECIES, memory, DELTA * STRIDE, ORDER);
    // Zero, or NaN if either has overflowed. Through SCALE, that NaN stays in the weights for good.
    DoubleVector poison = d.sub(d).add(delta.sub(delta));
    broadcast(SPECIES, -1).div(d).add(poison).intoMemorySegment(memory, SCALE * STRIDE, ORDER);
    delta.add(poison).intoMemorySegment(offHeap(errors), at, ORDER);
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
