package io.gaintrack.internal.opencl;

import static java.lang.foreign.ValueLayout.ADDRESS;
import static java.lang.foreign.ValueLayout.JAVA_INT;

import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.MemorySegment;
import java.lang.invoke.MethodHandle;
import java.util.function.Supplier;
import org.lwjgl.system.Platform;

/**
 * Keeps the process's signal handlers from a driver. Those built on LLVM, such as PoCL and ROCm,
 * install their own as they start. The JVM needs its own for null checks and for division by zero.
 */
final class SignalHandlers {
  /** The standard signals are numbered from 1 to this. */
  private static final int LAST = 31;

  /** More than any C library's struct sigaction, which is only handed back. */
  private static final long ACTION_BYTES = 256;

  private SignalHandlers() {}

  /** Runs the work, and on Linux puts back the handlers that there were before it. */
  static synchronized <T> T keptThrough(Supplier<T> work) {
    if (Platform.get() != Platform.LINUX) {
      return work.get();
    }
    MethodHandle sigaction = link();
    try (Arena arena = Arena.ofConfined()) {
      var saved = new MemorySegment[LAST + 1];
      for (int signal = 1; signal <= LAST; signal++) {
        saved[signal] = arena.allocate(ACTION_BYTES, Long.BYTES);
        call(sigaction, signal, MemorySegment.NULL, saved[signal]);
      }
      try {
        return work.get();
      } finally {
        MemorySegment now = arena.allocate(ACTION_BYTES, Long.BYTES);
        for (int signal = 1; signal <= LAST; signal++) {
          call(sigaction, signal, MemorySegment.NULL, now);
          // The handler's address comes first.
          if (now.get(ADDRESS, 0).address() != saved[signal].get(ADDRESS, 0).address()) {
            call(sigaction, signal, saved[signal], MemorySegment.NULL);
          }
        }
      }
    }
  }

  @SuppressWarnings("restricted")
  private static MethodHandle link() {
    Linker linker = Linker.nativeLinker();
    return linker.downcallHandle(
        linker.defaultLookup().findOrThrow("sigaction"),
        FunctionDescriptor.of(JAVA_INT, JAVA_INT, ADDRESS, ADDRESS));
  }

  private static void call(
      MethodHandle sigaction, int signal, MemorySegment set, MemorySegment old) {
    int status;
    try {
      status = (int) sigaction.invokeExact(signal, set, old);
    } catch (Throwable e) {
      throw new IllegalStateException("cannot call sigaction", e);
    }
    if (status != 0) {
      throw new IllegalStateException("sigaction failed for signal " + signal);
    }
  }
}
