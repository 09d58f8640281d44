package io.gaintrack.internal.auto.wide;

import static io.gaintrack.internal.runtime.RealF64.get;
import static io.gaintrack.internal.runtime.RealF64.set;

import java.lang.foreign.MemorySegment;

/** The inputs one after another. */
final class ScalarNlmsPasses implements NlmsPasses {
  @Override
  public double dot(MemorySegment a, MemorySegment x, long at, int length) {
    double sum = 0;
    for (int i = 0; i < length; i++) {
      sum += get(a, i) * get(x, at, i);
    }
    return sum;
  }

  @Override
  public double aim(
      MemorySegment counts,
      MemorySegment squares,
      MemorySegment u,
      MemorySegment x,
      long at,
      int length) {
    for (int i = 0; i < length; i++) {
      double xi = get(x, at, i);
      set(u, i, 0);
      if (xi * xi > SMALLEST) {
        double count = Math.min(get(counts, i) + 1, MEMORY);
        set(counts, i, count);
        set(squares, i, get(squares, i) + (xi * xi - get(squares, i)) / count);
        set(u, i, xi * (count - 1) / (get(squares, i) * (count + CAUTION)));
      }
    }
    return dot(u, x, at, length);
  }

  @Override
  public void addScaled(MemorySegment a, double scale, MemorySegment u, int length) {
    for (int i = 0; i < length; i++) {
      set(a, i, get(a, i) + scale * get(u, i));
    }
  }
}
