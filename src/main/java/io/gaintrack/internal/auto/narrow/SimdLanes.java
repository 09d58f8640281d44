package io.gaintrack.internal.auto.narrow;

import static io.gaintrack.internal.auto.narrow.Lanes.entry;
import static io.gaintrack.internal.runtime.LanesF64.COUNT;
import static io.gaintrack.internal.runtime.LanesF64.ORDER;
import static io.gaintrack.internal.runtime.LanesF64.SPECIES;
import static io.gaintrack.internal.runtime.Segments.offHeap;
import static jdk.incubator.vector.DoubleVector.fromArray;
import static jdk.incubator.vector.DoubleVector.fromMemorySegment;

import java.lang.foreign.MemorySegment;
import jdk.incubator.vector.DoubleVector;

/**
 * A vector of filters at a time. Each lane does the operations of {@link ScalarLanes} in the same
 * order and without fusing any, so the two back ends give the same bits.
 */
final class SimdLanes implements Lanes {
  private final int count;
  private final long rowBytes;

  SimdLanes(int count) {
    this.count = count;
    rowBytes = (long) count * Double.BYTES;
  }

  @Override
  public int count() {
    return count;
  }

  @Override
  public void dot(MemorySegment block, double[] z, double[] out) {
    block = offHeap(block);
    for (int k = 0; k < count; k += COUNT) {
      long at = (long) k * Double.BYTES;
      DoubleVector sum = DoubleVector.zero(SPECIES);
      for (int i = 0; i < z.length; i++, at += rowBytes) {
        sum = sum.add(fromMemorySegment(SPECIES, block, at, ORDER).mul(z[i]));
      }
      sum.intoArray(out, k);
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
    to = offHeap(to);
    from = offHeap(from);
    for (int k = 0; k < count; k += COUNT) {
      DoubleVector keep = fromArray(SPECIES, a, k);
      DoubleVector take = fromArray(SPECIES, b, k);
      long target = toRow * rowBytes + (long) k * Double.BYTES;
      long source = fromRow * rowBytes + (long) k * Double.BYTES;
      for (int i = 0; i < rows; i++, target += rowBytes, source += rowBytes) {
        DoubleVector added = fromMemorySegment(SPECIES, from, source, ORDER).mul(take);
        DoubleVector kept = fromMemorySegment(SPECIES, to, target, ORDER).mul(keep);
        kept.add(added).intoMemorySegment(to, target, ORDER);
      }
    }
  }

  @Override
  public void multiply(MemorySegment p, double[] z, MemorySegment g) {
    p = offHeap(p);
    g = offHeap(g);
    // Row by row, so that the matrix is read once from front to back.
    for (int i = 0; i < z.length; i++) {
      DoubleVector zi = DoubleVector.broadcast(SPECIES, z[i]);
      for (int k = 0; k < count; k += COUNT) {
        long lane = (long) k * Double.BYTES;
        long pij = lane + entry(i, 0) * rowBytes;
        DoubleVector sum = DoubleVector.zero(SPECIES);
        long gj = lane;
        // Each stored entry also stands for its mirror image, which adds to an earlier row.
        for (int j = 0; j < i; j++, pij += rowBytes, gj += rowBytes) {
          DoubleVector entry = fromMemorySegment(SPECIES, p, pij, ORDER);
          sum = sum.add(entry.mul(z[j]));
          fromMemorySegment(SPECIES, g, gj, ORDER)
              .add(entry.mul(zi))
              .intoMemorySegment(g, gj, ORDER);
        }
        sum.add(fromMemorySegment(SPECIES, p, pij, ORDER).mul(zi)).intoMemorySegment(g, gj, ORDER);
      }
    }
  }

  @Override
  public void downdate(MemorySegment p, int size, MemorySegment g, double[] a, double[] growth) {
    p = offHeap(p);
    g = offHeap(g);
    for (int i = 0; i < size; i++) {
      for (int k = 0; k < count; k += COUNT) {
        DoubleVector factor = fromArray(SPECIES, a, k);
        DoubleVector grow = fromArray(SPECIES, growth, k);
        long lane = (long) k * Double.BYTES;
        long pij = lane + entry(i, 0) * rowBytes;
        DoubleVector gain = fromMemorySegment(SPECIES, g, lane + i * rowBytes, ORDER).mul(factor);
        long gj = lane;
        for (int j = 0; j <= i; j++, pij += rowBytes, gj += rowBytes) {
          DoubleVector loss = fromMemorySegment(SPECIES, g, gj, ORDER).mul(gain);
          fromMemorySegment(SPECIES, p, pij, ORDER)
              .sub(loss)
              .mul(grow)
              .intoMemorySegment(p, pij, ORDER);
        }
      }
    }
  }

  @Override
  public void addDiagonal(MemorySegment p, MemorySegment q, double[] scale) {
    p = offHeap(p);
    q = offHeap(q);
    for (int k = 0; k < count; k += COUNT) {
      long lane = (long) k * Double.BYTES;
      for (int i = 0; i < scale.length; i++) {
        long pii = lane + entry(i, i) * rowBytes;
        DoubleVector drift =
            fromMemorySegment(SPECIES, q, lane + i * rowBytes, ORDER).mul(scale[i]);
        fromMemorySegment(SPECIES, p, pii, ORDER).add(drift).intoMemorySegment(p, pii, ORDER);
      }
    }
  }
}
