package io.gaintrack.bench.echo;

import static java.lang.foreign.ValueLayout.ADDRESS;
import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_SHORT;

import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.SymbolLookup;
import java.lang.invoke.MethodHandle;
import java.util.Arrays;

/** speexdsp's echo canceller, without its noise suppressor, on one recording. */
@SuppressWarnings("restricted")
final class Speex {
  private static final int SET_SAMPLING_RATE = 24;
  private static final double FULL_SCALE = 32_768;

  private static final SymbolLookup LIBRARY =
      SymbolLookup.libraryLookup("libspeexdsp.so.1", Arena.global());
  private static final MethodHandle INIT =
      function("speex_echo_state_init", FunctionDescriptor.of(ADDRESS, JAVA_INT, JAVA_INT));
  private static final MethodHandle CONTROL =
      function("speex_echo_ctl", FunctionDescriptor.of(JAVA_INT, ADDRESS, JAVA_INT, ADDRESS));
  private static final MethodHandle CANCEL =
      function(
          "speex_echo_cancellation", FunctionDescriptor.ofVoid(ADDRESS, ADDRESS, ADDRESS, ADDRESS));

  private final MemorySegment state;
  private final MemorySegment far;
  private final MemorySegment microphone;
  private final MemorySegment output;
  private final long frameBytes;

  private static MethodHandle function(String name, FunctionDescriptor type) {
    return Linker.nativeLinker().downcallHandle(LIBRARY.findOrThrow(name), type);
  }

  /** Its memory lasts as long as the process. */
  Speex(Recording recording, int taps, int block) {
    far = shorts(recording.far);
    microphone = shorts(recording.microphone());
    output = Arena.global().allocate(microphone.byteSize());
    frameBytes = (long) block * Short.BYTES;
    try {
      state = (MemorySegment) INIT.invokeExact(block, taps);
      MemorySegment rate = Arena.global().allocateFrom(JAVA_INT, Recording.RATE);
      if ((int) CONTROL.invokeExact(state, SET_SAMPLING_RATE, rate) != 0) {
        throw new IllegalStateException("speexdsp refused the sample rate");
      }
    } catch (Throwable e) {
      throw new IllegalStateException(e);
    }
  }

  private static MemorySegment shorts(double[] samples) {
    short[] values = new short[samples.length];
    for (int i = 0; i < values.length; i++) {
      values[i] =
          (short) Math.clamp(Math.round(FULL_SCALE * samples[i]), Short.MIN_VALUE, Short.MAX_VALUE);
    }
    return Arena.global().allocateFrom(JAVA_SHORT, values);
  }

  /** Goes through the whole recording once more. */
  void cancel() {
    try {
      for (long at = 0; at + frameBytes <= output.byteSize(); at += frameBytes) {
        CANCEL.invokeExact(state, microphone.asSlice(at), far.asSlice(at), output.asSlice(at));
      }
    } catch (Throwable e) {
      throw new IllegalStateException(e);
    }
  }

  double[] output() {
    short[] values = output.toArray(JAVA_SHORT);
    double[] samples = new double[values.length];
    Arrays.setAll(samples, i -> values[i] / FULL_SCALE);
    return samples;
  }
}
