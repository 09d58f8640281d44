package io.gaintrack.io;

import java.io.Flushable;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;

/**
 * A stream that may keep its reader waiting. A blocked read cannot be interrupted, so another
 * thread does the waiting, and {@link #abandon} frees the reader from it.
 */
final class Pipe extends InputStream {
  private final InputStream in;
  private Flushable beforeWaiting = () -> {};
  private @Nullable ExecutorService waiter;
  private volatile @Nullable Future<Integer> waiting;
  private volatile boolean abandoned;

  Pipe(InputStream in) {
    this.in = in;
  }

  void beforeWaiting(Flushable output) {
    beforeWaiting = output;
  }

  /** Makes this and any later wait end in InterruptedIOException. Any thread may call it. */
  void abandon() {
    abandoned = true;
    Future<Integer> read = waiting;
    if (read != null) {
      read.cancel(false);
    }
  }

  @Override
  public int read(byte[] buffer, int offset, int length) throws IOException {
    if (in.available() > 0) {
      return in.read(buffer, offset, length);
    }
    beforeWaiting.flush();
    if (waiter == null) {
      waiter = Executors.newSingleThreadExecutor(Thread.ofPlatform().daemon().factory());
    }
    Future<Integer> read = waiter.submit(() -> in.read(buffer, offset, length));
    waiting = read;
    if (abandoned) {
      read.cancel(false);
    }
    try {
      return read.get();
    } catch (CancellationException e) {
      throw new InterruptedIOException("stopped waiting for input");
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("stopped waiting for input");
    } catch (ExecutionException e) {
      throw e.getCause() instanceof IOException cause ? cause : new IOException(e.getCause());
    }
  }

  @Override
  public int read() throws IOException {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
  }

  @Override
  public int available() throws IOException {
    return in.available();
  }

  @Override
  public void close() throws IOException {
    if (waiter != null) {
      waiter.shutdown();
    }
    in.close();
  }
}
