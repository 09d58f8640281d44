package io.gaintrack;

import static io.gaintrack.internal.Rethrow.unchecked;
import static java.lang.invoke.MethodType.methodType;

import io.gaintrack.internal.Engine;
import java.lang.foreign.MemorySegment;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;

/**
 * Calls an engine's hot methods in a way that C2 cannot inline. Inlined at the bottom of a deep
 * caller, a kernel would pass C2's depth limit, box its vectors and run many times slower.
 */
final class EngineCalls {
  // Instance fields, because C2 sees through a handle that is a static constant.
  private final MethodHandle predict = Handles.PREDICT;
  private final MethodHandle prepare = Handles.PREPARE;
  private final MethodHandle learn = Handles.LEARN;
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

  private static final class Handles {
    static final MethodHandle PREDICT = find("predict", double.class, long.class);
    static final MethodHandle PREPARE = find("prepare", double.class, long.class);
    static final MethodHandle LEARN =
        find("learn", boolean.class, long.class, double.class, double.class);

    private static MethodHandle find(String name, Class<?> result, Class<?>... afterRow) {
      try {
        return MethodHandles.lookup()
            .findVirtual(Engine.class, name, methodType(result, MemorySegment.class, afterRow));
      } catch (ReflectiveOperationException e) {
        throw new LinkageError(name, e);
      }
    }
  }
}
