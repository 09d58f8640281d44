package io.gaintrack.internal.auto.narrow;

import static io.gaintrack.internal.auto.narrow.Lanes.entry;
import static io.gaintrack.internal.runtime.RealF64.get;
import static io.gaintrack.internal.runtime.RealF64.set;

import java.lang.foreign.MemorySegment;

/** The lanes one after another. */
record ScalarLanes(int count) implements Lanes {
  @Override
  public void dot(MemorySegment block, double[] z, double[] out) {
    for (int k = 0; k < count; k++) {
      double sum = 0;
      for (int i = 0; i < z.length; i++) {
        sum += get(block, (long) i * count + k) * z[i];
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
    for (int i = 0; i < rows; i++) {
      long target = (toRow + i) * count;
      long source = (fromRow + i) * count;
      for (int k = 0; k < count; k++) {
        set(to, target + k, a[k] * get(to, target + k) + b[k] * get(from, source + k));
      }
    }
  }

  @Override
  public void multiply(MemorySegment p, double[] z, MemorySegment g) {
    g.fill((byte) 0);
    for (int i = 0; i < z.length; i++) {
      long gi = (long) i * count;
      for (int j = 0; j < z.length; j++) {
        long pij = entry(i, j) * count;
        for (int k = 0; k < count; k++) {
          set(g, gi + k, get(g, gi + k) + get(p, pij + k) * z[j]);
        }
      }
    }
  }

  @Override
  public void downdate(MemorySegment p, int size, MemorySegment g, double[] a, double[] growth) {
    for (long i = 0; i < size; i++) {
      for (long j = 0; j <= i; j++) {
        long pij = entry(i, j) * count;
        for (int k = 0; k < count; k++) {
          double loss = get(g, i * count + k) * a[k] * get(g, j * count + k);
          set(p, pij + k, (get(p, pij + k) - loss) * growth[k]);
        }
      }
    }
  }

  @Override
  public void addDiagonal(MemorySegment p, MemorySegment q, double[] scale) {
    for (int i = 0; i < scale.length; i++) {
      long pii = entry(i, i) * count;
      for (int k = 0; k < count; k++) {
        set(p, pii + k, get(p, pii + k) + get(q, (long) i * count + k) * scale[i]);
      }
    }
  }
}
