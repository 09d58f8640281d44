package io.gaintrack.internal.lanes;

import io.gaintrack.internal.runtime.Workers;
import io.gaintrack.internal.runtime.Workspace;
import java.lang.foreign.Arena;
import java.util.List;

/** A bank with a filter in each SIMD lane. Threads take whole groups of lanes. */
public final class LaneBank implements KernelBank {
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
        Math.ceilDiv(groups.length, 2),
        batch.steps() * batch.filters() * stateSize,
        (worker, from, to) -> desk(worker).learn(batch, stepsBefore, 2 * (int) from, 2 * (int) to));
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

  /** One thread's working memory. */
  private final class Desk {
    private final Tile tile = new Tile(space);
    private final Tile ownRows = new Tile(space);
    private final Tile sharedRows = new Tile(space, tile);
    private final Staging staging =
        space.single() ? new StagingF32(space, tile) : new StagingF64(space, tile);

    void learn(Batch batch, long stepsBefore, int from, int to) {
      for (long step = 0; step < batch.steps(); step += tile.capacity()) {
        int steps = (int) Math.min(tile.capacity(), batch.steps() - step);
        if (batch.shared()) {
          staging.load(batch, step, steps, 0, tile);
        }
        for (int group = from; group < to; group += 2) {
          learnPair(batch, step, steps, group, stepsBefore);
        }
      }
    }

    private void learnPair(Batch batch, long step, int steps, int group, long stepsBefore) {
      LaneGroup partner = group + 1 < groups.length ? groups[group + 1] : null;
      Tile partnerTile = batch.shared() ? sharedRows : ownRows;
      int first = group * lanes;
      if (!batch.shared()) {
        staging.load(batch, step, steps, first, tile);
        if (partner != null) {
          staging.load(batch, step, steps, first + lanes, partnerTile);
        }
      }
      groups[group].learn(tile, partner, partnerTile, steps, stepsBefore + step);
      staging.storeErrors(batch, step, steps, first, tile);
      if (partner != null) {
        staging.storeErrors(batch, step, steps, first + lanes, partnerTile);
      }
    }

    void measure(Batch batch, int from, int to) {
      for (int group = from; group < to; group++) {
        if (group == from || !batch.shared()) {
          staging.load(batch, 0, 1, group * lanes, tile);
        }
        groups[group].measure(tile);
        staging.storeErrors(batch, 0, 1, group * lanes, tile);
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
