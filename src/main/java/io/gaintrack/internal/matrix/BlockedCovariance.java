package io.gaintrack.internal.matrix;

import static io.gaintrack.internal.matrix.LaneSums.FOLDED_BYTES;
import static io.gaintrack.internal.matrix.PanelKernels.COLUMN_BYTES;
import static io.gaintrack.internal.matrix.PanelKernels.HEIGHT;
import static io.gaintrack.internal.matrix.Panels.GROUP;
import static io.gaintrack.internal.matrix.TileKernels.WIDTH;
import static io.gaintrack.internal.matrix.TileKernels.WINDOW;
import static io.gaintrack.internal.runtime.LanesF64.COUNT;
import static io.gaintrack.internal.runtime.LanesF64.STRIDE;
import static io.gaintrack.internal.runtime.RealF64.BYTES;

import io.gaintrack.internal.runtime.RealF64;
import io.gaintrack.internal.runtime.Workers;
import io.gaintrack.internal.runtime.Workspace;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;

/**
 * P = P₀ + diag(q) − VVᵀ: the changes of the last few steps are held back, and enter P₀ together
 * when V is full. Until then P₀ stands still, so it can multiply the coming rows all at once.
 *
 * <p>V has a slot for each step. A slot ahead holds P₀x for its row, and that becomes the downdate.
 * P₀x adds the same terms in the same order for one row or many, and P₀ moves by the count of
 * downdates alone, so what was foreseen changes no bit.
 */
final class BlockedCovariance extends Covariance {
  /** With fewer rows, packing the columns costs more than it saves. */
  private static final int LEAST_BLOCK = 3;

  private final Panels panels;
  private final long topBytes;

  /** V, in panels. */
  private final MemorySegment held;

  /** In each slot, as one plain row: the downdate again, or else the row that is foreseen. */
  private final MemorySegment rows;

  private final MemorySegment drift;
  private final MemorySegment ones;
  private final MemorySegment work;

  /** Lanes on their way to a sum. Zero between calls. */
  private final MemorySegment sums;

  private final MemorySegment folded;

  private final long overlapBytes;

  /** −Vᵀx, for each row of a group. */
  private final MemorySegment overlaps;

  private final Workers.Task multiplyTask;
  private final Workers.Task downdateTask;

  /** The slots below these hold a downdate; or else a row's product; or else at least the row. */
  private int downdates;

  private int multiplied;
  private int foreseen;

  /**
   * The products in the slots below this have lost the share of the first {@link #taken} downdates.
   */
  private int corrected;

  private int taken;
  private boolean drifted;

  BlockedCovariance(Workspace space, Panels panels) {
    super(space, (panels.start(panels.count()) + WINDOW) / BYTES);
    this.panels = panels;
    topBytes = panels.top() * BYTES;
    held = space.allocate((panels.held(panels.count(), 0) + WINDOW) / BYTES);
    rows = space.allocate((panels.row(panels.slots()) + WINDOW) / BYTES);
    drift = space.allocate(panels.length());
    work = space.allocate(panels.length());
    sums = space.allocate((long) panels.length() * COUNT);
    folded = space.allocate(Math.max(panels.count(), GROUP) * FOLDED_BYTES / BYTES);
    overlapBytes = Math.ceilDiv(panels.depth(), HEIGHT) * COLUMN_BYTES;
    overlaps = space.allocate((GROUP * overlapBytes + WINDOW) / BYTES);
    ones = space.vector();
    space.fill(ones, 1);
    var tasks = new PanelTasks[space.workers().threads()];
    Arrays.setAll(tasks, _ -> new PanelTasks(space, panels, entries, held, rows));
    multiplyTask = (worker, task) -> tasks[worker].multiply(task, downdates, foreseen);
    // Lower panels are longer. Taken from both ends in turn, any share of them is as much work.
    downdateTask =
        (worker, k) ->
            tasks[worker].downdate(k % 2 == 0 ? panels.tasks() - 1 - k / 2 : k / 2, downdates);
  }

  @Override
  public int horizon() {
    return panels.depth() - downdates;
  }

  @Override
  public void foresee(int ahead, MemorySegment x, long at) {
    int slot = downdates + ahead;
    MemorySegment.copy(x, at, rows, panels.row(slot) + topBytes, vectorBytes);
    foreseen = slot + 1;
    multiplied = Math.min(multiplied, slot);
  }

  @Override
  public double multiply(MemorySegment x, long at, MemorySegment out) {
    long row = panels.row(downdates);
    if (foreseen <= downdates
        || MemorySegment.mismatch(
                x, at, at + vectorBytes, rows, row + topBytes, row + topBytes + vectorBytes)
            >= 0) {
      foresee(0, x, at);
    }
    if (multiplied <= downdates) {
      multiplyAhead();
    }
    if (corrected <= downdates) {
      correctAhead();
    }
    // Px = P₀x − V(Vᵀx) + q∘x
    PanelKernels.copy(
        held,
        panels.held(0, downdates),
        panels.held(1, 0),
        1,
        work,
        0,
        COLUMN_BYTES,
        panels.count());
    findOverlaps(taken, 1);
    for (int slot = taken; slot < downdates; slot++) {
      kernels.addScaled(
          work, 0, RealF64.get(overlaps, slot - taken), rows, panels.row(slot), work.byteSize());
    }
    PanelKernels.addProducts(work, drift, rows, row, panels.count());
    MemorySegment.copy(work, topBytes, out, 0, vectorBytes);
    return dot(out, x, at);
  }

