package io.gaintrack.internal.opencl;

import io.gaintrack.internal.lanes.Batch;
import io.gaintrack.internal.lanes.KernelBank;
import io.gaintrack.internal.lanes.Rule;
import io.gaintrack.internal.opencl.Packing.Runs;
import io.gaintrack.internal.runtime.Workers;
import java.lang.foreign.MemorySegment;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;

/**
 * A bank whose state stays on a device. Only the caller's data and the errors cross over. Launches
 * take turns at a few slots, so that one's kernel runs while its neighbours' data is on the way.
 */
final class DeviceBank implements KernelBank {
  /** One for each of upload, kernel and download. A CPU has no core to spare for that. */
  private static final int GPU_SLOTS = 3;

  /** A launch loads and stores a held state, so such a shard has room for this many steps. */
  private static final int FEWEST_STEPS = 8;

  /** Some steps of the filters {@code first} to {@code first + count}, which are one shard. */
  private record Launch(Slot slot, Shard shard, int first, int count, long firstStep, int steps) {}

  private final Session session;
  private final Shape shape;
  private final Packing packing;
  private final int shardSize;
  private final List<Shard> shards = new ArrayList<>();
  private final StatePage page;
  private final List<Slot> slots = new ArrayList<>();

  // A shared stream is small, so its launches can be longer.
  private final Pacer ownPacer;
  private final Pacer sharedPacer;

  static KernelBank open(DeviceInfo device, Shape shape, List<Rule> rules, Workers workers) {
    var budget = new Budget(device);
    long filterBytes = shape.bytes(shape.values());
    budget.require(
        shape.block() * filterBytes,
        shape.padded(rules.size()) * filterBytes,
        rules.size() + " filters with " + shape.n() + " weights");
    return Session.openFor(
        device, shape, Program.Data.SUPPLIED, s -> new DeviceBank(s, budget, rules, workers));
  }

  private DeviceBank(Session session, Budget budget, List<Rule> rules, Workers workers) {
    this.session = session;
    shape = session.shape();
    packing = new Packing(shape.single(), workers);
    long blocks =
        Math.min(
            budget.transfer() / shape.bytes(shape.values() * shape.block()),
            budget.slot() / rowBytes(shape.block()) / (shape.held() ? FEWEST_STEPS : 1));
    shardSize = Math.clamp(blocks * shape.block(), shape.block(), shape.padded(rules.size()));
    for (int first = 0; first < rules.size(); first += shardSize) {
      List<Rule> own = rules.subList(first, Math.min(first + shardSize, rules.size()));
      var shard = new Shard(session, shape, shape.padded(own.size()));
      shard.restart(filter -> own.get(Math.min(filter, own.size() - 1)));
      shards.add(shard);
    }
    page = new StatePage(session, shape);
    int ownSteps = Budget.steps(budget.slot(), rowBytes(shardSize));
    int sharedSteps = Budget.steps(budget.slot(), Math.max(rowBytes(1), shape.bytes(shardSize)));
    long rowBytes = Math.max(ownSteps * rowBytes(shardSize), sharedSteps * rowBytes(1));
    long errorBytes = shape.bytes((long) sharedSteps * shardSize);
    boolean cpu = budget.device().isCpu();
    for (int i = 0; i < (cpu ? 1 : GPU_SLOTS); i++) {
      slots.add(new Slot(session, !cpu, rowBytes, errorBytes));
    }
    ownPacer = new Pacer(ownSteps, (long) shardSize * shape.n());
    sharedPacer = new Pacer(sharedSteps, (long) shardSize * shape.n());
  }

  private long rowBytes(int streams) {
    return shape.bytes(streams * (shape.n() + 1L));
  }

  @Override
  public void learn(Batch batch, long stepsBefore) {
    run(batch, true);
  }

  @Override
  public void measure(Batch batch) {
    run(batch, false);
  }

