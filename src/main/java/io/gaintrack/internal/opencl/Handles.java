package io.gaintrack.internal.opencl;

import java.nio.IntBuffer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.IntSupplier;
import java.util.function.LongToIntFunction;
import java.util.function.ToLongFunction;
import org.lwjgl.BufferUtils;
import org.lwjgl.opencl.CL10;

/** What a {@link Session} has taken from the driver, and must give back. */
final class Handles {
  private final Deque<IntSupplier> releases = new ArrayDeque<>();
  private final IntBuffer code = BufferUtils.createIntBuffer(1);

  /** Makes a call that returns a handle and leaves its status in a buffer. */
  long create(String call, ToLongFunction<IntBuffer> creation, LongToIntFunction release) {
    long handle = creation.applyAsLong(code);
    Status.check(call, code.get(0));
    onRelease(() -> release.applyAsInt(handle));
    return handle;
  }

  /** Adds a call that returns a status. */
  void onRelease(IntSupplier call) {
    releases.push(call);
  }

  /** Releases everything, newest first, whatever fails. Returns the first failure's code. */
  int release() {
    int failure = CL10.CL_SUCCESS;
    while (!releases.isEmpty()) {
      int status = releases.pop().getAsInt();
      failure = failure == CL10.CL_SUCCESS ? status : failure;
    }
    return failure;
  }
}
