package io.gaintrack.internal.runtime;

import static io.gaintrack.internal.runtime.Segments.offHeap;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;

/** What float64 kernels need to know of their number format. {@link RealF32} is its twin. */
public final class RealF64 {
  public static final boolean WIDE = true;
  public static final long BYTES = Double.BYTES;
  public static final ValueLayout.OfDouble LAYOUT = ValueLayout.JAVA_DOUBLE_UNALIGNED;
  public static final int FRACTION_BITS = 52;

  /** A gain never falls below this, since a product could not bring it back from zero. */
  public static final double MIN_GAIN = 1e-260;

  /** State smaller than this is about to turn subnormal, which many processors punish. */
  public static final double TINY = 1e-290;

  /** The range in which e^u is a normal number. */
  public static final double MIN_EXPONENT = -708;

  public static final double MAX_EXPONENT = 709;

  /** Adding this rounds to an integer, and leaves it biased in the low bits. */
  public static final double ROUNDER = 0x1.8p52 + 1023;

  /** ln 2 in two parts, the first short enough for its multiples to be exact. */
  public static final double LN2_HIGH = 0x1.62e42feep-1;

  public static final double LN2_LOW = 0x1.a39ef35793c76p-33;

  private RealF64() {}

  /** Rounds to this format. */
  public static double of(double value) {
    return value;
  }

  public static double get(MemorySegment vector, long index) {
    return offHeap(vector).getAtIndex(LAYOUT, index);
  }

  /** Element {@code index} of the row that starts {@code at} bytes into {@code rows}. */
  public static double get(MemorySegment rows, long at, long index) {
    return offHeap(rows).get(LAYOUT, at + index * BYTES);
  }

  public static void set(MemorySegment vector, long index, double value) {
    offHeap(vector).setAtIndex(LAYOUT, index, value);
  }
}
