package io.gaintrack.internal.opencl;

import static io.gaintrack.internal.opencl.Status.check;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.lwjgl.system.MemoryUtil.NULL;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.LongToIntFunction;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;
import org.lwjgl.PointerBuffer;
import org.lwjgl.opencl.CL10;
import org.lwjgl.opencl.CL12;
import org.lwjgl.system.MemoryStack;

/**
 * A context, a queue and the compiled kernels on one device. It owns every handle that it makes.
 */
final class Session implements AutoCloseable {
  private static final String[] SOURCES = {"layout.cl", "filters.cl", "simulation.cl"};

  private record Owned(long handle, LongToIntFunction release) {}

  private final Deque<Owned> owned = new ArrayDeque<>();
  private final Map<String, Long> kernels = new HashMap<>();
  private long context;
  private long queue;
  private long program;

  private Session() {}

  /** Opens a session for something that will close it. If that cannot be made, it closes now. */
  static <T> T openFor(DeviceInfo device, Shape shape, Function<Session, T> owner) {
    var session = new Session();
    try {
      session.connect(device);
      session.compile(device, shape);
      return owner.apply(session);
    } catch (RuntimeException | Error e) {
      session.release();
      throw e;
    }
  }

  private void connect(DeviceInfo device) {
    try (MemoryStack stack = MemoryStack.stackPush()) {
      PointerBuffer properties = stack.pointers(CL10.CL_CONTEXT_PLATFORM, device.platformId(), 0);
      context =
          own(
              "clCreateContext",
              code -> CL10.clCreateContext(properties, stack.pointers(device.id()), null, 0, code),
              CL10::clReleaseContext);
    }
    queue =
        own(
            "clCreateCommandQueue",
            code -> CL10.clCreateCommandQueue(context, device.id(), 0, code),
            CL10::clReleaseCommandQueue);
  }

  private void compile(DeviceInfo device, Shape shape) {
    try (MemoryStack stack = MemoryStack.stackPush()) {
      PointerBuffer texts = stack.mallocPointer(SOURCES.length);
      for (int i = 0; i < SOURCES.length; i++) {
        texts.put(i, stack.UTF8(source(SOURCES[i])));
      }
      program =
          own(
              "clCreateProgramWithSource",
              code -> CL10.clCreateProgramWithSource(context, texts, null, code),
              CL10::clReleaseProgram);
    }
    int code = CL10.clBuildProgram(program, device.id(), "-w " + shape.options(), null, NULL);
    if (code == CL10.CL_BUILD_PROGRAM_FAILURE) {
      ByteBuffer log =
          Platforms.query(
              "clGetProgramBuildInfo",
              (value, size) ->
                  CL10.clGetProgramBuildInfo(
                      program, device.id(), CL10.CL_PROGRAM_BUILD_LOG, value, size));
      throw new IllegalStateException(
          device.name() + " cannot compile the OpenCL kernels:\n" + Platforms.text(log));
    }
    check("clBuildProgram", code);
  }

  private static String source(String name) {
    try (InputStream in = Objects.requireNonNull(Session.class.getResourceAsStream(name), name)) {
      return new String(in.readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private long own(String call, ToLongFunction<int[]> creation, LongToIntFunction release) {
    long handle = Status.create(call, creation);
    owned.push(new Owned(handle, release));
    return handle;
  }

  /** Allocates zeroed memory. */
  Buffer allocate(long bytes) {
    // OpenCL has no empty buffers.
    long size = Math.max(bytes, Float.BYTES);
    long handle =
        own(
            "clCreateBuffer",
            code -> {
              try (MemoryStack stack = MemoryStack.stackPush()) {
                var result = stack.mallocInt(1);
                long buffer = CL10.clCreateBuffer(context, CL10.CL_MEM_READ_WRITE, size, result);
                code[0] = result.get(0);
                return buffer;
              }
            },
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
    long kernel = kernels.computeIfAbsent(name, this::createKernel);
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

  private long createKernel(String name) {
    return own(
        "clCreateKernel", code -> CL10.clCreateKernel(program, name, code), CL10::clReleaseKernel);
  }

  /** Waits for all that is queued. */
  void finish() {
    check("clFinish", CL10.clFinish(queue));
  }

  @Override
  public void close() {
    check("clRelease", release());
  }

  /** Releases every handle, newest first, whatever fails. Returns the first failure's code. */
  private int release() {
    int failure = queue == NULL || owned.isEmpty() ? CL10.CL_SUCCESS : CL10.clFinish(queue);
    while (!owned.isEmpty()) {
      Owned next = owned.pop();
      int code = next.release().applyAsInt(next.handle());
      failure = failure == CL10.CL_SUCCESS ? code : failure;
    }
    return failure;
  }
}
