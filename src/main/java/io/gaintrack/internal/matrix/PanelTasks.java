package io.gaintrack.internal.matrix;

import static io.gaintrack.internal.matrix.LaneSums.FOLDED_BYTES;
import static io.gaintrack.internal.matrix.PanelKernels.COLUMN_BYTES;
import static io.gaintrack.internal.matrix.PanelKernels.HEIGHT;
import static io.gaintrack.internal.matrix.Panels.SPAN;
import static io.gaintrack.internal.matrix.TileKernels.WIDTH;
import static io.gaintrack.internal.matrix.TileKernels.WINDOW;
import static io.gaintrack.internal.runtime.LanesF64.STRIDE;
import static io.gaintrack.internal.runtime.RealF64.BYTES;

import io.gaintrack.internal.runtime.Workspace;
import java.lang.foreign.MemorySegment;

/**
 * One thread's part in the two matrix products of a {@link BlockedCovariance}. A task writes only
 * its own panels of the result, so which thread runs it changes no bit.
 */
final class PanelTasks {
  /** So many columns of a panel stay in the first-level cache while every row passes them. */
  private static final int COLUMNS_AT_ONCE = 128;

  private static final long PACKED_BYTES = Panels.BAND * COLUMN_BYTES + STRIDE;

  private final Panels panels;
  private final MemorySegment entries;
  private final MemorySegment held;
  private final MemorySegment rows;

  /** The columns under a panel, each as one row; or the panel's part of −V. */
  private final MemorySegment packed;

  /** For each row, the mirror images' share of its product, as {@link LaneSums} has folded it. */
  private final MemorySegment folded;

  PanelTasks(
      Workspace space,
      Panels panels,
      MemorySegment entries,
      MemorySegment held,
      MemorySegment rows) {
    this.panels = panels;
    this.entries = entries;
    this.held = held;
    this.rows = rows;
    packed =
        space.allocate((Math.max(HEIGHT * PACKED_BYTES, panels.held(SPAN, 0)) + WINDOW) / BYTES);
    folded = space.allocate(panels.slots() * FOLDED_BYTES / BYTES);
  }

  /** P −= VVᵀ in a task's panels, for the first slots of V. */
  void downdate(int task, int slots) {
    int first = task * SPAN;
    int end = Math.min(first + SPAN, panels.count());
    PanelKernels.copy(
        held,
        panels.held(first, 0),
        COLUMN_BYTES,
        -1,
        packed,
        0,
        COLUMN_BYTES,
        (end - first) * panels.slots());
    for (int from = 0; from < panels.columns(end - 1); from += 4 * COLUMNS_AT_ONCE) {
      for (int panel = first; panel < end; panel++) {
        long at = panels.start(panel);
        long minusV = panels.held(panel - first, 0);
        int to = Math.min(from + 4 * COLUMNS_AT_ONCE, panels.columns(panel));
        for (int j = from; j < to; j += WIDTH) {
          TileKernels.outer(
              entries,
              at + j * COLUMN_BYTES,
              packed,
              minusV,
              held,
              panels.heldElement(j, 0),
              COLUMN_BYTES,
              BYTES,
              slots);
        }
      }
    }
  }

  /** Sets a task's panels of V to those of Px, for the rows in these slots. */
  void multiply(int task, int from, int to) {
    int first = task * SPAN;
    int end = Math.min(first + SPAN, panels.count());
    for (int panel = first; panel < end; panel++) {
      PanelKernels.clear(held, panels.held(panel, from), to - from);
    }
    for (int j = 0; j < panels.columns(end - 1); j += COLUMNS_AT_ONCE) {
      for (int panel = first; panel < end; panel++) {
        addColumns(panel, j, from, to);
      }
    }
    for (int top = first + 1; top < panels.count(); top = panels.bandEnd(top)) {
      for (int panel = first; panel < end && panel + 1 < panels.bandEnd(top); panel++) {
        addMirrorImages(panel, Math.max(top, panel + 1), panels.bandEnd(top), from, to);
      }
    }
  }

  private void addColumns(int panel, int first, int from, int to) {
    int count = Math.min(COLUMNS_AT_ONCE, panels.columns(panel) - first);
    long at = panels.start(panel) + first * COLUMN_BYTES;
    for (int slot = from; count > 0 && slot < to; slot += WIDTH) {
      long x = panels.row(slot) + (panels.top() + first) * BYTES;
      TileKernels.outer(
          held, panels.held(panel, slot), entries, at, rows, x, BYTES, panels.row(1), count);
    }
  }

  /**
   * The panel's rows go on, right of the diagonal, as the columns under it: here, those in a band.
   */
  private void addMirrorImages(int panel, int first, int end, int from, int to) {
    // The padding in the first panel has no columns.
    int skipped = panel == 0 ? panels.top() : 0;
    if (skipped > 0) {
      PanelKernels.clear(folded, 0, (int) (folded.byteSize() / COLUMN_BYTES));
    }
    long firstColumn = (panel * HEIGHT + skipped - panels.top()) * COLUMN_BYTES;
    for (int k = first; k < end; k++) {
      PanelKernels.copy(
          entries,
          panels.start(k) + firstColumn,
          COLUMN_BYTES,
          1,
          packed,
          skipped * PACKED_BYTES + (k - first) * COLUMN_BYTES,
          PACKED_BYTES,
          HEIGHT - skipped);
    }
    for (int slot = from; slot < to; slot += WIDTH) {
      long x = panels.row(slot) + first * COLUMN_BYTES;
      for (int j = skipped; j < HEIGHT; j += 4) {
        TileKernels.inner(
            folded,
            (slot - from) * FOLDED_BYTES + j / 4 * STRIDE,
            packed,
            j * PACKED_BYTES,
            PACKED_BYTES,
            rows,
            x,
            panels.row(1),
            STRIDE,
            4 * (end - first));
      }
    }
    LaneSums.addTo(held, panels.held(panel, from), COLUMN_BYTES, 1, folded, to - from);
  }
}
