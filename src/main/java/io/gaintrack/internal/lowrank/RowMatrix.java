package io.gaintrack.internal.lowrank;

import static io.gaintrack.internal.lowrank.Products.BLOCK;

import io.gaintrack.internal.checkpoint.CheckpointReader;
import io.gaintrack.internal.checkpoint.CheckpointWriter;
import io.gaintrack.internal.runtime.RealF64;
import io.gaintrack.internal.runtime.Workspace;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;

/**
 * An off-heap matrix of a few long rows, with products that take four rows at a time.
 *
 * <p>A product with the first {@code count} rows goes on to the end of their last block, so arrays
 * of coefficients have {@link #whole} blocks, with zeros past the count. It covers the columns
 * {@code from} to {@code to}, and on to the end of their last vector.
 */
public final class RowMatrix {
  private static final int LINE = 8;

  private final int columns;
  private final int lanes;
  private final long stride;
  private final MemorySegment memory;
  private final MemorySegment[] rows;

  /** One for each thread. */
  private final Products[] products;

  public RowMatrix(Workspace space, int rowCount, int columns) {
    this.columns = columns;
    lanes = space.lanes();
    // An odd number of cache lines, so that the rows do not compete for the same cache sets.
    long length = (Math.ceilDiv(columns, LINE) | 1L) * LINE;
    stride = length * Double.BYTES;
    memory = space.allocate(length * whole(rowCount));
    rows = new MemorySegment[rowCount];
    Arrays.setAll(rows, i -> memory.asSlice(i * stride, stride));
    products = new Products[space.workers().threads()];
    Arrays.setAll(products, _ -> Products.create(space));
  }

  /** The count, rounded up to whole blocks. */
  public static int whole(int count) {
    return Math.ceilDiv(count, BLOCK) * BLOCK;
  }

  public int rows() {
    return rows.length;
  }

  public MemorySegment row(int i) {
    return rows[i];
  }

  public double get(int i, int j) {
    return RealF64.get(rows[i], j);
  }

  public void set(int i, int j, double value) {
    RealF64.set(rows[i], j, value);
  }

  public void add(int i, int j, double value) {
    set(i, j, get(i, j) + value);
  }

  public void read(int i, double[] values, int length) {
    MemorySegment.copy(rows[i], RealF64.LAYOUT, 0, values, 0, length);
  }

  /** Sets the start of a row, and zeroes the rest. */
  public void write(int i, double[] values, int length) {
    MemorySegment.copy(values, 0, rows[i], RealF64.LAYOUT, 0, length);
    for (long j = length; j < stride / Double.BYTES; j++) {
      RealF64.set(rows[i], j, 0);
    }
  }

  /** out[i] = rowᵢ·x. */
  public void times(int worker, int count, MemorySegment x, int from, int to, double[] out) {
    long at = bytes(from);
    for (int i = 0; i < count; i += BLOCK) {
      products[worker].dots(memory, i * stride + at, stride, x, at, bytes(to) - at, out, i);
    }
  }

  /** x += Σ cᵢ·rowᵢ. */
  public void combine(int worker, int count, double[] c, MemorySegment x, int from, int to) {
    long at = bytes(from);
    for (int i = 0; i < count; i += BLOCK) {
      products[worker].combine(memory, i * stride + at, stride, x, at, bytes(to) - at, c, i);
    }
  }

  /** rowᵢ += cᵢ·x. */
  void addOuter(int worker, int count, double[] c, MemorySegment x, int from, int to) {
    long at = bytes(from);
    for (int i = 0; i < count; i += BLOCK) {
      products[worker].addOuter(memory, i * stride + at, stride, x, at, bytes(to) - at, c, i);
    }
  }

  /** Copies these columns of x into row i. */
  void copy(MemorySegment x, int i, int from, int to) {
    MemorySegment.copy(x, bytes(from), rows[i], bytes(from), bytes(to) - bytes(from));
  }

  /** Zeroes these columns of row i. */
  void clear(int i, int from, int to) {
    for (int j = from; j < to; j++) {
      RealF64.set(rows[i], j, 0);
    }
  }

  private long bytes(int column) {
    return (long) ((column + lanes - 1) & -lanes) * Double.BYTES;
  }

  public void clear() {
    memory.fill((byte) 0);
  }

  /** Writes the first rows one after another, without padding. */
  public void save(CheckpointWriter out, int count) throws IOException {
    for (int i = 0; i < count; i++) {
      for (int j = 0; j < columns; j++) {
        out.writeDouble(get(i, j));
      }
    }
  }

  public void load(CheckpointReader in, int count) throws IOException {
    for (int i = 0; i < count; i++) {
      for (int j = 0; j < columns; j++) {
        set(i, j, in.readFinite());
      }
    }
  }
}