  private void run(Batch batch, boolean learning) {
    page.release();
    // The slots' queues do not wait for the one that writes the state.
    session.queue().finish();
    Pacer pacer = batch.shared() ? sharedPacer : ownPacer;
    Deque<Launch> running = new ArrayDeque<>();
    try {
      long turn = 0;
      for (long step = 0; step < batch.steps(); ) {
        int steps = pacer.next(batch.steps() - step);
        for (int shard = 0; shard < shards.size(); shard++, turn++) {
          Slot slot = slots.get((int) (turn % slots.size()));
          int first = shard * shardSize;
          int count = Math.min(shardSize, batch.filters() - first);
          var launch = new Launch(slot, shards.get(shard), first, count, step, steps);
          Queue after = (running.isEmpty() ? slot : running.getLast().slot()).queue();
          // A slot keeps the shared rows that it was sent for an earlier shard.
          start(batch, launch, !batch.shared() || shard < slots.size(), learning, after);
          running.add(launch);
          if (running.size() == slots.size()) {
            complete(batch, running.remove(), learning, pacer);
          }
        }
        step += steps;
      }
      while (!running.isEmpty()) {
        complete(batch, running.remove(), learning, pacer);
      }
    } catch (RuntimeException | Error e) {
      // No launch may outlast the call, or it would undo a reset.
      try {
        slots.forEach(slot -> slot.queue().finish());
      } catch (IllegalStateException another) {
        e.addSuppressed(another);
      }
      throw e;
    }
  }

  /** Kernels run one at a time, in order, since they may share a shard. */
  private void start(Batch batch, Launch launch, boolean send, boolean learning, Queue after) {
    Slot slot = launch.slot();
    int streams = batch.shared() ? 1 : launch.count();
    if (send) {
      slot.sendRows(launch.steps() * rowBytes(streams), to -> pack(batch, launch, streams, to));
    }
    launch
        .shard()
        .launch(
            slot.queue(),
            after,
            learning ? "learn" : "measure",
            slot.errors(),
            launch.steps(),
            slot.rows(),
            streams,
            batch.lanes());
    slot.requestErrors(errorBytes(launch));
  }

  /** Keeps the caller's order, as supplied.cl reads it. Lane-major data has {@link #lanes} of 1. */
  private void pack(Batch batch, Launch launch, int streams, MemorySegment to) {
    long n = shape.n();
    long steps = launch.steps();
    long start = batch.input(launch.firstStep(), launch.first(), 0);
    if (batch.lanes() > 0) {
      long run = steps * (n + 1);
      packing.pack(
          batch.rows(), to, new Runs(streams, run, start, batch.steps() * (n + 1), 0, run));
    } else {
      long run = streams * n;
      packing.pack(batch.rows(), to, new Runs(steps, run, start, batch.streams() * n, 0, run));
      packing.pack(
          batch.targets(),
          to,
          new Runs(steps, streams, start / n, batch.streams(), steps * run, streams));
    }
  }

  private void complete(Batch batch, Launch launch, boolean learning, Pacer pacer) {
    long start = launch.firstStep() * batch.filters() + launch.first();
    var runs =
        new Runs(
            launch.steps(), launch.count(), start, batch.filters(), 0, launch.shard().filters());
    launch
        .slot()
        .receiveErrors(errorBytes(launch), from -> packing.unpack(from, batch.errors(), runs));
    long nanos = launch.slot().queue().kernelNanos();
    // The last shard may be small, and so misleadingly quick.
    if (learning && launch.first() == 0) {
      pacer.record(launch.steps(), nanos);
    }
  }

  private long errorBytes(Launch launch) {
    return shape.bytes((long) launch.steps() * launch.shard().filters());
  }

  @Override
  public double[] state(int filter) {
    return page.state(shards.get(filter / shardSize), filter % shardSize);
  }

  @Override
  public void setState(int filter, double[] state) {
    page.setState(shards.get(filter / shardSize), filter % shardSize, state);
  }

  @Override
  public void close() {
    session.close();
  }
}
