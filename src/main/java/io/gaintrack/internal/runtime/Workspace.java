package io.gaintrack.internal.runtime;

import io.gaintrack.internal.checkpoint.CheckpointReader;
import io.gaintrack.internal.checkpoint.CheckpointWriter;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;

/**
 * Allocates and addresses an engine's off-heap vectors. Each is aligned to a cache line and padded
 * to whole SIMD vectors, so that kernels need no masks. The accessors are for cold paths.
 *
 * @param n the number of weights
 * @param simd whether the Vector API kernels run, or the scalar ones
 * @param single whether elements are float32, or float64
 * @param workers the threads that a step may use; their number must change no bit
 */
public record Workspace(int n, boolean simd, boolean single, Arena arena, Workers workers) {
  private static final long CACHE_LINE = 64;

  /** A workspace for one thread. */
  public Workspace(int n, boolean simd, boolean single, Arena arena) {
    this(n, simd, single, arena, Workers.NONE);
  }

  /** The same back end and arena, for another number of weights. */
  public Workspace resized(int length) {
    return new Workspace(length, simd, single, arena, workers);
  }

  public int elementBytes() {
    return single ? Float.BYTES : Double.BYTES;
  }

  /** Elements in a SIMD vector; 1 on the scalar back end. */
  public int lanes() {
    return simd ? VectorSupport.bits() / Byte.SIZE / elementBytes() : 1;
  }

  /** n, rounded up to whole SIMD vectors. */
  public int padded() {
    return Math.ceilDiv(n, lanes()) * lanes();
  }

  /** A zeroed vector of {@link #padded} elements. */
  public MemorySegment vector() {
    return allocate(padded());
  }

  /** Zeroed memory for this many elements. */
  public MemorySegment allocate(long elements) {
    return arena.allocate(elements * elementBytes(), CACHE_LINE);
  }

  public double get(MemorySegment vector, long index) {
    return single ? RealF32.get(vector, index) : RealF64.get(vector, index);
  }

  public void set(MemorySegment vector, long index, double value) {
    if (single) {
      RealF32.set(vector, index, (float) value);
    } else {
      RealF64.set(vector, index, value);
    }
  }

  /** Sets the first n elements to one value. */
  public void fill(MemorySegment vector, double value) {
    for (int i = 0; i < n; i++) {
      set(vector, i, value);
    }
  }

  /** Sets the first n elements. */
  public void copy(double[] values, MemorySegment vector) {
    if (single) {
      for (int i = 0; i < values.length; i++) {
        RealF32.set(vector, i, (float) values[i]);
      }
    } else {
      MemorySegment.copy(values, 0, vector, RealF64.LAYOUT, 0, Math.min(n, values.length));
    }
  }

  /** The first n elements. */
  public double[] toArray(MemorySegment vector) {
    double[] values = new double[n];
    for (int i = 0; i < n; i++) {
      values[i] = get(vector, i);
    }
    return values;
  }

  /** Zeroes the elements that are close to turning subnormal. */
  public void flushTiny(MemorySegment vector) {
    double tiny = single ? RealF32.TINY : RealF64.TINY;
    for (int i = 0; i < n; i++) {
      double size = Math.abs(get(vector, i));
      if (size < tiny && size > 0) {
        set(vector, i, 0);
      }
    }
  }

  /** Writes the first n elements as float64, whatever the precision and the padding. */
  public void save(MemorySegment vector, CheckpointWriter out) throws IOException {
    for (int i = 0; i < n; i++) {
      out.writeDouble(get(vector, i));
    }
  }

  /** Reads what {@link #save} wrote. */
  public void load(MemorySegment vector, CheckpointReader in) throws IOException {
    for (int i = 0; i < n; i++) {
      set(vector, i, in.readFinite());
    }
  }
}
