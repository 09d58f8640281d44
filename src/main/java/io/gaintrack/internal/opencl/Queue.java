package io.gaintrack.internal.opencl;

import static io.gaintrack.internal.opencl.Status.check;
import static org.lwjgl.system.MemoryUtil.NULL;

import java.lang.foreign.MemorySegment;
import org.jspecify.annotations.Nullable;
import org.lwjgl.PointerBuffer;
import org.lwjgl.opencl.CL10;
import org.lwjgl.system.MemoryStack;

/** Commands that run in order, and beside those of other queues. Only {@link #finish} waits. */
final class Queue {
  private final long queue;
  private final Program program;

  /** The event of the last kernel. */
  private long launched = NULL;

  Queue(Handles handles, long context, DeviceInfo device, Program program) {
    this.program = program;
    queue =
        handles.create(
            "clCreateCommandQueue",
            code ->
                CL10.clCreateCommandQueue(
                    context, device.id(), CL10.CL_QUEUE_PROFILING_ENABLE, code),
            CL10::clReleaseCommandQueue);
    handles.onRelease(this::releaseEvent);
    handles.onRelease(() -> CL10.clFinish(queue));
  }

  long handle() {
    return queue;
  }

  /** Copies to the start of a buffer. The memory must stay as it is until the queue finishes. */
  void upload(MemorySegment from, Buffer to) {
    check(
        "clEnqueueWriteBuffer",
        CL10.clEnqueueWriteBuffer(queue, to.handle(), false, 0, from.asByteBuffer(), null, null));
  }

  /** Copies from the start of a buffer. The memory is filled when the queue finishes. */
  void download(Buffer from, MemorySegment to) {
    check(
        "clEnqueueReadBuffer",
        CL10.clEnqueueReadBuffer(queue, from.handle(), false, 0, to.asByteBuffer(), null, null));
  }

  /**
   * Queues a kernel.
   *
   * @param after a flushed queue whose last kernel must end first, or this one
   * @param items the work-items in each dimension
   * @param group those of a work-group, or null for the driver's choice
   * @param arguments each a Buffer, Integer, Long, Float or Double
   */
  void launch(
      Queue after, String name, long[] items, long @Nullable [] group, Object... arguments) {
    long kernel = program.kernel(name);
    for (int i = 0; i < arguments.length; i++) {
      check(
          "clSetKernelArg",
          switch (arguments[i]) {
            case Buffer buffer -> CL10.clSetKernelArg1p(kernel, i, buffer.handle());
            case Integer value -> CL10.clSetKernelArg1i(kernel, i, value);
            case Long value -> CL10.clSetKernelArg1l(kernel, i, value);
            case Float value -> CL10.clSetKernelArg1f(kernel, i, value);
            case Double value -> CL10.clSetKernelArg1d(kernel, i, value);
            default -> throw new AssertionError(arguments[i]);
          });
    }
    try (MemoryStack stack = MemoryStack.stackPush()) {
      PointerBuffer local = group == null ? null : stack.pointers(group);
      PointerBuffer awaited =
          after.queue == queue || after.launched == NULL ? null : stack.pointers(after.launched);
      PointerBuffer event = stack.mallocPointer(1);
      check(
          "clEnqueueNDRangeKernel(" + name + ")",
          CL10.clEnqueueNDRangeKernel(
              queue, kernel, items.length, null, stack.pointers(items), local, awaited, event));
      int status = releaseEvent();
      launched = event.get(0);
      check("clReleaseEvent", status);
    }
  }

  private int releaseEvent() {
    return launched == NULL ? CL10.CL_SUCCESS : CL10.clReleaseEvent(launched);
  }

  /** Hands the commands to the device, which until then need not start on them. */
  void flush() {
    check("clFlush", CL10.clFlush(queue));
  }

  void finish() {
    check("clFinish", CL10.clFinish(queue));
  }

  /** How long the last kernel ran. It must have finished; if it failed, this throws. */
  long kernelNanos() {
    return time(CL10.CL_PROFILING_COMMAND_END) - time(CL10.CL_PROFILING_COMMAND_START);
  }

  private long time(int name) {
    long[] nanos = new long[1];
    check("clGetEventProfilingInfo", CL10.clGetEventProfilingInfo(launched, name, nanos, null));
    return nanos[0];
  }
}