  /** Takes V(Vᵀx), as far as V is known, from the next group of products. */
  private void correctAhead() {
    taken = multiplied - downdates > 1 ? downdates : 0;
    corrected = downdates + (taken > 0 ? GROUP : 1);
    if (taken > 0) {
      findOverlaps(0, GROUP);
      for (int panel = 0; panel < panels.count(); panel++) {
        for (int t = 0; t < GROUP; t += WIDTH) {
          TileKernels.outer(
              held,
              panels.held(panel, downdates + t),
              held,
              panels.held(panel, 0),
              overlaps,
              t * overlapBytes,
              BYTES,
              overlapBytes,
              taken);
        }
      }
    }
  }

  /** Sets the overlaps of the next rows with the downdates from a slot on. */
  private void findOverlaps(int from, int count) {
    long gap = panels.row(1);
    for (int first = from; first < downdates; first += HEIGHT) {
      for (int slot = first; slot < Math.min(first + HEIGHT, downdates); slot += 4) {
        for (int t = 0; t < count; t += WIDTH) {
          TileKernels.inner(
              folded,
              t * FOLDED_BYTES + (slot - first) / 4 * STRIDE,
              rows,
              panels.row(slot),
              gap,
              rows,
              panels.row(downdates + t),
              count == 1 ? 0 : gap,
              STRIDE,
              4 * panels.count());
        }
      }
      for (int t = 0; t < count; t++) {
        PanelKernels.clear(overlaps, t * overlapBytes + (first - from) * BYTES, 1);
      }
      LaneSums.addTo(overlaps, (first - from) * BYTES, overlapBytes, -1, folded, count);
    }
  }

  private void multiplyAhead() {
    corrected = 0;
    if (foreseen - downdates >= LEAST_BLOCK) {
      space.workers().run(panels.tasks(), multiplyTask);
      multiplied = foreseen;
      return;
    }
    // One row takes a single pass, in which each entry also stands for its mirror image.
    long row = panels.row(downdates);
    for (int panel = 0; panel < panels.count(); panel++) {
      long u = panels.held(panel, downdates);
      int columns = panels.columns(panel);
      PanelKernels.clear(held, u, 1);
      PanelKernels.sweep(
          entries,
          panels.start(panel),
          columns,
          rows,
          row + topBytes,
          held,
          u,
          Math.max(columns - HEIGHT, 0),
          rows,
          row + panel * COLUMN_BYTES,
          sums);
      if (panel > 0 && panel + 1 == panels.bandEnd(panel)) {
        PanelKernels.clear(folded, 0, 2);
        LaneSums.foldFours(sums, 0, folded, panels.top() / 4 * STRIDE, (columns - HEIGHT) / 4);
        LaneSums.addTo(held, panels.held(0, downdates), panels.held(1, 0), 1, folded, panel);
      }
    }
    multiplied = downdates + 1;
  }

  @Override
  public void downdate(MemorySegment g, double d) {
    long row = panels.row(downdates);
    MemorySegment.copy(g, 0, rows, row + topBytes, vectorBytes);
    PanelKernels.copy(
        rows, row, COLUMN_BYTES, 1 / Math.sqrt(d), rows, row, COLUMN_BYTES, panels.count());
    PanelKernels.copy(
        rows,
        row,
        COLUMN_BYTES,
        1,
        held,
        panels.held(0, downdates),
        panels.held(1, 0),
        panels.count());
    if (++downdates == panels.depth()) {
      settle();
    }
  }

  @Override
  void settle() {
    for (int i = 0; drifted && i < space.n(); i++) {
      addAt(index(i, i), heldDrift(i));
      RealF64.set(drift, panels.top() + i, 0);
    }
    if (downdates > 0) {
      space.workers().run(panels.tasks(), downdateTask);
    }
    drifted = false;
    downdates = 0;
    multiplied = 0;
    foreseen = 0;
  }

  @Override
  public void addDiagonal(double q) {
    kernels.addScaled(drift, topBytes, q, ones, 0, vectorBytes);
    drifted = true;
  }

  @Override
  public void addDiagonal(MemorySegment q) {
    kernels.addScaled(drift, topBytes, 1, q, 0, vectorBytes);
    drifted = true;
  }

  @Override
  public void add(Covariance q) {
    throw new UnsupportedOperationException("a whole matrix would outdate every product ahead");
  }

  @Override
  public void reset(double scale) {
    downdates = 0;
    super.reset(scale);
    settle();
  }

  @Override
  long index(int i, int j) {
    int row = panels.top() + i;
    return panels.start(row / HEIGHT) / BYTES + (long) j * HEIGHT + row % HEIGHT;
  }

  @Override
  public void set(int i, int j, double value) {
    settle();
    RealF64.set(entries, index(i, j), value);
    if (i < panels.columns((panels.top() + j) / HEIGHT)) {
      RealF64.set(entries, index(j, i), value);
    }
  }

  /** Reading must not move P₀, so it takes the steps that {@link #settle} would. */
  @Override
  public double get(int i, int j) {
    double value = stored(Math.max(i, j), Math.min(i, j)) + (i == j ? heldDrift(i) : 0);
    long first = panels.heldElement(i, 0);
    long second = panels.heldElement(j, 0);
    for (long k = 0; k < (long) downdates * HEIGHT; k += HEIGHT) {
      value = Math.fma(-RealF64.get(held, first, k), RealF64.get(held, second, k), value);
    }
    return value;
  }

  @Override
  double stored(int i, int j) {
    return RealF64.get(entries, index(i, j));
  }

  @Override
  int heldCount() {
    return downdates;
  }

  @Override
  double held(int slot, int i) {
    return RealF64.get(held, panels.heldElement(i, slot), 0);
  }

  @Override
  double heldDrift(int i) {
    return RealF64.get(drift, panels.top() + i);
  }
}
