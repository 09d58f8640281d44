package io.gaintrack.internal.opencl;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import org.jspecify.annotations.Nullable;

/** The host's copy of some neighbouring filters, so that visiting each in turn takes few trips. */
final class StatePage {
  private static final long BYTES = 256 << 10;

  private final Session session;
  private final Shape shape;
  private final long filterBytes;
  private final int capacity;
  private final MemorySegment memory;
  private @Nullable Shard shard;
  private int first;
  private long bytes;
  private boolean changed;

  StatePage(Session session, Shape shape) {
    this.session = session;
    this.shape = shape;
    filterBytes = shape.bytes(shape.values());
    capacity = shape.padded((int) Math.max(1, BYTES / filterBytes));
    memory = Arena.ofAuto().allocate(capacity * filterBytes);
  }

  double[] state(Shard owner, int filter) {
    turnTo(owner, filter);
    return shape.state(memory, filter - first);
  }

  void setState(Shard owner, int filter, double[] state) {
    turnTo(owner, filter);
    shape.setState(memory, filter - first, state);
    changed = true;
  }

  private void turnTo(Shard owner, int filter) {
    int start = filter / capacity * capacity;
    if (owner != shard || start != first) {
      release();
      first = start;
      bytes = Math.min(capacity, owner.filters() - first) * filterBytes;
      session.read(owner.state(), first * filterBytes, bytes, memory::copyFrom);
      shard = owner;
    }
  }

  /** Sends back any change and forgets the copy, before the device works on the state. */
  void release() {
    if (changed && shard != null) {
      session.write(
          shard.state(), first * filterBytes, bytes, to -> to.copyFrom(memory.asSlice(0, bytes)));
    }
    changed = false;
    shard = null;
  }
}
