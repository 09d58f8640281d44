package io.gaintrack.internal.auto;

import io.gaintrack.internal.VectorSupport;
import io.gaintrack.internal.Workspace;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.reflect.Method;

/** Keeps C2 from boxing the vectors of this package's kernels. */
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
   * A kernel, as a handle to keep in an instance field, where C2 cannot see through it. A step that
   * inlined many kernels would pass C2's limit on nodes, and box the vectors of the last ones.
   */
  static MethodHandle apart(Class<?> owner, String name) {
    try {
      for (Method method : owner.getDeclaredMethods()) {
        if (method.getName().equals(name)) {
          return MethodHandles.lookup().unreflect(method);
        }
      }
      throw new NoSuchMethodException(name);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError(name, e);
    }
  }
}
