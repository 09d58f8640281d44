package io.gaintrack;

import static io.gaintrack.internal.runtime.Kernels.unchecked;
import static java.lang.invoke.MethodHandles.lookup;

import io.gaintrack.internal.engine.Engine;
import io.gaintrack.internal.runtime.Kernels;
import java.lang.foreign.MemorySegment;
import java.lang.invoke.MethodHandle;

/** Calls an engine's hot methods, each compiled {@link Kernels#apart}. */
final class EngineCalls {
  private static final MethodHandle PREDICT = Kernels.apart(lookup(), Engine.class, "predict");
  private static final MethodHandle PREPARE = Kernels.apart(lookup(), Engine.class, "prepare");
  private static final MethodHandle LEARN = Kernels.apart(lookup(), Engine.class, "learn");

  private final MethodHandle predict = PREDICT;
  private final MethodHandle prepare = PREPARE;
  private final MethodHandle learn = LEARN;
  private final Engine engine;

  EngineCalls(Engine engine) {
    this.engine = engine;
  }

  double predict(MemorySegment x, long at) {
    return read(predict, x, at);
  }

  double prepare(MemorySegment x, long at) {
    return read(prepare, x, at);
  }

  private double read(MethodHandle method, MemorySegment x, long at) {
    try {
      return (double) method.invokeExact(engine, x, at);
    } catch (Throwable e) {
      throw unchecked(e);
    }
  }

  boolean learn(MemorySegment x, long at, double y, double error) {
    try {
      return (boolean) learn.invokeExact(engine, x, at, y, error);
    } catch (Throwable e) {
      throw unchecked(e);
    }
  }
}
