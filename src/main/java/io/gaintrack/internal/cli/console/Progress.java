package io.gaintrack.internal.cli.console;

import java.io.Console;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Locale;

/** A progress bar with the time left. It shows only on a terminal, once a job proves slow. */
public final class Progress implements AutoCloseable {
  private static final long FIRST_NANOS = 700_000_000;
  private static final long REDRAW_NANOS = 200_000_000;
  private static final int CELLS = 24;
  private static final int RATE_DRAWS = 8;

  private record Moment(long nanos, double share) {}

  private final PrintWriter err;
  private final String label;
  private final boolean visible;
  private final long start = System.nanoTime();
  private final Deque<Moment> history = new ArrayDeque<>();
  private long nextDraw = FIRST_NANOS;
  private int drawnWidth;

  public Progress(PrintWriter err, String label) {
    this.err = err;
    this.label = label;
    visible = errorIsTerminal();
  }

  // In JDK 25, System.console() is null again when there is no terminal.
  @SuppressWarnings("SystemConsoleNull")
  private static boolean errorIsTerminal() {
    try {
      // Linux can tell for standard error itself, so the bar also shows when output is redirected.
      String device = Files.readSymbolicLink(Path.of("/proc/self/fd/2")).toString();
      return device.startsWith("/dev/pts/") || device.startsWith("/dev/tty");
    } catch (IOException | UnsupportedOperationException e) {
      Console console = System.console();
      return console != null && console.isTerminal();
    }
  }

  /** Reports the share that is done, from 0 to 1. Any thread may call it. */
  public synchronized void update(double done) {
    if (!visible || done <= 0) {
      return;
    }
    long elapsed = System.nanoTime() - start;
    if (elapsed < nextDraw) {
      return;
    }
    nextDraw = elapsed + REDRAW_NANOS;
    double share = Math.min(done, 1);
    int filled = (int) (share * CELLS);
    // The rate of the last few seconds, since the first ones go to the JIT compiler.
    history.addLast(new Moment(elapsed, share));
    Moment earlier = history.size() > RATE_DRAWS ? history.removeFirst() : history.getFirst();
    String left = "";
    if (history.size() == RATE_DRAWS && share > earlier.share()) {
      double nanos = (1 - share) / (share - earlier.share()) * (double) (elapsed - earlier.nanos());
      long seconds = Math.round(nanos / 1e9);
      left = String.format(Locale.ROOT, "%d:%02d left", seconds / 60, seconds % 60);
    }
    String bar = "#".repeat(filled) + ".".repeat(CELLS - filled);
    draw(String.format(Locale.ROOT, "%s [%s] %3.0f%%  %s", label, bar, 100 * share, left));
  }

  /** Erases the bar. */
  @Override
  public synchronized void close() {
    if (drawnWidth > 0) {
      draw("");
    }
  }

  private void draw(String line) {
    err.print(line + " ".repeat(Math.max(0, drawnWidth - line.length())) + "\r");
    err.flush();
    drawnWidth = line.length();
  }
}
