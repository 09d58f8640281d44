package io.gaintrack.internal.lanes;

import static io.gaintrack.internal.runtime.LanesF64.ORDER;
import static io.gaintrack.internal.runtime.LanesF64.SPECIES;
import static io.gaintrack.internal.runtime.LanesF64.STRIDE;
import static io.gaintrack.internal.runtime.Segments.offHeap;
import static jdk.incubator.vector.DoubleVector.fromMemorySegment;

import io.gaintrack.internal.random.Drift;
import io.gaintrack.internal.random.LaneSource;
import io.gaintrack.internal.runtime.RealF32;
import io.gaintrack.internal.runtime.Workspace;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.List;
import jdk.incubator.vector.DoubleVector;

/** A replication in each SIMD lane. A tile of data is drawn once, and every setting learns it. */
public final class LaneRunner implements Runner {
  private final Workspace space;
  private final int lanes;
  private final List<Rule> rules;
  private final LaneGroup[] groups;
  private final Tile[] tiles;

  /** Data is drawn in float64, so float32 takes two sources and two rows to narrow from. */
  private final LaneSource[] sources;

  private final MemorySegment wideRows;
  private final double[] sums;
  private long step;

  public LaneRunner(Drift system, List<Rule> rules, boolean single) {
    this.rules = rules;
    // Shared, like every kernel's memory. A confined arena would skew a profile that all kernels
    // share, and C2 would then deoptimise the others again and again.
    space = new Workspace(system.n(), true, single, Arena.ofShared());
    lanes = space.lanes();
    try {
      groups = rules.stream().map(rule -> LaneGroup.create(space, rule)).toArray(LaneGroup[]::new);
      tiles = Tile.several(space, groups.length);
      for (Tile tile : tiles) {
        tile.borrow(tiles[0].buffer(), 0);
      }
      sources = new LaneSource[single ? 2 : 1];
      Arrays.setAll(sources, _ -> new LaneSource(system, space.arena()));
      wideRows = space.allocate(2 * (system.n() + 1L + LaneSource.OVERHANG) * lanes);
      sums = new double[rules.size() * lanes];
    } catch (Throwable e) {
      close();
      throw e;
    }
  }

  @Override
  public int width() {
    return lanes;
  }

  @Override
  public void start(int firstReplication) {
    step = 0;
    for (int i = 0; i < sources.length; i++) {
      sources[i].start(firstReplication + i * lanes / sources.length);
    }
    for (int setting = 0; setting < rules.size(); setting++) {
      groups[setting].restart(rules.get(setting));
    }
  }

  @Override
  public long advance(long most) {
    int steps = (int) Math.min(most, tiles[0].capacity());
    for (int row = 0; row < steps; row++) {
      draw(tiles[0].rows(), tiles[0].at(row));
    }
    LaneGroup.learn(groups, 0, tiles, groups.length, steps, step);
    for (int setting = 0; setting < groups.length; setting++) {
      addSquares(tiles[setting], setting * lanes, steps);
    }
    step += steps;
    return steps;
  }

  private void draw(MemorySegment rows, long at) {
    if (!space.single()) {
      sources[0].next(rows, at);
      return;
    }
    long half = wideRows.byteSize() / 2;
    sources[0].next(wideRows, 0);
    sources[1].next(wideRows, half);
    Narrowing.copy(wideRows, 0, half, STRIDE, space.n() + 1, rows, at);
  }

  /** Sums in float64 and in order of time, so that the tiling changes no bit. */
  private void addSquares(Tile tile, int first, int steps) {
    MemorySegment errors = offHeap(tile.errors());
    if (space.single()) {
      for (int row = 0; row < steps; row++) {
        for (int lane = 0; lane < lanes; lane++) {
          double error = RealF32.get(errors, tile.errorAt(row), lane);
          sums[first + lane] += error * error;
        }
      }
      return;
    }
    DoubleVector sum = DoubleVector.fromArray(SPECIES, sums, first);
    for (int row = 0; row < steps; row++) {
      DoubleVector error = fromMemorySegment(SPECIES, errors, tile.errorAt(row), ORDER);
      sum = error.fma(error, sum);
    }
    sum.intoArray(sums, first);
  }

  @Override
  public void collect(double[] squares) {
    System.arraycopy(sums, 0, squares, 0, sums.length);
    Arrays.fill(sums, 0);
  }

  @Override
  public void close() {
    space.arena().close();
  }
}
