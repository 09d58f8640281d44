package io.gaintrack.internal.runtime;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Shares tasks out among a number of threads, of which the caller's is one.
 *
 * <p>A job may be one pass of one step, so handing it over allocates nothing and takes no lock.
 * Each thread starts on the same share of every job, which is still in its cache, and then takes
 * what is left of the others. So the caller never waits for a helper that has no core to start on.
 */
public final class Workers implements AutoCloseable {
  /** One piece of a job. */
  @FunctionalInterface
  public interface Task {
    /** Runs on the thread numbered {@code worker}, from 0, which runs nothing else meanwhile. */
    void run(int worker, int index);
  }

  /** A part of a range of items. */
  @FunctionalInterface
  public interface Range {
    void run(int worker, long from, long to);
  }

  /** The caller alone. It has no state, so any number of threads may use it at once. */
  public static final Workers NONE = new Workers(1);

  /** Weight updates that take about as long as waking a thread. */
  private static final long MIN_SHARE = 1 << 16;

  /** Ranges for each thread, so that one that is held up does not hold up the job. */
  private static final int RANGES_EACH = 16;

  /** In a run of short jobs, a wait ends sooner than a sleeping thread would wake. */
  private static final long SPIN_NANOS = 200_000;

  /** A helper that has slept this long ends, in case nobody closes its owner. */
  private static final long SLEEP_NANOS = 60_000_000_000L;

  /** Elements between two shares, which keeps them on different cache lines. */
  private static final int APART = 16;

  private final Helper[] helpers;

  /** The unclaimed tasks of each share: the first in the high half, the end in the low. */
  private final AtomicLongArray shares;

  private final AtomicInteger unfinished = new AtomicInteger();
  private final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();
  private volatile @Nullable Thread sleepingCaller;
  private volatile boolean closed;

  // Written before the shares, and read only after a claim on one.
  private Task task = (_, _) -> {};
  private boolean backwards;

  public Workers(int threads) {
    shares = new AtomicLongArray((threads + 1) * APART);
    helpers = new Helper[threads - 1];
    for (int i = 0; i < helpers.length; i++) {
      helpers[i] = new Helper(i + 1);
    }
  }

  public int threads() {
    return helpers.length + 1;
  }

  /**
   * Covers the items 0 to {@code count}, on one thread if there is little to do.
   *
   * @param work about how many weight updates all of them take
   */
  public void split(long count, long work, Range range) {
    int parts = (int) Math.min(Math.min(count, work / MIN_SHARE), (long) threads() * RANGES_EACH);
    if (parts < 2 || threads() == 1) {
      range.run(0, 0, count);
    } else {
      run(
          parts,
          (worker, part) -> range.run(worker, count * part / parts, count * (part + 1) / parts));
    }
  }

  /** Runs tasks 0 to {@code count}. After a failure it starts no more, waits, and rethrows it. */
  public void run(int count, Task task) {
    run(count, false, task);
  }

  /** The same. Going backwards, a thread starts on what the last job left in its cache. */
  public void run(int count, boolean backwards, Task task) {
    int used = Math.min(threads(), count);
    if (used < 2) {
      for (int i = 0; i < count; i++) {
        task.run(0, backwards ? count - 1 - i : i);
      }
      return;
    }
    this.task = task;
    this.backwards = backwards;
    unfinished.set(count);
    for (int share = used - 1; share >= 0; share--) {
      long first = (long) count * share / used;
      shares.set(slot(share), first << Integer.SIZE | (long) count * (share + 1) / used);
    }
    for (int i = 0; i < used - 1; i++) {
      helpers[i].wake();
    }
    work(0);
    awaitHelpers();
    switch (failure.get() == null ? null : failure.getAndSet(null)) {
      case null -> {}
      case Error error -> throw error;
      case RuntimeException exception -> throw exception;
      case Throwable other -> throw new IllegalStateException(other);
    }
  }

  private static int slot(int share) {
    return (share + 1) * APART - 1;
  }

