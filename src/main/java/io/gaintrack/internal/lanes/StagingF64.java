package io.gaintrack.internal.lanes;

import static io.gaintrack.internal.runtime.LanesF64.COUNT;
import static io.gaintrack.internal.runtime.LanesF64.EXACT;
import static io.gaintrack.internal.runtime.LanesF64.ORDER;
import static io.gaintrack.internal.runtime.LanesF64.SPECIES;
import static io.gaintrack.internal.runtime.LanesF64.STRIDE;
import static io.gaintrack.internal.runtime.Segments.offHeap;
import static java.lang.foreign.ValueLayout.JAVA_DOUBLE_UNALIGNED;
import static jdk.incubator.vector.DoubleVector.fromMemorySegment;

import io.gaintrack.internal.runtime.RealF64;
import io.gaintrack.internal.runtime.Workspace;
import java.lang.foreign.MemorySegment;
import jdk.incubator.vector.DoubleVector;

/** Transposes the caller's rows into lanes. */
final class StagingF64 implements Staging {
  /** The lanes of two vectors in turn: the first half of them, then the second. */
  private static final double[] ZIP = new double[2 * COUNT];

  static {
    for (int i = 0; i < ZIP.length; i++) {
      int source = i / 2 + i % 2 * COUNT;
      ZIP[i] = source;
    }
  }

  /** One float64 value of the caller's for each lane. */
  private static final long WIDE_BYTES = (long) COUNT * Double.BYTES;

  private static final int PASSES = Integer.numberOfTrailingZeros(COUNT);

  private final int n;
  private final long rowBytes;

  /** A tile's observations as the caller has them: each step's rows, then its targets. */
  private final MemorySegment copies;

  /** Two rows that a transposition goes back and forth between, and one for narrowing. */
  private final MemorySegment spare;

  StagingF64(Workspace space, Tile like) {
    n = space.n();
    rowBytes = like.rowBytes();
    copies = space.arena().allocate(like.capacity() * (n + 1L) * WIDE_BYTES, STRIDE);
    spare = space.arena().allocate(3 * rowBytes, STRIDE);
  }

  @Override
  public void load(Batch batch, long firstStep, int steps, int firstFilter, Tile tile) {
    if (batch.shared()) {
      for (int step = 0; step < steps; step++) {
        long at = step * rowBytes;
        spread(batch.rows(), (firstStep + step) * n, n, tile.rows(), at);
        spread(batch.targets(), firstStep + step, 1, tile.rows(), at + n * STRIDE);
      }
      return;
    }
    copy(batch, firstStep, steps, firstFilter);
    for (int step = 0; step < steps; step++) {
      transpose(step * (n + 1L) * WIDE_BYTES, tile.rows(), step * rowBytes);
    }
  }

  private void spread(MemorySegment source, long first, int count, MemorySegment rows, long at) {
    source = offHeap(source);
    rows = offHeap(rows);
    for (int i = 0; i < count; i++) {
      double value = RealF64.of(source.getAtIndex(JAVA_DOUBLE_UNALIGNED, first + i));
      DoubleVector.broadcast(SPECIES, value).intoMemorySegment(rows, at + i * STRIDE, ORDER);
    }
  }

  /** The steps lie far apart. Copying them all first lets their cache misses overlap. */
  private void copy(Batch batch, long firstStep, int steps, int firstFilter) {
    long bytes = (long) Math.min(COUNT, batch.filters() - firstFilter) * Double.BYTES;
    for (int step = 0; step < steps; step++) {
      long from = batch.observation(firstStep + step, firstFilter) * Double.BYTES;
      long to = step * (n + 1L) * WIDE_BYTES;
      MemorySegment.copy(batch.rows(), from * n, copies, to, bytes * n);
      MemorySegment.copy(batch.targets(), from, copies, to + n * WIDE_BYTES, bytes);
    }
  }

  /**
   * Interleaving the halves of L·n values moves index i to 2i mod (L·n − 1). Done log₂L times, it
   * moves i to L·i, which transposes L rows of n.
   */
  private void transpose(long from, MemorySegment rows, long to) {
    MemorySegment source = copies;
    if (!RealF64.WIDE) {
      Narrowing.copy(copies, from, 2 * (n + 1), spare, 2 * rowBytes, STRIDE / 2);
      source = spare;
      from = 2 * rowBytes;
    }
    interleave(source, from, PASSES == 1 ? rows : spare, PASSES == 1 ? to : 0);
    for (int pass = 1; pass < PASSES; pass++) {
      boolean last = pass == PASSES - 1;
      interleave(
          spare, (pass - 1) % 2 * rowBytes, last ? rows : spare, last ? to : pass % 2 * rowBytes);
    }
    EXACT
        .cast(fromMemorySegment(SPECIES, offHeap(source), from + n * STRIDE, ORDER))
        .intoMemorySegment(offHeap(rows), to + n * STRIDE, ORDER);
  }

  /** For an odd n, it reads and writes a little into the targets' place. */
  private void interleave(MemorySegment source, long from, MemorySegment target, long to) {
    source = offHeap(source);
    target = offHeap(target);
    DoubleVector low = EXACT.cast(DoubleVector.fromArray(SPECIES, ZIP, 0));
    DoubleVector high = EXACT.cast(DoubleVector.fromArray(SPECIES, ZIP, COUNT));
    long half = n * STRIDE / 2;
    long bytes = (n + 1) / 2 * STRIDE;
    MemorySegment front = source.asSlice(from, bytes);
    MemorySegment back = source.asSlice(from + half, bytes);
    MemorySegment even = target.asSlice(to, 2 * bytes - STRIDE);
    MemorySegment odd = target.asSlice(to + STRIDE, 2 * bytes - STRIDE);
    for (long i = 0; i < bytes; i += STRIDE) {
      DoubleVector a = EXACT.cast(fromMemorySegment(SPECIES, front, i, ORDER));
      DoubleVector b = EXACT.cast(fromMemorySegment(SPECIES, back, i, ORDER));
      low.selectFrom(a, b).intoMemorySegment(even, 2 * i, ORDER);
      high.selectFrom(a, b).intoMemorySegment(odd, 2 * i, ORDER);
    }
  }

  @Override
  public void storeErrors(Batch batch, long firstStep, int steps, int firstFilter, Tile tile) {
    int lanes = Math.min(COUNT, batch.filters() - firstFilter);
    for (int step = 0; step < steps; step++) {
      if (RealF64.WIDE) {
        long to = ((firstStep + step) * batch.filters() + firstFilter) * Double.BYTES;
        MemorySegment.copy(tile.errors(), step * STRIDE, batch.errors(), to, lanes * RealF64.BYTES);
      } else {
        for (int lane = 0; lane < lanes; lane++) {
          double error = RealF64.get(tile.errors(), step * STRIDE, lane);
          batch.setError(firstStep + step, firstFilter + lane, error);
        }
      }
    }
  }
}
