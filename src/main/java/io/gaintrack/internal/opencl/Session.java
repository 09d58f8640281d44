package io.gaintrack.internal.opencl;

import static io.gaintrack.internal.opencl.Status.check;
import static org.lwjgl.system.MemoryUtil.NULL;

import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.lwjgl.PointerBuffer;
import org.lwjgl.opencl.CL10;
import org.lwjgl.opencl.CL12;
import org.lwjgl.system.MemoryStack;

/**
 * A context, a queue and the compiled kernels on one device. It owns every handle that it makes.
 */
final class Session implements AutoCloseable {
  private final Handles handles;
  private final long context;
  private final long queue;
  private final Program program;

  /** Opens a session for something that will close it. If that cannot be made, it closes now. */
  static <T> T openFor(DeviceInfo device, Shape wanted, Function<Session, T> owner) {
    var handles = new Handles();
    try {
      return owner.apply(new Session(handles, device, wanted));
    } catch (RuntimeException | Error e) {
      handles.release();
      throw e;
    }
  }

  private Session(Handles handles, DeviceInfo device, Shape wanted) {
    this.handles = handles;
    try (MemoryStack stack = MemoryStack.stackPush()) {
      PointerBuffer properties = stack.pointers(CL10.CL_CONTEXT_PLATFORM, device.platformId(), 0);
      context =
          handles.create(
              "clCreateContext",
              code -> CL10.clCreateContext(properties, device.id(), null, NULL, code),
              CL10::clReleaseContext);
    }
    queue =
        handles.create(
            "clCreateCommandQueue",
            code -> CL10.clCreateCommandQueue(context, device.id(), 0, code),
            CL10::clReleaseCommandQueue);
    handles.onRelease(() -> CL10.clFinish(queue));
    program = Program.fitting(handles, context, device, wanted);
  }

  /** What the kernels were compiled for. Its blocks divide those of the shape that was wanted. */
  Shape shape() {
    return program.shape();
  }

  /** Allocates zeroed memory. */
  Buffer allocate(long bytes) {
    // OpenCL has no empty buffers.
    long size = Math.max(bytes, Float.BYTES);
    long handle =
        handles.create(
            "clCreateBuffer",
            code -> CL10.clCreateBuffer(context, CL10.CL_MEM_READ_WRITE, size, code),
            CL10::clReleaseMemObject);
    var buffer = new Buffer(handle, size);
    zero(buffer);
    return buffer;
  }

  void zero(Buffer buffer) {
    try (MemoryStack stack = MemoryStack.stackPush()) {
      ByteBuffer pattern = stack.calloc(Float.BYTES);
      check(
          "clEnqueueFillBuffer",
          CL12.clEnqueueFillBuffer(queue, buffer.handle(), pattern, 0, buffer.bytes(), null, null));
    }
  }

  /** Shows part of a buffer, once all earlier commands are done. The view dies on return. */
  void read(Buffer buffer, long at, long bytes, Consumer<MemorySegment> reader) {
    map(buffer, CL10.CL_MAP_READ, at, bytes, reader);
  }

  /** Replaces part of a buffer. What the writer leaves out is undefined. */
  void write(Buffer buffer, long at, long bytes, Consumer<MemorySegment> writer) {
    map(buffer, CL12.CL_MAP_WRITE_INVALIDATE_REGION, at, bytes, writer);
  }

  /** Mapping spares a copy where the device shares the host's memory, and pins it where not. */
  private void map(Buffer buffer, long access, long at, long bytes, Consumer<MemorySegment> user) {
    int[] code = new int[1];
    ByteBuffer mapped =
        CL10.clEnqueueMapBuffer(
            queue, buffer.handle(), true, access, at, bytes, null, null, code, null);
    check("clEnqueueMapBuffer", code[0]);
    ByteBuffer view = Objects.requireNonNull(mapped);
    try {
      user.accept(MemorySegment.ofBuffer(view));
    } finally {
      check(
          "clEnqueueUnmapMemObject",
          CL10.clEnqueueUnmapMemObject(queue, buffer.handle(), view, null, null));
    }
  }

  /**
   * Queues a kernel.
   *
   * @param items the work-items in each dimension
   * @param group those of a work-group, or null for the driver's choice
   * @param arguments each a Buffer, Integer, Long, Float or Double
   */
  void launch(String name, long[] items, long @Nullable [] group, Object... arguments) {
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
      check(
          "clEnqueueNDRangeKernel(" + name + ")",
          CL10.clEnqueueNDRangeKernel(
              queue, kernel, items.length, null, stack.pointers(items), local, null, null));
    }
  }

  /** Waits for all that is queued. */
  void finish() {
    check("clFinish", CL10.clFinish(queue));
  }

  @Override
  public void close() {
    check("clRelease", handles.release());
  }
}
