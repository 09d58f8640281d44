package io.gaintrack.internal.opencl;

import io.gaintrack.internal.lanes.Rule;
import io.gaintrack.internal.lanes.Runner;
import io.gaintrack.internal.random.Drift;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A simulation that draws its data on the device, and sends back only sums. Filter s·width + r is
 * setting s on replication r.
 */
final class DeviceRunner implements Runner {
  // Work-items for each compute unit: a GPU hides its latency behind many.
  private static final int GPU_ITEMS = 2048;
  private static final int CPU_ITEMS = 32;

  /** The host keeps a hundred sums for each filter of a batch. */
  private static final int MAX_FILTERS = 1 << 17;

  private final Session session;
  private final Queue queue;
  private final Shape shape;
  private final Drift system;
  private final List<Rule> rules;
  private final int width;
  private final boolean cpu;
  private final Shard filters;
  private final Buffer rows;
  private final Buffer disturbances;
  private final Buffer trueWeights;
  private final Buffer errors;
  private final Buffer sums;
  private final Pacer pacer;
  private int firstReplication;
  private long step;

  static Runner open(
      DeviceInfo device, Shape shape, Drift system, List<Rule> rules, int replications) {
    var budget = new Budget(device);
    long blockBytes = shape.bytes(shape.values() * shape.block() * rules.size());
    budget.require(
        blockBytes, 4 * blockBytes, rules.size() + " settings with " + shape.n() + " weights");
    long items = (long) device.computeUnits() * (device.isCpu() ? CPU_ITEMS : GPU_ITEMS);
    long wanted = Math.min(items * shape.lanes() / shape.team(), MAX_FILTERS) / rules.size();
    long most = Math.min(wanted, budget.transfer() / blockBytes * shape.block());
    // Even batches, so that the last is not mostly padding.
    int batches = Math.ceilDiv(replications, shape.padded((int) Math.max(most, 1)));
    int width = shape.padded(Math.ceilDiv(replications, batches));
    return Session.openFor(
        device,
        shape,
        Program.Data.SIMULATED,
        session -> new DeviceRunner(session, budget, system, rules, width));
  }

  private DeviceRunner(Session session, Budget budget, Drift system, List<Rule> rules, int width) {
    this.session = session;
    queue = session.queue();
    shape = session.shape();
    this.system = system;
    this.rules = rules;
    this.width = width;
    cpu = budget.device().isCpu();
    filters = new Shard(session, shape, width * rules.size());
    long rowBytes = shape.bytes(width * (system.n() + 1L));
    long errorBytes = shape.bytes(filters.filters());
    int capacity = Budget.steps(budget.transfer(), Math.max(rowBytes, errorBytes));
    rows = session.allocate(capacity * rowBytes);
    disturbances = session.allocate(capacity * shape.bytes(width * (system.drifting() + 1L)));
    trueWeights = session.allocate(shape.bytes((long) width * system.drifting()));
    errors = session.allocate(capacity * errorBytes);
    sums = session.allocate(2 * errorBytes);
    pacer = new Pacer(capacity, (long) filters.filters() * system.n());
  }

  @Override
  public int width() {
    return width;
  }

  @Override
  public void start(int firstReplication) {
    this.firstReplication = firstReplication;
    step = 0;
    filters.restart(filter -> rules.get(filter / width));
    session.zero(trueWeights);
  }

  @Override
  public long advance(long most) {
    int steps = pacer.next(most);
    long start = System.nanoTime();
    draw(rows, system.n(), system.n() + 1, 0, steps);
    draw(disturbances, system.drifting() + 1, system.drifting() + 1, 1, steps);
    queue.launch(
        queue,
        "observe",
        new long[] {width / shape.lanes()},
        group(1),
        rows,
        disturbances,
        trueWeights,
        system.drifting(),
        real(system.driftSd()),
        real(system.noiseSd()),
        steps);
    filters.launch(queue, queue, "learn", errors, steps, rows, width / shape.lanes());
    queue.launch(
        queue,
        "add_squares",
        new long[] {filters.filters() / shape.lanes()},
        group(1),
        errors,
        sums,
        steps);
    queue.finish();
    pacer.record(steps, System.nanoTime() - start);
    step += steps;
    return steps;
  }

  private void draw(Buffer out, int count, int rowLength, int set, int steps) {
    long[] items = {width / shape.lanes(), Math.ceilDiv(count, 4), steps};
    queue.launch(
        queue,
        "draw",
        items,
        group(3),
        out,
        count,
        rowLength,
        set,
        system.seed(),
        firstReplication,
        step);
  }

  /** A CPU driver compiles a kernel anew for each size of group, so there it is fixed. */
  private long @Nullable [] group(int dimensions) {
    return !cpu ? null : dimensions == 1 ? new long[] {1} : new long[] {1, 1, 1};
  }

  private Object real(double value) {
    if (shape.single()) {
      return (float) value;
    }
    return value;
  }

  @Override
  public void collect(double[] squares) {
    session.read(
        sums,
        0,
        shape.bytes(squares.length),
        memory -> Arrays.setAll(squares, filter -> shape.get(memory, filter)));
    session.zero(sums);
  }

  @Override
  public void close() {
    session.close();
  }
}
