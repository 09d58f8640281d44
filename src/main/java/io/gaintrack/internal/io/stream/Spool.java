package io.gaintrack.internal.io.stream;

import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.jspecify.annotations.Nullable;

/** A stack of rows in a temporary file, so that a table of any length can be read backward. */
public final class Spool implements Closeable {
  private static final int WINDOW_BYTES = 1 << 18;

  /** Each row's bytes are followed by its position and their count. */
  private static final int TRAILER_BYTES = Long.BYTES + Integer.BYTES;

  private final Path path;
  private final FileChannel file;

  /** The top of the stack, up to its position. The rest is in the file, up to {@link #stored}. */
  private ByteBuffer top = ByteBuffer.allocate(WINDOW_BYTES);

  private long stored;
  private long pushed;
  private long popped;
  private long position;

  public Spool() throws IOException {
    path = Files.createTempFile("gaintrack", null);
    file =
        FileChannel.open(
            path,
            StandardOpenOption.READ,
            StandardOpenOption.WRITE,
            StandardOpenOption.DELETE_ON_CLOSE);
  }

  /** Adds a row, with its line or number in the table. */
  public void push(long rowPosition, byte[] bytes, int offset, int length) throws IOException {
    if (top.remaining() < length + TRAILER_BYTES) {
      store();
      reserve(length + TRAILER_BYTES);
    }
    top.put(bytes, offset, length).putLong(rowPosition).putInt(length);
    pushed++;
  }

  /** Takes the last row off; null if there is none. Its bytes hold until the next call. */
  public @Nullable ByteBuffer pop() throws IOException {
    if (popped == pushed) {
      return null;
    }
    popped++;
    load(TRAILER_BYTES);
    int length = top.getInt(top.position() - Integer.BYTES);
    load(length + TRAILER_BYTES);
    position = top.getLong(top.position() - TRAILER_BYTES);
    top.position(top.position() - TRAILER_BYTES - length);
    return ByteBuffer.wrap(top.array(), top.position(), length);
  }

  /** The line or number of the row that was taken off last. */
  public long position() {
    return position;
  }

  /** The part of the rows that has been taken off. */
  public double progress() {
    return (double) popped / (double) Math.max(1, pushed);
  }

  private void store() throws IOException {
    try {
      for (top.flip(); top.hasRemaining(); ) {
        stored += file.write(top, stored);
      }
    } catch (IOException e) {
      throw new IOException(
          "--reverse could not copy the rows to %s (%s); GAINTRACK_OPTS=-Djava.io.tmpdir=DIR moves it"
              .formatted(path, e.getMessage()),
          e);
    }
    top.clear();
  }

  /** Makes room in the empty top. */
  private void reserve(int bytes) {
    if (top.capacity() < bytes) {
      top = ByteBuffer.allocate(bytes);
    }
  }

  /** Brings at least the last so many bytes of the stack into memory. */
  private void load(int bytes) throws IOException {
    if (top.position() >= bytes) {
      return;
    }
    store();
    reserve(bytes);
    top.limit((int) Math.min(stored, top.capacity()));
    stored -= top.limit();
    while (top.hasRemaining()) {
      if (file.read(top, stored + top.position()) < 0) {
        throw new EOFException(path + " was cut short");
      }
    }
  }

  @Override
  public void close() throws IOException {
    file.close();
  }
}
