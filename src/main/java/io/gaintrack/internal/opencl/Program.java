package io.gaintrack.internal.opencl;

import static io.gaintrack.internal.opencl.Status.check;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.lwjgl.system.MemoryUtil.NULL;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.lwjgl.opencl.CL10;

/** The kernels, compiled for one shape on one device. */
final class Program {
  /** Where the filters' streams come from. */
  enum Data {
    SUPPLIED,
    SIMULATED
  }

  /** The kernels that run in work-groups of {@link Shape#groupSize}. */
  private static final List<String> GROUPED = List.of("learn", "measure");

  private final Handles handles;
  private final DeviceInfo device;
  private final Shape shape;
  private final long program;
  private final Map<String, Long> kernels = new HashMap<>();

  /**
   * Compiles for this shape, or for smaller work-groups if it must. A kernel's registers and
   * barriers can put its own limit below the device's, and only compiling it tells.
   */
  static Program fitting(Handles handles, long context, DeviceInfo device, Shape shape, Data data) {
    var program = new Program(handles, context, device, shape, data);
    int limit = GROUPED.stream().mapToInt(program::largestGroup).min().orElseThrow();
    return shape.groupSize() <= limit
        ? program
        : fitting(handles, context, device, shape.within(limit), data);
  }

  private Program(Handles handles, long context, DeviceInfo device, Shape shape, Data data) {
    this.handles = handles;
    this.device = device;
    this.shape = shape;
    program =
        handles.create(
            "clCreateProgramWithSource",
            code -> CL10.clCreateProgramWithSource(context, source(data), code),
            CL10::clReleaseProgram);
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

  static String source(Data data) {
    String streams = data == Data.SUPPLIED ? "supplied.cl" : "simulation.cl";
    return resource("layout.cl") + resource(streams) + resource("filters.cl");
  }

  private static String resource(String name) {
    try (InputStream in = Objects.requireNonNull(Program.class.getResourceAsStream(name), name)) {
      return new String(in.readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  Shape shape() {
    return shape;
  }

  long kernel(String name) {
    return kernels.computeIfAbsent(
        name,
        _ ->
            handles.create(
                "clCreateKernel",
                code -> CL10.clCreateKernel(program, name, code),
                CL10::clReleaseKernel));
  }

  private int largestGroup(String name) {
    return DeviceSurvey.firstSize(
        Platforms.query(
            "clGetKernelWorkGroupInfo",
            (value, size) ->
                CL10.clGetKernelWorkGroupInfo(
                    kernel(name), device.id(), CL10.CL_KERNEL_WORK_GROUP_SIZE, value, size)));
  }
}
