package io.gaintrack.internal.cli.console;

import io.gaintrack.internal.io.Table;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.PrintWriter;

/**
 * One pass over a table, with a progress bar. Until it is closed, an interrupt only ends it early.
 */
public final class Pass implements AutoCloseable {
  /** The progress bar is looked at about once in this many cells. */
  private static final int CELLS_PER_UPDATE = 1 << 14;

  /** Deals with the next row; false if there is none. */
  @FunctionalInterface
  public interface Step {
    boolean next() throws IOException;
  }

  private final Table table;
  private final PrintWriter err;
  private final Interrupt interrupt;

  public Pass(Table table, PrintWriter err) {
    this.table = table;
    this.err = err;
    interrupt = new Interrupt(table::stopWaiting);
  }

  public void run(Step step) throws IOException {
    int rowsPerUpdate = Math.max(16, CELLS_PER_UPDATE / table.names().size());
    try (var progress = new Progress(err, "reading")) {
      for (int untilUpdate = rowsPerUpdate; !interrupt.isRequested() && step.next(); ) {
        if (--untilUpdate == 0 && !table.isPipe()) {
          untilUpdate = rowsPerUpdate;
          progress.update(table.progress());
        }
      }
    } catch (InterruptedIOException e) {
      if (!interrupt.isRequested()) {
        throw e;
      }
    }
  }

  public boolean wasInterrupted() {
    return interrupt.isRequested();
  }

  @Override
  public void close() {
    interrupt.close();
  }
}
