package io.gaintrack.internal.auto.narrow;

import static io.gaintrack.internal.auto.narrow.Lanes.entry;
import static io.gaintrack.internal.runtime.RealF64.LAYOUT;

import java.lang.foreign.MemorySegment;
import java.util.Arrays;

/**
 * The lanes one after another. It works on copies in arrays, which are fast before C2 has compiled
 * anything; segments are not.
 */
final class ScalarLanes implements Lanes {
  private final int count;
  private final double[][] copies = new double[2][0];

  ScalarLanes(int count) {
    this.count = count;
  }

  @Override
  public int count() {
    return count;
  }

  /** Copies rows of a block to the start of one of the two arrays. */
  private double[] read(int which, MemorySegment block, long firstRow, int rows) {
    if (copies[which].length < rows * count) {
      copies[which] = new double[2 * rows * count];
    }
    MemorySegment.copy(
        block, LAYOUT, firstRow * count * Double.BYTES, copies[which], 0, rows * count);
    return copies[which];
  }

  private void write(double[] copy, MemorySegment block, long firstRow, int rows) {
    MemorySegment.copy(copy, 0, block, LAYOUT, firstRow * count * Double.BYTES, rows * count);
  }

  @Override
  public void dot(MemorySegment block, double[] z, double[] out) {
    double[] rows = read(0, block, 0, z.length);
    for (int k = 0; k < count; k++) {
      double sum = 0;
      for (int i = 0; i < z.length; i++) {
        sum += rows[i * count + k] * z[i];
      }
      out[k] = sum;
    }
  }

  @Override
  public void combine(
      MemorySegment to,
      long toRow,
      double[] a,
      MemorySegment from,
      long fromRow,
      double[] b,
      int rows) {
    double[] target = read(0, to, toRow, rows);
    double[] source = read(1, from, fromRow, rows);
    for (int i = 0; i < rows * count; i += count) {
      for (int k = 0; k < count; k++) {
        target[i + k] = a[k] * target[i + k] + b[k] * source[i + k];
      }
    }
    write(target, to, toRow, rows);
  }

  @Override
  public void multiply(MemorySegment p, double[] z, MemorySegment g) {
    double[] sums = read(0, g, 0, z.length);
    Arrays.fill(sums, 0, z.length * count, 0);
    for (int i = 0; i < z.length; i++) {
      double[] row = read(1, p, entry(i, 0), i + 1);
      for (int j = 0; j <= i; j++) {
        for (int k = 0; k < count; k++) {
          sums[i * count + k] += row[j * count + k] * z[j];
          // Each stored entry also stands for its mirror image.
          if (j < i) {
            sums[j * count + k] += row[j * count + k] * z[i];
          }
        }
      }
    }
    write(sums, g, 0, z.length);
  }

  @Override
  public void downdate(MemorySegment p, int size, MemorySegment g, double[] a, double[] growth) {
    double[] gains = read(0, g, 0, size);
    for (int i = 0; i < size; i++) {
      double[] row = read(1, p, entry(i, 0), i + 1);
      for (int j = 0; j <= i; j++) {
        for (int k = 0; k < count; k++) {
          double loss = gains[i * count + k] * a[k] * gains[j * count + k];
          row[j * count + k] = (row[j * count + k] - loss) * growth[k];
        }
      }
      write(row, p, entry(i, 0), i + 1);
    }
  }

  @Override
  public void addDiagonal(MemorySegment p, MemorySegment q, double[] scale) {
    double[] drifts = read(0, q, 0, scale.length);
    for (int i = 0; i < scale.length; i++) {
      double[] diagonal = read(1, p, entry(i, i), 1);
      for (int k = 0; k < count; k++) {
        diagonal[k] += drifts[i * count + k] * scale[i];
      }
      write(diagonal, p, entry(i, i), 1);
    }
  }
}
