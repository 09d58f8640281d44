package io.gaintrack.internal.opencl;

import static io.gaintrack.internal.opencl.Status.check;
import static org.lwjgl.opencl.CL10.CL_DEVICE_NOT_FOUND;
import static org.lwjgl.opencl.CL10.CL_DEVICE_TYPE_ACCELERATOR;
import static org.lwjgl.opencl.CL10.CL_DEVICE_TYPE_CPU;
import static org.lwjgl.opencl.CL10.CL_DEVICE_TYPE_GPU;
import static org.lwjgl.opencl.CL10.CL_PLATFORM_NAME;
import static org.lwjgl.opencl.CL10.clGetDeviceIDs;
import static org.lwjgl.opencl.CL10.clGetDeviceInfo;
import static org.lwjgl.opencl.CL10.clGetPlatformIDs;
import static org.lwjgl.opencl.CL10.clGetPlatformInfo;
import static org.lwjgl.opencl.KHRICD.CL_PLATFORM_NOT_FOUND_KHR;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import org.lwjgl.BufferUtils;
import org.lwjgl.PointerBuffer;
import org.lwjgl.opencl.CL;
import org.lwjgl.system.Configuration;
import org.lwjgl.system.Library;
import org.lwjgl.system.Platform;

/** Loads OpenCL, and puts questions to its platforms. */
final class Platforms implements Driver {
  static final String INSTALL =
      "install your GPU's OpenCL driver, or for the CPU PoCL (on Debian, pocl-opencl-icd)";

  private Platforms() {}

  /** Throws IllegalStateException, with advice, if the loader library is missing. */
  static DeviceSurvey survey() {
    return SignalHandlers.keptThrough(
        () -> {
          load();
          return new DeviceSurvey(new Platforms());
        });
  }

  private static void load() {
    // LWJGL's default goes through sun.misc.Unsafe, which the JDK warns about.
    if (Configuration.MEMORY_BACKEND.get() == null) {
      Configuration.MEMORY_BACKEND.set("ffm");
    }
    Configuration.OPENCL_EXPLICIT_INIT.set(true);
    Library.initialize();
    if (isLoaded()) {
      return;
    }
    // LWJGL looks for libOpenCL.so, which only the development packages ship.
    boolean versioned =
        Platform.get() == Platform.LINUX && Configuration.OPENCL_LIBRARY_NAME.get() == null;
    if (!(versioned && loads(() -> CL.create("libOpenCL.so.1"))) && !loads(CL::create)) {
      throw new IllegalStateException("the OpenCL loader library is missing; " + INSTALL);
    }
  }

  /** The program may use LWJGL itself. */
  private static boolean isLoaded() {
    try {
      return CL.getFunctionProvider() != null;
    } catch (IllegalStateException e) {
      return false;
    }
  }

  private static boolean loads(Runnable attempt) {
    try {
      attempt.run();
      return true;
    } catch (UnsatisfiedLinkError e) {
      return false;
    }
  }

  @Override
  public List<Long> platforms() {
    return ids("clGetPlatformIDs", (ids, count) -> clGetPlatformIDs(ids, count));
  }

  @Override
  public String platformName(long platform) {
    return text(
        query("clGetPlatformInfo", (v, n) -> clGetPlatformInfo(platform, CL_PLATFORM_NAME, v, n)));
  }

  @Override
  public List<Long> devices(long platform) {
    return LongStream.of(CL_DEVICE_TYPE_GPU, CL_DEVICE_TYPE_ACCELERATOR, CL_DEVICE_TYPE_CPU)
        .mapToObj(type -> ids("clGetDeviceIDs", (ids, n) -> clGetDeviceIDs(platform, type, ids, n)))
        .flatMap(List::stream)
        .distinct()
        .toList();
  }

  @Override
  public ByteBuffer property(long device, int name) {
    return query("clGetDeviceInfo", (value, size) -> clGetDeviceInfo(device, name, value, size));
  }

  /** A call that gives a value, or its size. */
  interface Query {
    int call(@Nullable ByteBuffer value, @Nullable PointerBuffer size);
  }

  static ByteBuffer query(String name, Query query) {
    PointerBuffer size = BufferUtils.createPointerBuffer(1);
    check(name, query.call(null, size));
    ByteBuffer value = BufferUtils.createByteBuffer((int) Math.max(size.get(0), 1));
    check(name, query.call(value, null));
    return value;
  }

  /** Decodes a C string. Trimming drops its terminator too. */
  static String text(ByteBuffer value) {
    return StandardCharsets.UTF_8.decode(value).toString().trim();
  }

  /** A call that gives some handles, or their number. */
  private interface Listing {
    int call(@Nullable PointerBuffer ids, int @Nullable [] count);
  }

  private static List<Long> ids(String name, Listing listing) {
    int[] count = new int[1];
    int code = listing.call(null, count);
    if (code == CL_PLATFORM_NOT_FOUND_KHR || code == CL_DEVICE_NOT_FOUND) {
      return List.of();
    }
    check(name, code);
    if (count[0] == 0) {
      return List.of();
    }
    PointerBuffer ids = BufferUtils.createPointerBuffer(count[0]);
    check(name, listing.call(ids, null));
    return IntStream.range(0, count[0]).mapToObj(ids::get).toList();
  }
}
