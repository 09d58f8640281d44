package io.gaintrack.internal.opencl;

import io.gaintrack.internal.lanes.Batch;
import io.gaintrack.internal.lanes.KernelBank;
import io.gaintrack.internal.lanes.Rule;
import io.gaintrack.internal.runtime.RealF64;
import io.gaintrack.internal.runtime.Workers;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.List;

/** A bank whose state stays on a device. Only the caller's data and the errors cross over. */
final class DeviceBank implements KernelBank {
  private final Session session;
  private final Shape shape;
  private final Workers workers;
  private final int shardSize;
  private final List<Shard> shards = new ArrayList<>();
  private final StatePage page;
  private final Buffer rows;
  private final Buffer errors;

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
    return Session.openFor(device, shape, s -> new DeviceBank(s, budget, rules, workers));
  }

  private DeviceBank(Session session, Budget budget, List<Rule> rules, Workers workers) {
    this.session = session;
    shape = session.shape();
    this.workers = workers;
    long blocks = budget.transfer() / shape.bytes(shape.values() * shape.block());
    shardSize = Math.clamp(blocks * shape.block(), shape.block(), shape.padded(rules.size()));
    for (int first = 0; first < rules.size(); first += shardSize) {
      List<Rule> own = rules.subList(first, Math.min(first + shardSize, rules.size()));
      var shard = new Shard(session, shape, shape.padded(own.size()));
      shard.restart(filter -> own.get(Math.min(filter, own.size() - 1)));
      shards.add(shard);
    }
    page = new StatePage(session, shape);
    int ownSteps = budget.steps(rowBytes(shardSize));
    int sharedSteps = budget.steps(Math.max(rowBytes(shape.block()), shape.bytes(shardSize)));
    rows =
        session.allocate(
            Math.max(ownSteps * rowBytes(shardSize), sharedSteps * rowBytes(shape.block())));
    errors = session.allocate(shape.bytes((long) sharedSteps * shardSize));
    ownPacer = new Pacer(ownSteps, (long) shardSize * shape.n());
    sharedPacer = new Pacer(sharedSteps, (long) shardSize * shape.n());
  }

  private long rowBytes(int streams) {
    return shape.bytes(streams * (shape.n() + 1L));
  }

  @Override
  public void learn(Batch batch, long stepsBefore) {
    page.release();
    Pacer pacer = batch.shared() ? sharedPacer : ownPacer;
    for (long step = 0; step < batch.steps(); ) {
      int steps = pacer.next(batch.steps() - step);
      long longest = 0;
      for (int shard = 0; shard < shards.size(); shard++) {
        int streams = upload(batch, step, steps, shard);
        long start = System.nanoTime();
        shards.get(shard).learn(rows, streams, steps, errors);
        session.finish();
        longest = Math.max(longest, System.nanoTime() - start);
        download(batch, step, steps, shard);
      }
      pacer.record(steps, longest);
      step += steps;
    }
  }

  @Override
  public void measure(Batch batch) {
    page.release();
    for (int shard = 0; shard < shards.size(); shard++) {
      shards.get(shard).measure(rows, upload(batch, 0, 1, shard), errors);
      download(batch, 0, 1, shard);
    }
  }

  /** Sends a shard's streams, and returns their number. A shared one fills a single block. */
  private int upload(Batch batch, long firstStep, int steps, int shard) {
    int streams = batch.shared() ? shape.block() : shards.get(shard).filters();
    if (shard == 0 || !batch.shared()) {
      session.write(
          rows,
          0,
          steps * rowBytes(streams),
          memory ->
              workers.split(
                  streams / shape.block(),
                  (long) steps * streams * shape.n(),
                  (_, from, to) -> {
                    for (int block = (int) from; block < to; block++) {
                      stage(batch, firstStep, steps, shard, block * shape.block(), memory);
                    }
                  }));
    }
    return streams;
  }

  private void stage(
      Batch batch, long firstStep, int steps, int shard, int firstStream, MemorySegment memory) {
    int n = shape.n();
    long block = shape.block();
    long row = shape.column(firstStream, steps * (n + 1L));
    for (long step = firstStep; step < firstStep + steps; step++, row += (n + 1) * block) {
      for (int lane = 0; lane < block; lane++) {
        // The filters that pad the last block repeat the last stream.
        int filter = Math.min(shard * shardSize + firstStream + lane, batch.filters() - 1);
        long source = batch.input(step, filter, 0);
        for (int i = 0; i < n; i++) {
          shape.set(memory, row + lane + i * block, RealF64.get(batch.rows(), source + i));
        }
        shape.set(memory, row + lane + n * block, batch.target(step, filter));
      }
    }
  }

  private void download(Batch batch, long firstStep, int steps, int shard) {
    int first = shard * shardSize;
    int count = Math.min(shardSize, batch.filters() - first);
    long stride = shards.get(shard).filters();
    session.read(
        errors,
        0,
        shape.bytes(steps * stride),
        memory -> {
          for (int step = 0; step < steps; step++) {
            for (int i = 0; i < count; i++) {
              batch.setError(firstStep + step, first + i, shape.get(memory, step * stride + i));
            }
          }
        });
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
