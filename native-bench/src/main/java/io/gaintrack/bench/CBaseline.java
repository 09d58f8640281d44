package io.gaintrack.bench;

import static java.lang.foreign.ValueLayout.ADDRESS;
import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import io.gaintrack.Algorithm;
import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.SymbolLookup;
import java.lang.invoke.MethodHandle;
import java.nio.file.Path;
import java.util.Map;

/** One of the C functions in src/main/c, with its state. */
@SuppressWarnings("restricted")
public final class CBaseline {
  private static final SymbolLookup LIBRARY =
      SymbolLookup.libraryLookup(Path.of(System.getProperty("baselines")), Arena.global());
  private static final MethodHandle CALL =
      Linker.nativeLinker()
          .downcallHandle(
              FunctionDescriptor.ofVoid(
                  JAVA_LONG, JAVA_LONG, ADDRESS, ADDRESS, ADDRESS, ADDRESS, JAVA_DOUBLE));

  private final MemorySegment function;
  private final MemorySegment state;
  private final long n;
  private final double parameter;

  /** The function's name ends in that of its algorithm, which runs at its default parameter. */
  public CBaseline(String name, int n, Arena arena) {
    this.n = n;
    function = LIBRARY.findOrThrow(name);
    parameter = algorithmOf(name).parameters().values().iterator().next().getFirst();
    state = arena.allocate(Double.BYTES * (name.startsWith("blas") ? n * (n + 130L) : 4L * n), 64);
  }

  private static Algorithm algorithmOf(String name) {
    return Algorithm.of(name.substring(name.indexOf('_') + 1), Map.of());
  }

  void updateAll(MemorySegment rows, MemorySegment targets, MemorySegment errors) {
    try {
      CALL.invokeExact(
          function, n, targets.byteSize() / Double.BYTES, rows, targets, errors, state, parameter);
    } catch (Throwable e) {
      throw new IllegalStateException(e);
    }
  }

  /** Throws unless the function's errors are those of gaintrack. */
  static void check(String name, int n) {
    try (var arena = Arena.ofConfined()) {
      var baseline = new CBaseline(name, n, arena);
      Workload.requireSameErrors(
          name,
          algorithmOf(name),
          n,
          work -> {
            work.advance();
            baseline.updateAll(work.rows(), work.targets(), work.errors());
          });
    }
  }

  public static String blasDescription() {
    MethodHandle describe =
        Linker.nativeLinker()
            .downcallHandle(
                LIBRARY.findOrThrow("blas_description"), FunctionDescriptor.of(ADDRESS));
    try {
      return ((MemorySegment) describe.invokeExact()).reinterpret(1024).getString(0);
    } catch (Throwable e) {
      throw new IllegalStateException(e);
    }
  }
}
