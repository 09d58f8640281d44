package io.gaintrack.internal.cli.console;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/** Holds off the exit after Ctrl-C or SIGTERM until it is closed, so that a command can save. */
public final class Interrupt implements AutoCloseable {
  /** A command that is stuck on a full pipe must not keep the process alive for good. */
  private static final long PATIENCE_SECONDS = 60;

  /** Time for a failure to save, which closes this on its way up, to be printed. */
  private static final long LAST_WORD_MILLIS = 200;

  private final CountDownLatch closed = new CountDownLatch(1);
  private final Thread command = Thread.currentThread();
  private final Thread hook;
  private volatile boolean requested;

  /** {@code wake} runs on another thread, to end any wait of the command's. */
  public Interrupt(Runnable wake) {
    hook = new Thread(() -> holdExit(wake));
    Runtime.getRuntime().addShutdownHook(hook);
  }

  private void holdExit(Runnable wake) {
    requested = true;
    wake.run();
    try {
      if (!closed.await(PATIENCE_SECONDS, TimeUnit.SECONDS)) {
        System.err.println("gaintrack: gave up waiting for the output to be written");
      }
      command.join(LAST_WORD_MILLIS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  public boolean isRequested() {
    return requested;
  }

  @Override
  public void close() {
    closed.countDown();
    try {
      Runtime.getRuntime().removeShutdownHook(hook);
    } catch (IllegalStateException alreadyExiting) {
      // The hook is running, and has just been released.
    }
  }
}
