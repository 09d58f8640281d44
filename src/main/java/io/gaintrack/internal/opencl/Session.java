package io.gaintrack.internal.opencl;

import static io.gaintrack.internal.opencl.Status.check;
import static org.lwjgl.system.MemoryUtil.NULL;

import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import org.lwjgl.PointerBuffer;
import org.lwjgl.opencl.CL10;
import org.lwjgl.opencl.CL12;
import org.lwjgl.system.MemoryStack;

/**
 * A context, its queues and the compiled kernels on one device. It owns every handle that it makes.
 */
final class Session implements AutoCloseable {
  private final Handles handles;
  private final long context;
  private final DeviceInfo device;
  private final Program program;
  private final Queue queue;

  /** Opens a session for something that will close it. If that cannot be made, it closes now. */
  static <T> T openFor(
      DeviceInfo device, Shape wanted, Program.Data data, Function<Session, T> owner) {
    var handles = new Handles();
    try {
      return owner.apply(
          SignalHandlers.keptThrough(() -> new Session(handles, device, wanted, data)));
    } catch (RuntimeException | Error e) {
      handles.release();
      throw e;
    }
  }

  private Session(Handles handles, DeviceInfo device, Shape wanted, Program.Data data) {
    this.device = device;
    this.handles = handles;
    try (MemoryStack stack = MemoryStack.stackPush()) {
      PointerBuffer properties = stack.pointers(CL10.CL_CONTEXT_PLATFORM, device.platformId(), 0);
      context =
          handles.create(
              "clCreateContext",
              code -> CL10.clCreateContext(properties, device.id(), null, NULL, code),
              CL10::clReleaseContext);
    }
    program = Program.fitting(handles, context, device, wanted, data);
    queue = new Queue(handles, context, device, program);
  }

  /** The queue that this class's own commands go to. */
  Queue queue() {
    return queue;
  }

  Queue newQueue() {
    return new Queue(handles, context, device, program);
  }

  /** What the kernels were compiled for. Its blocks divide those of the shape that was wanted. */
  Shape shape() {
    return program.shape();
  }

  /** Allocates zeroed memory. */
  Buffer allocate(long bytes) {
    Buffer buffer = create(CL10.CL_MEM_READ_WRITE, bytes);
    zero(buffer);
    return buffer;
  }

  /**
   * Host memory that a GPU can copy by itself, while it and the host do other work. Drivers pin a
   * buffer that they allocate on the host; no command uses this one but through its mapping.
   */
  MemorySegment pin(long bytes) {
    Buffer buffer = create(CL10.CL_MEM_ALLOC_HOST_PTR, bytes);
    ByteBuffer view = map(buffer, CL10.CL_MAP_READ | CL10.CL_MAP_WRITE, 0, bytes);
    handles.onRelease(() -> unmap(buffer, view));
    return MemorySegment.ofBuffer(view);
  }

  private Buffer create(long flags, long bytes) {
    // OpenCL has no empty buffers.
    long size = Math.max(bytes, Float.BYTES);
    return new Buffer(
        handles.create(
            "clCreateBuffer",
            code -> CL10.clCreateBuffer(context, flags, size, code),
            CL10::clReleaseMemObject),
        size);
  }

  void zero(Buffer buffer) {
    try (MemoryStack stack = MemoryStack.stackPush()) {
      ByteBuffer pattern = stack.calloc(Float.BYTES);
      check(
          "clEnqueueFillBuffer",
          CL12.clEnqueueFillBuffer(
              queue.handle(), buffer.handle(), pattern, 0, buffer.bytes(), null, null));
    }
  }

  /** Shows part of a buffer, once all earlier commands are done. The view dies on return. */
  void read(Buffer buffer, long at, long bytes, Consumer<MemorySegment> reader) {
    show(buffer, CL10.CL_MAP_READ, at, bytes, reader);
  }

  /** Replaces part of a buffer. What the writer leaves out is undefined. */
  void write(Buffer buffer, long at, long bytes, Consumer<MemorySegment> writer) {
    show(buffer, CL12.CL_MAP_WRITE_INVALIDATE_REGION, at, bytes, writer);
  }

  /** Mapping spares a copy where the device shares the host's memory. */
  private void show(Buffer buffer, long access, long at, long bytes, Consumer<MemorySegment> user) {
    ByteBuffer view = map(buffer, access, at, bytes);
    try {
      user.accept(MemorySegment.ofBuffer(view));
    } finally {
      check("clEnqueueUnmapMemObject", unmap(buffer, view));
    }
  }

  private ByteBuffer map(Buffer buffer, long access, long at, long bytes) {
    int[] code = new int[1];
    ByteBuffer mapped =
        CL10.clEnqueueMapBuffer(
            queue.handle(), buffer.handle(), true, access, at, bytes, null, null, code, null);
    check("clEnqueueMapBuffer", code[0]);
    return Objects.requireNonNull(mapped);
  }

  private int unmap(Buffer buffer, ByteBuffer view) {
    return CL10.clEnqueueUnmapMemObject(queue.handle(), buffer.handle(), view, null, null);
  }

  @Override
  public void close() {
    check("clRelease", handles.release());
  }
}
