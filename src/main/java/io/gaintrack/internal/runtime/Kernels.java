package io.gaintrack.internal.runtime;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.reflect.Method;

/** Keeps C2 from boxing the vectors of kernels. */
public final class Kernels {
  private Kernels() {}

  /**
   * The workspace for kernels that compare and blend lanes. On x86, C2 boxes a mask of two lanes,
   * and the scalar kernels are then far faster.
   */
  public static Workspace forMasks(Workspace space) {
    return space.lanes() == 2 && VectorSupport.boxesDoubleMasks()
        ? new Workspace(space.n(), false, space.single(), space.arena())
        : space;
  }

  /**
   * A kernel, as a handle to keep in an instance field, where C2 cannot see through it. Inlined
   * into a deep or a large caller, it would pass C2's limit on depth or nodes, and box its vectors.
   */
  public static MethodHandle apart(MethodHandles.Lookup lookup, Class<?> owner, String name) {
    try {
      for (Method method : owner.getDeclaredMethods()) {
        if (method.getName().equals(name)) {
          return lookup.unreflect(method);
        }
      }
      throw new NoSuchMethodException(name);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError(name, e);
    }
  }

  /** What to throw for a failure of such a handle. */
  public static RuntimeException unchecked(Throwable failure) {
    if (failure instanceof Error error) {
      throw error;
    }
    return failure instanceof RuntimeException e ? e : new IllegalStateException(failure);
  }
}
