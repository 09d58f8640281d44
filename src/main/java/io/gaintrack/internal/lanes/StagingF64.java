package io.gaintrack.internal.lanes;

import static io.gaintrack.internal.runtime.LanesF64.COUNT;
import static io.gaintrack.internal.runtime.LanesF64.EXACT;
import static io.gaintrack.internal.runtime.LanesF64.ORDER;
import static io.gaintrack.internal.runtime.LanesF64.SPECIES;
import static io.gaintrack.internal.runtime.LanesF64.STRIDE;
import static io.gaintrack.internal.runtime.Segments.offHeap;
import static io.gaintrack.internal.runtime.Segments.slice;
import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static java.lang.foreign.ValueLayout.JAVA_DOUBLE_UNALIGNED;
import static jdk.incubator.vector.DoubleVector.fromMemorySegment;

import io.gaintrack.internal.runtime.RealF64;
import io.gaintrack.internal.runtime.Workspace;
import java.lang.foreign.MemorySegment;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorShuffle;

/** Brings the caller's rows into lanes. */
final class StagingF64 implements Staging {
  // Together these take the lanes of two vectors in turn: the first half of them, then the second.
  private static final VectorShuffle<Double> LOW = VectorShuffle.fromOp(SPECIES, i -> i / 2);
  private static final VectorShuffle<Double> HIGH =
      VectorShuffle.fromOp(SPECIES, i -> (COUNT + i) / 2);
  private static final double[] PARITY = new double[COUNT];

  static {
    for (int lane = 1; lane < COUNT; lane += 2) {
      PARITY[lane] = 1;
    }
  }

  /** One float64 value of the caller's for each lane. */
  private static final long WIDE_BYTES = (long) COUNT * Double.BYTES;

  private static final int PASSES = Integer.numberOfTrailingZeros(COUNT);
  private static final long CACHE_LINE = 64;

  private final int n;
  private final long rowBytes;

  /** A group's rows for one step, where they cannot be read in place. */
  private final MemorySegment copies;

  /** Two rows that a transposition goes back and forth between. */
  private final MemorySegment spare;

  StagingF64(Workspace space) {
    n = space.n();
    rowBytes = (n + 1) * STRIDE;
    copies = space.arena().allocate((n + 1) * WIDE_BYTES, STRIDE);
    spare = space.arena().allocate(2 * rowBytes, STRIDE);
  }

  @Override
  public void load(
      Batch batch, long firstStep, int steps, int firstFilter, Tile[] tiles, int groups) {
    if (batch.lanes() > 0) {
      for (int k = 0; k < groups; k++) {
        long from = batch.input(firstStep, firstFilter + k * COUNT, 0) * Double.BYTES;
        if (RealF64.WIDE) {
          fetch(batch.rows(), from, steps * rowBytes);
          tiles[k].borrow(batch.rows(), from);
        } else {
          Narrowing.copy(batch.rows(), from, 2 * steps * (n + 1), tiles[k].buffer(), 0, STRIDE / 2);
        }
      }
    } else if (batch.shared()) {
      MemorySegment rows = tiles[0].buffer();
      for (int step = 0; step < steps; step++) {
        spread(batch.rows(), (firstStep + step) * n, n, rows, step * rowBytes);
        spread(batch.targets(), firstStep + step, 1, rows, step * rowBytes + n * STRIDE);
      }
      for (Tile tile : tiles) {
        tile.borrow(rows, 0);
      }
    } else {
      long filters = Math.min(groups * COUNT, batch.filters() - firstFilter);
      for (int step = 0; step < steps; step++) {
        long first = (firstStep + step) * batch.filters() + firstFilter;
        fetch(batch.targets(), first * Double.BYTES, filters * Double.BYTES);
        fetch(batch.rows(), first * n * Double.BYTES, filters * n * Double.BYTES);
        for (int k = 0; k < groups; k++) {
          int lanes = Math.min(COUNT, batch.filters() - firstFilter - k * COUNT);
          transpose(batch, first + (long) k * COUNT, lanes, tiles[k].buffer(), step * rowBytes);
        }
      }
    }
  }

  /** Brings rows into the cache. A loop with more to do would wait for each few lines in turn. */
  private void fetch(MemorySegment source, long from, long bytes) {
    source = offHeap(source);
    int sum = 0;
    for (long i = from; i < from + bytes; i += CACHE_LINE) {
      sum += source.get(JAVA_BYTE, i);
    }
    // Without a use of the sum, C2 would drop the loads.
    spare.set(JAVA_BYTE, 0, (byte) sum);
  }

