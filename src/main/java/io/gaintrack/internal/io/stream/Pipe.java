package io.gaintrack.internal.io.stream;

import java.io.Flushable;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.nio.ByteBuffer;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/**
 * A stream that may keep its reader waiting. A blocked read cannot be interrupted, so another
 * thread does the waiting, and {@link #abandon} frees the reader from it.
 */
public final class Pipe extends BulkInput {
  private final InputStream in;
  private final byte[] chunk = new byte[1 << 16];
  private final ByteBuffer arrived = ByteBuffer.wrap(chunk).limit(0);
  private boolean ended;
  private Flushable beforeWaiting = () -> {};
  private @Nullable ExecutorService waiter;
  private volatile @Nullable Future<Integer> waiting;
  private volatile boolean abandoned;

  public Pipe(InputStream in) {
    this.in = in;
  }

  public void beforeWaiting(Flushable output) {
    beforeWaiting = output;
  }

  /** Makes this and any later wait end in InterruptedIOException. Any thread may call it. */
  public void abandon() {
    abandoned = true;
    Future<Integer> read = waiting;
    if (read != null) {
      read.cancel(false);
    }
  }

  @Override
  public int read(byte[] buffer, int offset, int length) throws IOException {
    if (!arrived.hasRemaining()) {
      if (waiting == null && in.available() > 0) {
        return in.read(buffer, offset, length);
      }
      beforeWaiting.flush();
      await(Long.MAX_VALUE);
    }
    int count = Math.min(length, arrived.remaining());
    arrived.get(buffer, offset, count);
    return ended ? -1 : count;
  }

  /** Whether bytes or the end have come by that value of {@link System#nanoTime}. */
  public boolean isReadyBy(long nanoTime) throws IOException {
    return available() > 0 || await(nanoTime - System.nanoTime());
  }

  private boolean await(long nanos) throws IOException {
    if (ended) {
      return true;
    }
    if (waiter == null) {
      waiter = Executors.newSingleThreadExecutor(Thread.ofPlatform().daemon().factory());
    }
    Future<Integer> read = waiting;
    if (read == null) {
      read = waiter.submit(() -> in.read(chunk));
      waiting = read;
    }
    if (abandoned) {
      read.cancel(false);
    }
    try {
      int count = read.get(nanos, TimeUnit.NANOSECONDS);
      waiting = null;
      ended = count < 0;
      arrived.clear().limit(Math.max(0, count));
      return true;
    } catch (TimeoutException e) {
      return false;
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
  public int available() throws IOException {
    return arrived.remaining() + (waiting == null ? Math.min(in.available(), chunk.length) : 0);
  }

  @Override
  public void close() throws IOException {
    if (waiter != null) {
      waiter.shutdown();
    }
    in.close();
  }
}
