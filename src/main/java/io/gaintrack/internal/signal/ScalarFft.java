package io.gaintrack.internal.signal;

import static io.gaintrack.internal.runtime.RealF32.LAYOUT;

import java.lang.foreign.MemorySegment;

/**
 * The reference transform. It works on a copy in the heap, because code on arrays is quick long
 * before code on segments is, and short jobs run here.
 */
final class ScalarFft implements Fft {
  private final Roots roots;
  private final int bins;
  private final float[] z;

  ScalarFft(Roots roots) {
    this.roots = roots;
    bins = roots.bins;
    z = new float[2 * bins];
  }

  @Override
  public void forward(MemorySegment memory, long at) {
    MemorySegment.copy(memory, LAYOUT, at, z, 0, z.length);
    for (int half = bins / 2; half > 0; half /= 2) {
      split(half);
    }
    MemorySegment.copy(z, 0, memory, LAYOUT, at, z.length);
  }

  @Override
  public void inverse(MemorySegment memory, long at) {
    MemorySegment.copy(memory, LAYOUT, at, z, 0, z.length);
    for (int half = 1; half < bins; half *= 2) {
      join(half);
    }
    MemorySegment.copy(z, 0, memory, LAYOUT, at, z.length);
  }

  /** (a, b) ← (a + ζb, a − ζb) */
  private void split(int half) {
    int shift = Integer.numberOfTrailingZeros(half);
    for (int pair = 0; pair < bins / 2; pair++) {
      int a = pair + (pair & -half);
      int b = a + half;
      int node = (bins / 2 + pair) >> shift;
      float re = z[b] * roots.cos[node] - z[bins + b] * roots.sin[node];
      float im = z[b] * roots.sin[node] + z[bins + b] * roots.cos[node];
      z[b] = z[a] - re;
      z[bins + b] = z[bins + a] - im;
      z[a] += re;
      z[bins + a] += im;
    }
  }

  /** (a, b) ← (a + b, (a − b)/ζ) */
  private void join(int half) {
    int shift = Integer.numberOfTrailingZeros(half);
    for (int pair = 0; pair < bins / 2; pair++) {
      int a = pair + (pair & -half);
      int b = a + half;
      int node = (bins / 2 + pair) >> shift;
      float re = z[a] - z[b];
      float im = z[bins + a] - z[bins + b];
      z[a] += z[b];
      z[bins + a] += z[bins + b];
      z[b] = re * roots.cos[node] + im * roots.sin[node];
      z[bins + b] = im * roots.cos[node] - re * roots.sin[node];
    }
  }
}
