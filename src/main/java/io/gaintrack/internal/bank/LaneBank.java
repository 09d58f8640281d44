package io.gaintrack.internal.bank;

import io.gaintrack.internal.Workspace;
import java.lang.foreign.Arena;
import java.util.List;

/** A bank with a filter in each SIMD lane. Threads take whole groups of lanes. */
public final class LaneBank implements KernelBank {
  private final Workspace space;
  private final int lanes;
  private final LaneGroup[] groups;
  private final Workers workers;
  private final Staging[] stagings;
  private final int stateSize;

  public LaneBank(List<Rule> rules, int n, boolean single, Workers workers) {
    this.workers = workers;
    space = new Workspace(n, true, single, Arena.ofShared());
    lanes = space.lanes();
    stateSize = rules.getFirst().kind().stateSize(n);
    groups = new LaneGroup[Math.ceilDiv(rules.size(), lanes)];
    stagings = new Staging[workers.threads()];
    try {
      for (int filter = 0; filter < rules.size(); filter++) {
        Rule rule = rules.get(filter);
        if (filter % lanes == 0) {
          groups[filter / lanes] = LaneGroup.create(space, rule);
        } else {
          groups[filter / lanes].setRule(filter % lanes, rule);
          setState(filter, rule.initialState(new double[n]));
        }
      }
    } catch (OutOfMemoryError e) {
      close();
      throw e;
    }
  }

  @Override
  public void learn(Batch batch, long stepsBefore) {
    workers.split(
        groups.length,
        batch.steps() * batch.filters() * stateSize,
        (worker, from, to) -> {
          Staging staging = staging(worker);
          int capacity = staging.tile().capacity();
          for (long step = 0; step < batch.steps(); step += capacity) {
            int steps = (int) Math.min(capacity, batch.steps() - step);
            for (int group = (int) from; group < to; group++) {
              if (group == from || !batch.shared()) {
                staging.load(batch, step, steps, group * lanes);
              }
              groups[group].learn(staging.tile(), steps, stepsBefore + step);
              staging.storeErrors(batch, step, steps, group * lanes);
            }
          }
        });
  }

  @Override
  public void measure(Batch batch) {
    workers.split(
        groups.length,
        (long) batch.filters() * batch.n(),
        (worker, from, to) -> {
          Staging staging = staging(worker);
          for (int group = (int) from; group < to; group++) {
            if (group == from || !batch.shared()) {
              staging.load(batch, 0, 1, group * lanes);
            }
            groups[group].measure(staging.tile());
            staging.storeErrors(batch, 0, 1, group * lanes);
          }
        });
  }

  private Staging staging(int worker) {
    if (stagings[worker] == null) {
      stagings[worker] = space.single() ? new StagingF32(space) : new StagingF64(space);
    }
    return stagings[worker];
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
