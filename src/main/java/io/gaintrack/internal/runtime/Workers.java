package io.gaintrack.internal.runtime;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Shares tasks out among a number of threads, of which the caller's is one. */
public final class Workers implements AutoCloseable {
  /** One piece of a job. */
  @FunctionalInterface
  public interface Task {
    /** Runs on the thread numbered {@code worker}, from 0, which runs nothing else meanwhile. */
    void run(int worker, long index);
  }

  /** Weight updates that take about as long as waking a thread. */
  private static final long MIN_SHARE = 1 << 16;

  /** Ranges for each thread, so that one that is held up does not hold up the job. */
  private static final int RANGES_EACH = 16;

  /** In a run of short jobs, a wait ends sooner than a sleeping thread would wake. */
  private static final long SPIN_NANOS = 200_000;

  private final int threads;
  private final ThreadPoolExecutor pool;

  public Workers(int threads) {
    this.threads = threads;
    var factory = Thread.ofPlatform().daemon().name("gaintrack-", 1).factory();
    int helpers = Math.max(1, threads - 1);
    pool = new ThreadPoolExecutor(helpers, helpers, 1, TimeUnit.MINUTES, new Inbox(), factory);
    pool.allowCoreThreadTimeOut(true);
  }

  /** Keeps an idle helper awake for a moment. */
  private static final class Inbox extends LinkedBlockingQueue<Runnable> {
    private static final long serialVersionUID = 1;

    @Override
    public @Nullable Runnable poll(long timeout, TimeUnit unit) throws InterruptedException {
      spinUntil(() -> !isEmpty());
      return super.poll(timeout, unit);
    }
  }

  private static void spinUntil(BooleanSupplier condition) {
    long start = System.nanoTime();
    while (!condition.getAsBoolean() && System.nanoTime() - start < SPIN_NANOS) {
      Thread.onSpinWait();
    }
  }

  public int threads() {
    return threads;
  }

  /** A part of a range of items. */
  @FunctionalInterface
  public interface Range {
    void run(int worker, long from, long to);
  }

  /**
   * Covers the items 0 to {@code count}, on one thread if there is little to do.
   *
   * @param work about how many weight updates all of them take
   */
  public void split(long count, long work, Range range) {
    long parts = Math.min(Math.min(count, work / MIN_SHARE), (long) threads * RANGES_EACH);
    if (parts < 2 || threads == 1) {
      range.run(0, 0, count);
      return;
    }
    // A thread starts on the same share in each job, which is still in its cache.
    int shares = (int) Math.min(threads, parts);
    var taken = new AtomicLongArray(shares);
    run(
        parts,
        (worker, _) -> {
          for (int share = worker; ; share = (share + 1) % shares) {
            long part = parts * share / shares + taken.getAndIncrement(share);
            if (part < parts * (share + 1) / shares) {
              range.run(worker, count * part / parts, count * (part + 1) / parts);
              return;
            }
          }
        });
  }

  /** Runs tasks 0 to {@code count}. After a failure it starts no more, waits, and rethrows it. */
  public void run(long count, Task task) {
    var next = new AtomicLong();
    var failure = new AtomicReference<@Nullable Throwable>();
    List<CompletableFuture<?>> helpers = new ArrayList<>();
    for (int i = 1; i < Math.min(threads, count); i++) {
      int worker = i;
      helpers.add(CompletableFuture.runAsync(() -> work(worker, next, count, task, failure), pool));
    }
    work(0, next, count, task, failure);
    spinUntil(() -> helpers.stream().allMatch(CompletableFuture::isDone));
    helpers.forEach(CompletableFuture::join);
    if (failure.get() instanceof Error error) {
      throw error;
    }
    if (failure.get() instanceof RuntimeException exception) {
      throw exception;
    }
  }

  private static void work(
      int worker,
      AtomicLong next,
      long count,
      Task task,
      AtomicReference<@Nullable Throwable> failure) {
    try {
      for (long i = next.getAndIncrement(); i < count; i = next.getAndIncrement()) {
        task.run(worker, i);
      }
    } catch (RuntimeException | Error e) {
      failure.compareAndSet(null, e);
      next.set(count);
    }
  }

  @Override
  public void close() {
    pool.shutdown();
  }
}
