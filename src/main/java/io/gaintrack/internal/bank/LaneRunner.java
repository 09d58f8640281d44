package io.gaintrack.internal.bank;

import io.gaintrack.internal.RealF32;
import io.gaintrack.internal.RealF64;
import io.gaintrack.internal.Workspace;
import io.gaintrack.internal.random.Drift;
import io.gaintrack.internal.random.LaneSource;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.List;

/** A replication in each SIMD lane. A tile of data is drawn once, and every setting learns it. */
public final class LaneRunner implements Runner {
  private final Workspace space;
  private final int lanes;
  private final List<Rule> rules;
  private final List<LaneGroup> groups;
  private final Tile tile;

  /** Data is drawn in float64, so float32 takes two sources and a row to narrow from. */
  private final LaneSource[] sources;

  private final MemorySegment wideRow;
  private final double[] sums;
  private int count;
  private long step;

  /** Only the creating thread may use and close it. */
  public LaneRunner(Drift system, List<Rule> rules, boolean single) {
    this.rules = rules;
    space = new Workspace(system.n(), true, single, Arena.ofConfined());
    lanes = space.lanes();
    groups = rules.stream().map(rule -> LaneGroup.create(space, rule)).toList();
    tile = new Tile(space);
    sources = new LaneSource[single ? 2 : 1];
    Arrays.setAll(sources, _ -> new LaneSource(system, space.arena()));
    wideRow = space.allocate((system.n() + 1L + LaneSource.OVERHANG) * lanes);
    sums = new double[rules.size() * lanes];
  }

  @Override
  public int width() {
    return lanes;
  }

  @Override
  public void start(int firstReplication, int count) {
    this.count = count;
    step = 0;
    for (int i = 0; i < sources.length; i++) {
      sources[i].start(firstReplication + i * lanes / sources.length);
    }
    for (int setting = 0; setting < rules.size(); setting++) {
      groups.get(setting).restart(rules.get(setting));
    }
  }

  @Override
  public long advance(long most) {
    int steps = (int) Math.min(most, tile.capacity());
    for (int row = 0; row < steps; row++) {
      draw(row * tile.rowBytes());
    }
    for (int setting = 0; setting < groups.size(); setting++) {
      groups.get(setting).learn(tile, steps, step);
      addSquares(setting * lanes, steps);
    }
    step += steps;
    return steps;
  }

  private void draw(long at) {
    if (!space.single()) {
      sources[0].next(tile.rows(), at);
      return;
    }
    int half = lanes / 2;
    for (int i = 0; i < sources.length; i++) {
      sources[i].next(wideRow, 0);
      long first = at / Float.BYTES + (long) i * half;
      for (long slot = 0; slot <= space.n(); slot++) {
        for (int lane = 0; lane < half; lane++) {
          float value = (float) RealF64.get(wideRow, slot * half + lane);
          RealF32.set(tile.rows(), first + slot * lanes + lane, value);
        }
      }
    }
  }

  private void addSquares(int first, int steps) {
    for (int lane = 0; lane < count; lane++) {
      double sum = sums[first + lane];
      for (int row = 0; row < steps; row++) {
        double error = space.get(tile.errors(), (long) row * lanes + lane);
        sum += error * error;
      }
      sums[first + lane] = sum;
    }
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