  private void spread(MemorySegment source, long first, int count, MemorySegment rows, long at) {
    source = offHeap(source);
    rows = offHeap(rows);
    for (int i = 0; i < count; i++) {
      double value = RealF64.of(source.getAtIndex(JAVA_DOUBLE_UNALIGNED, first + i));
      DoubleVector.broadcast(SPECIES, value).intoMemorySegment(rows, at + i * STRIDE, ORDER);
    }
  }

  /**
   * Interleaving the halves of L·n values moves index i to 2i mod (L·n − 1). Done log₂L times, it
   * moves i to L·i, which transposes L rows of n.
   */
  private void transpose(Batch batch, long first, int lanes, MemorySegment rows, long to) {
    MemorySegment source = batch.rows();
    long from = first * n * Double.BYTES;
    if (from + (n + 1) * WIDE_BYTES > source.byteSize()) {
      MemorySegment.copy(source, from, copies, 0, (long) lanes * n * Double.BYTES);
      source = copies;
      from = 0;
    }
    if (!RealF64.WIDE) {
      Narrowing.copy(source, from, 2 * n, spare, rowBytes, STRIDE / 2);
      source = spare;
      from = rowBytes;
    }
    for (int pass = 0; pass < PASSES; pass++) {
      MemorySegment target = pass == PASSES - 1 ? rows : spare;
      long at = pass == PASSES - 1 ? to : pass % 2 * rowBytes;
      interleave(source, from, target, at);
      source = target;
      from = at;
    }
    copyTargets(batch.targets(), first, lanes, rows, to + n * STRIDE);
  }

  /** For an odd n, it reads and writes a little into the targets' place. */
  private void interleave(MemorySegment source, long from, MemorySegment target, long to) {
    long bytes = (n + 1) / 2 * STRIDE;
    MemorySegment front = offHeap(slice(source, from, bytes));
    MemorySegment back = offHeap(slice(source, from + n * STRIDE / 2, bytes));
    MemorySegment even = offHeap(slice(target, to, 2 * bytes - STRIDE));
    MemorySegment odd = offHeap(slice(target, to + STRIDE, 2 * bytes - STRIDE));
    VectorMask<Double> oddLanes = EXACT.cast(DoubleVector.fromArray(SPECIES, PARITY, 0)).eq(1);
    for (long i = 0; i < bytes; i += STRIDE) {
      DoubleVector a = EXACT.cast(fromMemorySegment(SPECIES, front, i, ORDER));
      DoubleVector b = EXACT.cast(fromMemorySegment(SPECIES, back, i, ORDER));
      a.rearrange(LOW).blend(b.rearrange(LOW), oddLanes).intoMemorySegment(even, 2 * i, ORDER);
      a.rearrange(HIGH).blend(b.rearrange(HIGH), oddLanes).intoMemorySegment(odd, 2 * i, ORDER);
    }
  }

  private static void copyTargets(
      MemorySegment source, long first, int lanes, MemorySegment rows, long to) {
    source = offHeap(source);
    rows = offHeap(rows);
    if (RealF64.WIDE && lanes == COUNT) {
      EXACT
          .cast(fromMemorySegment(SPECIES, source, first * Double.BYTES, ORDER))
          .intoMemorySegment(rows, to, ORDER);
      return;
    }
    for (int lane = 0; lane < lanes; lane++) {
      double y = RealF64.of(source.getAtIndex(JAVA_DOUBLE_UNALIGNED, first + lane));
      rows.set(RealF64.LAYOUT, to + lane * RealF64.BYTES, y);
    }
  }

  @Override
  public void storeErrors(
      Batch batch, long firstStep, int steps, int firstFilter, Tile[] tiles, int groups) {
    int filters = Math.min(groups * COUNT, batch.filters() - firstFilter);
    MemorySegment errors = tiles[0].errors();
    for (int step = 0; step < steps; step++) {
      long from = tiles[0].errorAt(step);
      if (RealF64.WIDE) {
        long to = ((firstStep + step) * batch.filters() + firstFilter) * Double.BYTES;
        MemorySegment.copy(errors, from, batch.errors(), to, filters * RealF64.BYTES);
      } else {
        for (int i = 0; i < filters; i++) {
          batch.setError(firstStep + step, firstFilter + i, RealF64.get(errors, from, i));
        }
      }
    }
  }
}
