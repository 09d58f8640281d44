package io.gaintrack.internal.signal;

import io.gaintrack.internal.runtime.RealF32;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;

/**
 * A filter's off-heap memory, and the byte offset of everything in it. A plane is one float for
 * each bin. A spectrum is two planes, real and imaginary, which hold 2F samples before a transform.
 */
final class Spectra {
  /** The floats in the widest vector. Sums keep this many lanes apart on every back end. */
  static final int WIDEST = 16;

  /** How many taps on each side of a tap its interpolation reads. */
  static final int REACH = 8;

  /** The planes of one {@link #partition}. */
  static final int PLANES = 7;

  private static final long VECTOR = WIDEST * Float.BYTES;

  final MemorySegment memory;
  final int bins;

  /** The bytes in a plane. */
  final long plane;

  /** Ŷ = ΣWX. The next two follow it in memory, and are cleared with it. */
  final long echo;

  /** ΣHX: how Ŷ would differ had the recent updates been larger. */
  final long echoTrace;

  /** The plane ΣP|X|². */
  final long doubt;

  /** −iωŶ: how Ŷ would differ were the response one sample earlier. */
  final long echoSlope;

  /** E, and then E/D, where D is the variance of E. */
  final long error;

  /** The plane |E|², and then (B/F)/D. */
  final long precision;

  /** The plane ω, in radians a sample. */
  final long frequency;

  /** Three sums of {@link #WIDEST} lanes each. */
  final long sums;

  /** A spectrum for transforms that must not disturb their source. */
  final long work;

  /** One channel's taps in order, with zeros on both sides. */
  final long response;

  /** The plane S, the running power of the error. All from here on is saved. */
  final long noise;

  private final long zeros;
  private final long inputs;
  private final long weights;
  private final int partitions;
  private final float[] lanes = new float[WIDEST];
  private long used;

  Spectra(FilterDesign design, Arena arena) {
    design.requireMemoryFor(1);
    bins = design.bins();
    partitions = design.partitions();
    plane = (long) bins * Float.BYTES;
    long all = (long) design.channels() * partitions;
    echo = take(2 * plane);
    echoTrace = take(2 * plane);
    doubt = take(plane);
    echoSlope = take(2 * plane);
    error = take(2 * plane);
    precision = take(plane);
    frequency = take(plane);
    sums = take(3 * VECTOR);
    work = take(2 * plane);
    response = take((partitions + 1) * plane + 2 * VECTOR) + VECTOR;
    zeros = take(PLANES * plane);
    noise = take(plane);
    inputs = take(all * 2 * plane);
    weights = take(all * PLANES * plane);
    memory = arena.allocate(used, VECTOR);
  }

  private long take(long bytes) {
    used += bytes;
    return used - bytes;
  }

  /** The spectrum X in one slot of a channel's ring. */
  long input(int channel, int slot) {
    return inputs + ((long) channel * partitions + slot) * 2 * plane;
  }

  /** The weights W, the trace H of their updates, their variances P, and their coherence C. */
  long partition(int channel, int k) {
    return weights + ((long) channel * partitions + k) * PLANES * plane;
  }

  float get(long at, int index) {
    return RealF32.get(memory, at, index);
  }

  void set(long at, int index, float value) {
    memory.set(RealF32.LAYOUT, at + (long) index * Float.BYTES, value);
  }

  void copy(long from, long to, long bytes) {
    MemorySegment.copy(memory, from, memory, to, bytes);
  }

  /** Zeroes up to {@link #PLANES} planes. A slice to fill would be an allocation. */
  void clear(long at, long bytes) {
    copy(zeros, at, bytes);
  }

  void read(long at, float[] values) {
    MemorySegment.copy(memory, RealF32.LAYOUT, at, values, 0, values.length);
  }

  void write(float[] values, long at) {
    MemorySegment.copy(values, 0, memory, RealF32.LAYOUT, at, values.length);
  }

  /** The total of one of the three {@link #sums}. */
  double sum(int which) {
    read(sums + which * VECTOR, lanes);
    double total = 0;
    for (float lane : lanes) {
      total += lane;
    }
    return total;
  }

  void clearSums() {
    clear(sums, 3 * VECTOR);
  }
}
