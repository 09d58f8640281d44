package io.gaintrack.internal.lanes;

import static io.gaintrack.internal.runtime.LanesF64.COUNT;
import static io.gaintrack.internal.runtime.LanesF64.ORDER;
import static io.gaintrack.internal.runtime.LanesF64.SPECIES;
import static io.gaintrack.internal.runtime.LanesF64.STRIDE;
import static io.gaintrack.internal.runtime.Segments.offHeap;
import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static java.lang.foreign.ValueLayout.JAVA_DOUBLE_UNALIGNED;
import static jdk.incubator.vector.DoubleVector.fromMemorySegment;

import io.gaintrack.internal.runtime.RealF64;
import io.gaintrack.internal.runtime.Workspace;
import java.lang.foreign.MemorySegment;
import jdk.incubator.vector.DoubleVector;

/** Brings the caller's rows into lanes. */
final class StagingF64 implements Staging {
  /** One float64 value of the caller's for each lane. */
  private static final long WIDE_BYTES = (long) COUNT * Double.BYTES;

  private static final long CACHE_LINE = 64;

  private final Transposition transposition = new Transposition();
  private final int n;
  private final long rowBytes;

  /** A group's rows for one step, where they cannot be read in place. */
  private final MemorySegment copies;

  /** The two halves of a transposed row, on their way to float32. */
  private final MemorySegment spare;

  StagingF64(Workspace space) {
    n = space.n();
    rowBytes = (n + 1) * STRIDE;
    copies = space.arena().allocate((n + 1) * WIDE_BYTES, STRIDE);
    spare = space.arena().allocate(2 * rowBytes + COUNT * STRIDE, STRIDE);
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
          Narrowing.copy(
              batch.rows(), from, STRIDE, 2 * STRIDE, steps * (n + 1), tiles[k].buffer(), 0);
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

  private void transpose(Batch batch, long first, int lanes, MemorySegment rows, long to) {
    MemorySegment source = batch.rows();
    long from = first * n * Double.BYTES;
    if (from + (n + 1) * WIDE_BYTES > source.byteSize()) {
      MemorySegment.copy(source, from, copies, 0, (long) lanes * n * Double.BYTES);
      source = copies;
      from = 0;
    }
    if (RealF64.WIDE) {
      transposition.copy(source, from, n, rows, to);
    } else {
      transposition.copy(source, from, n, spare, 0);
      transposition.copy(source, from + n * STRIDE, n, spare, rowBytes);
      Narrowing.copy(spare, 0, rowBytes, STRIDE, n, rows, to);
    }
    copyTargets(batch.targets(), first, lanes, rows, to + n * STRIDE);
  }

  private static void copyTargets(
      MemorySegment source, long first, int lanes, MemorySegment rows, long to) {
    source = offHeap(source);
    rows = offHeap(rows);
    if (RealF64.WIDE && lanes == COUNT) {
      fromMemorySegment(SPECIES, source, first * Double.BYTES, ORDER)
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
