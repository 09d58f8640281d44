package io.gaintrack.internal.opencl;

import java.lang.foreign.MemorySegment;
import java.util.function.Consumer;

/** The queue and the buffers for one launch of a bank, from its rows to its errors. */
final class Slot {
  private final Session session;
  private final Queue queue;
  private final Buffer rows;
  private final Buffer errors;

  // The host's side of each buffer, unless the device works in the host's memory.
  private final boolean pinned;
  private final MemorySegment hostRows;
  private final MemorySegment hostErrors;

  Slot(Session session, boolean pinned, long rowBytes, long errorBytes) {
    this.session = session;
    this.pinned = pinned;
    queue = pinned ? session.newQueue() : session.queue();
    rows = session.allocate(rowBytes);
    errors = session.allocate(errorBytes);
    hostRows = pinned ? session.pin(rowBytes) : MemorySegment.NULL;
    hostErrors = pinned ? session.pin(errorBytes) : MemorySegment.NULL;
  }

  Queue queue() {
    return queue;
  }

  Buffer rows() {
    return rows;
  }

  Buffer errors() {
    return errors;
  }

  /** Starts to send what the writer writes. */
  void sendRows(long bytes, Consumer<MemorySegment> writer) {
    if (pinned) {
      MemorySegment part = hostRows.asSlice(0, bytes);
      writer.accept(part);
      queue.upload(part, rows);
    } else {
      session.write(rows, 0, bytes, writer);
    }
  }

  /** Sets the device to work, and has it send back the errors when it is done. */
  void requestErrors(long bytes) {
    if (pinned) {
      queue.download(errors, hostErrors.asSlice(0, bytes));
    }
    queue.flush();
  }

  /** Waits for the errors that were requested. */
  void receiveErrors(long bytes, Consumer<MemorySegment> reader) {
    if (pinned) {
      queue.finish();
      reader.accept(hostErrors);
    } else {
      session.read(errors, 0, bytes, reader);
    }
  }
}
