package io.gaintrack.internal.opencl;

import io.gaintrack.internal.lanes.Rule;
import java.lang.foreign.MemorySegment;
import java.util.function.IntFunction;
import java.util.stream.Stream;

/** Filters whose state is one buffer on the device, and which one launch takes together. */
final class Shard {
  private final Session session;
  private final Shape shape;
  private final int filters;
  private final Buffer state;

  /** Allocates a whole number of blocks of filters. */
  Shard(Session session, Shape shape, int filters) {
    this.session = session;
    this.shape = shape;
    this.filters = filters;
    state = session.allocate(shape.bytes(filters * shape.values()));
  }

  int filters() {
    return filters;
  }

  Buffer state() {
    return state;
  }

  /** Gives each filter its rule, and zero weights. */
  void restart(IntFunction<Rule> rules) {
    session.write(state, 0, state.bytes(), memory -> restart(rules, memory));
  }

  private void restart(IntFunction<Rule> rules, MemorySegment memory) {
    double[] zeros = new double[shape.n()];
    for (int filter = 0; filter < filters; filter++) {
      Rule rule = rules.apply(filter);
      long column = shape.column(filter, shape.values());
      shape.set(memory, column, rule.free());
      shape.set(memory, column + shape.block(), rule.noise());
      shape.setState(memory, filter, rule.initialState(zeros));
    }
  }

  /**
   * Queues a kernel of filters.cl.
   *
   * @param after the queue whose last kernel must end first
   * @param streams the STREAM_PARAMETERS
   */
  void launch(
      Queue queue, Queue after, String kernel, Buffer errors, int steps, Object... streams) {
    queue.launch(
        after,
        kernel,
        new long[] {(long) filters / shape.lanes() * shape.team()},
        new long[] {shape.groupSize()},
        Stream.concat(Stream.of(state, errors, steps), Stream.of(streams)).toArray());
  }
}