  private void work(int worker) {
    int done = 0;
    for (int i = 0; i < threads(); i++) {
      int share = (worker + i) % threads();
      for (int index = claim(share, i > 0); index >= 0; index = claim(share, i > 0)) {
        done++;
        try {
          if (failure.get() == null) {
            task.run(worker, index);
          }
        } catch (RuntimeException | Error e) {
          failure.compareAndSet(null, e);
          done += abandon();
        }
      }
    }
    if (done > 0 && unfinished.addAndGet(-done) == 0) {
      LockSupport.unpark(sleepingCaller);
    }
  }

  /** Returns a task of a share, or −1. Its owner and the others work from opposite ends. */
  private int claim(int share, boolean stealing) {
    for (long left = shares.get(slot(share)); size(left) > 0; left = shares.get(slot(share))) {
      boolean last = backwards != stealing;
      if (shares.compareAndSet(slot(share), left, last ? left - 1 : left + (1L << Integer.SIZE))) {
        return last ? (int) left - 1 : (int) (left >>> Integer.SIZE);
      }
    }
    return -1;
  }

  private static int size(long share) {
    return (int) share - (int) (share >>> Integer.SIZE);
  }

  /** Claims all the tasks that are left, and returns their number. */
  private int abandon() {
    int count = 0;
    for (int share = 0; share < threads(); share++) {
      count += size(shares.getAndSet(slot(share), 0));
    }
    return count;
  }

  /** Sleeping frees this core for a helper that has lost its own in the middle of a task. */
  private void awaitHelpers() {
    long start = System.nanoTime();
    boolean interrupted = false;
    while (unfinished.get() > 0) {
      if (!spins(start)) {
        sleepingCaller = Thread.currentThread();
        if (unfinished.get() > 0) {
          LockSupport.park(this);
        }
        sleepingCaller = null;
        interrupted |= Thread.interrupted();
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  /** Waits for a moment, unless that has gone on too long. Soon it offers the core to others. */
  @SuppressWarnings("ThreadPriorityCheck") // Yielding is only for speed; nothing rests on it.
  private static boolean spins(long since) {
    long waited = System.nanoTime() - since;
    if (waited < SPIN_NANOS / 10) {
      Thread.onSpinWait();
    } else if (waited < SPIN_NANOS) {
      Thread.yield();
    }
    return waited < SPIN_NANOS;
  }

  /** Ends the helpers, and waits until they have gone. */
  @Override
  public void close() {
    closed = true;
    for (Helper helper : helpers) {
      helper.join();
    }
  }

  private enum State {
    ABSENT,
    AWAKE,
    ASLEEP
  }

  /** A thread, started when there is first work for it. */
  private final class Helper implements Runnable {
    private final int worker;
    private final AtomicReference<State> state = new AtomicReference<>(State.ABSENT);
    private @Nullable Thread thread;

    Helper(int worker) {
      this.worker = worker;
    }

    void wake() {
      if (state.get() == State.AWAKE) {
        return;
      }
      if (state.getAndSet(State.AWAKE) == State.ABSENT) {
        thread = Thread.ofPlatform().daemon().name("gaintrack-" + worker).start(this);
      } else {
        LockSupport.unpark(thread);
      }
    }

    @Override
    public void run() {
      long idleSince = System.nanoTime();
      while (!closed) {
        if (hasWork()) {
          work(worker);
          idleSince = System.nanoTime();
        } else if (!spins(idleSince)) {
          if (!sleeps()) {
            return;
          }
          idleSince = System.nanoTime();
        }
      }
    }

    private boolean hasWork() {
      return size(shares.get(slot(worker))) > 0;
    }

    /** Returns false if nobody woke it. */
    private boolean sleeps() {
      state.set(State.ASLEEP);
      long start = System.nanoTime();
      while (state.get() == State.ASLEEP && !hasWork() && !closed) {
        if (System.nanoTime() - start >= SLEEP_NANOS) {
          return !state.compareAndSet(State.ASLEEP, State.ABSENT);
        }
        LockSupport.parkNanos(this, SLEEP_NANOS);
      }
      state.set(State.AWAKE);
      return true;
    }

    void join() {
      if (thread != null) {
        LockSupport.unpark(thread);
        try {
          thread.join();
        } catch (InterruptedException e) {
          Thread.currentThread().interrupt();
        }
      }
    }
  }
}
