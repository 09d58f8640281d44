package io.gaintrack.internal.runtime;

import static io.gaintrack.internal.runtime.Segments.offHeap;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;

/** The float32 counterparts of the members of {@link RealF64}, which documents them. */
public final class RealF32 {
  public static final boolean WIDE = false;
  public static final long BYTES = Float.BYTES;
  public static final ValueLayout.OfFloat LAYOUT = ValueLayout.JAVA_FLOAT_UNALIGNED;
  public static final int FRACTION_BITS = 23;
  public static final float MIN_GAIN = 1e-26f;
  public static final float TINY = 1e-30f;
  public static final float MIN_EXPONENT = -87;
  public static final float MAX_EXPONENT = 88;
  public static final float ROUNDER = 0x1.8p23f + 127;
  public static final float LN2_HIGH = 0x1.62e4p-1f;
  public static final float LN2_LOW = 0x1.7f7d1cp-20f;

  private RealF32() {}

  public static float of(double value) {
    return (float) value;
  }

  public static float get(MemorySegment vector, long index) {
    return offHeap(vector).getAtIndex(LAYOUT, index);
  }

  public static float get(MemorySegment rows, long at, long index) {
    return offHeap(rows).get(LAYOUT, at + index * BYTES);
  }

  public static void set(MemorySegment vector, long index, float value) {
    offHeap(vector).setAtIndex(LAYOUT, index, value);
  }
}
