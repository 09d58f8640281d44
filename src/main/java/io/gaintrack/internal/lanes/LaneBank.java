package io.gaintrack.internal.lanes;

import io.gaintrack.internal.runtime.Workers;
import io.gaintrack.internal.runtime.Workspace;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** A bank with a filter in each SIMD lane. Threads take whole groups of lanes. */
public final class LaneBank implements KernelBank {
  /** Groups that are staged together. Their tiles fill half of a common second-level cache. */
  private static final int SPAN = 16;

  /** Groups that stay on one thread, where they can take turns. */
  private static final int PAIR = 2;

  /** Copying a filter's state costs less than reading this many times as much input. */
  private static final long STATES_TO_MARK = 4;

  private final Workspace space;
  private final int lanes;
  private final LaneGroup[] groups;
  private final Workers workers;
  private final Desk[] desks;
  private final int stateSize;

  public LaneBank(List<Rule> rules, int n, boolean single, Workers workers) {
    this.workers = workers;
    stateSize = rules.getFirst().kind().stateSize(n);
    desks = new Desk[workers.threads()];
    space = new Workspace(n, true, single, Arena.ofShared());
    lanes = space.lanes();
    try {
      groups = new LaneGroup[Math.ceilDiv(rules.size(), lanes)];
      for (int filter = 0; filter < rules.size(); filter++) {
        Rule rule = rules.get(filter);
        if (filter % lanes == 0) {
          groups[filter / lanes] = LaneGroup.create(space, rule);
        } else {
          groups[filter / lanes].setRule(filter % lanes, rule);
          setState(filter, rule.initialState(new double[n]));
        }
      }
    } catch (Throwable e) {
      close();
      throw e;
    }
  }

  @Override
  public void learn(Batch batch, long stepsBefore) {
    workers.split(
        Math.ceilDiv(groups.length, PAIR),
        batch.steps() * batch.filters() * stateSize,
        (worker, from, to) ->
            desk(worker)
                .learn(
                    batch,
                    stepsBefore,
                    PAIR * (int) from,
                    Math.min(PAIR * (int) to, groups.length)));
  }

  @Override
  public int lanes() {
    return lanes;
  }

  @Override
  public Optional<Runnable> mark(long steps) {
    if (steps * (space.n() + 1) < STATES_TO_MARK * stateSize) {
      return Optional.empty();
    }
    workers.split(
        groups.length,
        (long) groups.length * lanes * stateSize,
        (_, from, to) -> {
          for (int group = (int) from; group < to; group++) {
            groups[group].mark();
          }
        });
    return Optional.of(() -> Arrays.stream(groups).forEach(LaneGroup::rollBack));
  }

  @Override
  public void measure(Batch batch) {
    workers.split(
        groups.length,
        (long) batch.filters() * batch.n(),
        (worker, from, to) -> desk(worker).measure(batch, (int) from, (int) to));
  }

  private Desk desk(int worker) {
    if (desks[worker] == null) {
      desks[worker] = new Desk();
    }
    return desks[worker];
  }

  /** One thread's working memory. Its jobs are ranges of groups. */
  private final class Desk {
    private final Tile[] tiles = Tile.several(space, SPAN);
    private final Staging staging = space.single() ? new StagingF32(space) : new StagingF64(space);

    void learn(Batch batch, long stepsBefore, int from, int to) {
      int capacity = tiles[0].capacity();
      long rounds = Math.ceilDiv(batch.steps(), capacity);
      int spans = Math.ceilDiv(to - from, SPAN);
      try {
        // The input is read in the order in which it lies: by steps, or lane-major by groups.
        for (long i = 0; i < rounds * spans; i++) {
          long step = (batch.lanes() > 0 ? i % rounds : i / spans) * capacity;
          int first = from + SPAN * (int) (batch.lanes() > 0 ? i / rounds : i % spans);
          int count = Math.min(SPAN, to - first);
          int steps = (int) Math.min(capacity, batch.steps() - step);
          if (first == from || !batch.shared()) {
            staging.load(batch, step, steps, first * lanes, tiles, count);
          }
          LaneGroup.learn(groups, first, tiles, count, steps, stepsBefore + step);
          staging.storeErrors(batch, step, steps, first * lanes, tiles, count);
        }
      } finally {
        // Lets go of the caller's rows.
        for (Tile tile : tiles) {
          tile.borrow(MemorySegment.NULL, 0);
        }
      }
    }

    void measure(Batch batch, int from, int to) {
      for (int first = from; first < to; first += SPAN) {
        int count = Math.min(SPAN, to - first);
        if (first == from || !batch.shared()) {
          staging.load(batch, 0, 1, first * lanes, tiles, count);
        }
        for (int k = 0; k < count; k++) {
          groups[first + k].measure(tiles[k]);
        }
        staging.storeErrors(batch, 0, 1, first * lanes, tiles, count);
      }
    }
  }

  @Override
  public double[] state(int filter) {
    return groups[filter / lanes].state(filter % lanes);
  }

  @Override
  public void setState(int filter, double[] state) {
    groups[filter / lanes].setState(filter % lanes, state);
  }

  @Override
  public void close() {
    space.arena().close();
  }
}
