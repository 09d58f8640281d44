package io.gaintrack.internal.bank;

import static io.gaintrack.internal.simd.LanesF64.COUNT;
import static io.gaintrack.internal.simd.LanesF64.ORDER;
import static io.gaintrack.internal.simd.LanesF64.SPECIES;
import static io.gaintrack.internal.simd.LanesF64.STRIDE;
import static java.lang.foreign.ValueLayout.JAVA_DOUBLE_UNALIGNED;

import io.gaintrack.internal.RealF64;
import io.gaintrack.internal.Workspace;
import java.lang.foreign.MemorySegment;
import jdk.incubator.vector.DoubleVector;

/** Transposes the caller's rows into lanes. Only this class sees the caller's kind of segment. */
final class StagingF64 implements Staging {
  private final Tile tile;
  private final int n;

  StagingF64(Workspace space) {
    tile = new Tile(space);
    n = space.n();
  }

  @Override
  public Tile tile() {
    return tile;
  }

  @Override
  public void load(Batch batch, long firstStep, int steps, int firstFilter) {
    int lanes = Math.min(COUNT, batch.filters() - firstFilter);
    for (int step = 0; step < steps; step++) {
      long observation = batch.observation(firstStep + step, firstFilter);
      long at = step * tile.rowBytes();
      if (batch.shared()) {
        spread(batch.rows(), observation * n, n, at);
        spread(batch.targets(), observation, 1, at + n * STRIDE);
      } else {
        transpose(batch.rows(), observation * n, n, lanes, at);
        transpose(batch.targets(), observation, 1, lanes, at + n * STRIDE);
      }
    }
  }

  private void spread(MemorySegment source, long first, int count, long at) {
    for (int i = 0; i < count; i++) {
      double value = RealF64.of(source.getAtIndex(JAVA_DOUBLE_UNALIGNED, first + i));
      DoubleVector.broadcast(SPECIES, value).intoMemorySegment(tile.rows(), at + i * STRIDE, ORDER);
    }
  }

  private void transpose(MemorySegment source, long first, int count, int lanes, long at) {
    MemorySegment rows = tile.rows();
    for (int lane = 0; lane < lanes; lane++) {
      long from = first + (long) lane * count;
      long to = at + lane * RealF64.BYTES;
      for (int i = 0; i < count; i++) {
        double value = RealF64.of(source.getAtIndex(JAVA_DOUBLE_UNALIGNED, from + i));
        rows.set(RealF64.LAYOUT, to + i * STRIDE, value);
      }
    }
  }

  @Override
  public void storeErrors(Batch batch, long firstStep, int steps, int firstFilter) {
    int lanes = Math.min(COUNT, batch.filters() - firstFilter);
    for (int step = 0; step < steps; step++) {
      for (int lane = 0; lane < lanes; lane++) {
        double error = RealF64.get(tile.errors(), step * STRIDE, lane);
        batch.setError(firstStep + step, firstFilter + lane, error);
      }
    }
  }
}
