package io.gaintrack.internal.signal;

import java.lang.foreign.MemorySegment;

/**
 * The transform of 2F real samples to F complex bins, in place, at the odd multiples of π/2F.
 *
 * <p>Modulo z^F − i, the first half of the samples is the real plane and the second half the
 * imaginary one. So the transform needs no packing and has no special bin. A product of spectra is
 * a convolution whose wrapped part changes sign, and overlap-save discards that part anyway. The
 * bins stay in the order of {@link Roots}.
 */
interface Fft {
  void forward(MemorySegment memory, long at);

  /** Undoes {@link #forward}, but leaves the samples F times as large. */
  void inverse(MemorySegment memory, long at);
}
