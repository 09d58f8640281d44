package io.gaintrack.internal.lowrank;

import io.gaintrack.internal.runtime.Workers;
import io.gaintrack.internal.runtime.Workspace;
import java.util.Arrays;

/**
 * Runs a pass over long rows in chunks of columns that stay in the cache, on the workspace's
 * threads. The cuts depend on the width alone, and the chunks' sums are added in order, so no bit
 * depends on the number of threads.
 */
public final class ColumnChunks {
  /** The work on the columns {@code from} to {@code to}. */
  @FunctionalInterface
  public interface Pass {
    /** Leaves in {@code sums} this chunk's part of whatever the pass adds up. */
    void run(int worker, int from, int to, double[] sums);
  }

  /** Floats in a cache line. */
  private static final int LINE = 16;

  private final double[][] parts;
  private boolean backwards;

  /** With fewer columns, moving rows between the cores' caches costs more than threads save. */
  private static final int SHARED = 32_768;

  private final Workers workers;
  private final Workers.Task task;

  /** The width of even chunks of about {@code widest} columns at most, in whole cache lines. */
  public static int width(int columns, int widest) {
    return Math.ceilDiv(Math.ceilDiv(columns, Math.ceilDiv(columns, widest)), LINE) * LINE;
  }

  /** Prepares a pass that yields up to {@code sums} sums. */
  public ColumnChunks(Workspace space, int columns, int widest, int sums, Pass pass) {
    int width = width(columns, widest);

    double[][] own = new double[Math.ceilDiv(columns, width)][sums];
    parts = own;
    workers = columns < SHARED ? Workers.NONE : space.workers();
    task =
        (worker, chunk) -> {
          int from = chunk * width;
          pass.run(worker, from, from + Math.min(width, columns - from), own[chunk]);
        };
  }

  /** Makes it start at the last chunk, which the pass before it left in the cache. */
  ColumnChunks backwards() {
    backwards = true;
    return this;
  }

  public void run() {
    workers.run(parts.length, backwards, task);
  }

  /** Runs the pass, and puts its first {@code count} sums in {@code totals} from {@code at}. */
  public void sum(double[] totals, int at, int count) {
    run();
    Arrays.fill(totals, at, at + count, 0);
    for (double[] part : parts) {
      for (int i = 0; i < count; i++) {
        totals[at + i] += part[i];
      }
    }
  }
}
