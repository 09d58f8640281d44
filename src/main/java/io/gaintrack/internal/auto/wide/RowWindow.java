package io.gaintrack.internal.auto.wide;

import io.gaintrack.internal.checkpoint.CheckpointException;
import io.gaintrack.internal.checkpoint.CheckpointReader;
import io.gaintrack.internal.checkpoint.CheckpointWriter;
import io.gaintrack.internal.lowrank.ColumnChunks;
import io.gaintrack.internal.runtime.RealF32;
import io.gaintrack.internal.runtime.Workspace;
import java.io.IOException;
import java.lang.foreign.MemorySegment;

/**
 * The latest rows, in float32, and their targets. Rows are numbered from the first ever added.
 *
 * <p>The columns are cut into panels, each of which holds its part of every row, so that a sweep
 * over a panel reads memory in order.
 */
final class RowWindow {
  /** About the most columns in a panel. A sweep's vectors then stay in the first-level cache. */
  static final int PANEL = 1024;

  private static final int LINE = 16;

  final int columns;
  final int capacity;
  final MemorySegment memory;

  /** Bytes from one row to the next, within a panel. */
  final long stride;

  private final int width;
  private final double[] targets;
  private final float[] narrowed;
  private long rows;

  RowWindow(Workspace space, int columns, int capacity) {
    this.columns = columns;
    this.capacity = capacity;
    width = ColumnChunks.width(columns, PANEL);
    // An odd number of cache lines, so that the rows do not compete for the same cache sets.
    stride = ((width / LINE) | 1L) * LINE * Float.BYTES;
    memory = space.allocate(stride / Double.BYTES * capacity * Math.ceilDiv(columns, width));
    targets = new double[capacity];
    narrowed = new float[columns];
  }

  void clear() {
    rows = 0;
  }

  /** How many rows were ever added. */
  long rows() {
    return rows;
  }

  /** How many of them it still holds. */
  int size() {
    return (int) Math.min(rows, capacity);
  }

  void add(double[] row, double target) {
    for (int j = 0; j < narrowed.length; j++) {
      narrowed[j] = (float) row[j];
    }
    for (int from = 0; from < columns; from += width) {
      long at = at(rows, from) + (long) from * Float.BYTES;
      MemorySegment.copy(
          narrowed, from, memory, RealF32.LAYOUT, at, Math.min(width, columns - from));
    }
    targets[(int) (rows++ % capacity)] = target;
  }

  /** Where a row's column 0 would be in the {@link #memory}, counting back from this column. */
  long at(long row, int column) {
    long panel = column / width;
    return (panel * capacity + row % capacity) * stride - panel * width * Float.BYTES;
  }

  /** Reads {@code count} values of one column, from the row {@code first} on. */
  void readColumn(int column, long first, int count, double[] out) {
    int slot = (int) (first % capacity);
    long start = at(0, column);
    for (int i = 0; i < count; i++) {
      out[i] = RealF32.get(memory, start + slot * stride, column);
      slot = slot + 1 == capacity ? 0 : slot + 1;
    }
  }

  void readTargets(long first, int count, double[] out) {
    int slot = (int) (first % capacity);
    int untilWrap = Math.min(count, capacity - slot);
    System.arraycopy(targets, slot, out, 0, untilWrap);
    System.arraycopy(targets, 0, out, untilWrap, count - untilWrap);
  }

  void save(CheckpointWriter out) throws IOException {
    out.writeLong(rows);
    for (long row = rows - size(); row < rows; row++) {
      out.writeDouble(targets[(int) (row % capacity)]);

      for (int j = 0; j < columns; j++) {
        out.writeInt(Float.floatToRawIntBits(RealF32.get(memory, at(row, j), j)));
      }
    }
  }

  void load(CheckpointReader in) throws IOException {
    long total = in.readLong();
    if (total < 0 || total > 1L << 53) {
      throw new CheckpointException("the checkpoint is damaged: a count is out of range");
    }
    double[] row = new double[columns];
    for (rows = Math.max(0, total - capacity); rows < total; ) {
      double target = in.readFinite();
      for (int j = 0; j < columns; j++) {
        row[j] = Float.intBitsToFloat(in.readInt());
        if (!Double.isFinite(row[j])) {
          throw new CheckpointException("the checkpoint is damaged: a number is not finite");
        }
      }
      add(row, target);
    }
  }
}
