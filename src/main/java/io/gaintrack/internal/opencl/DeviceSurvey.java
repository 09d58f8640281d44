package io.gaintrack.internal.opencl;

import static io.gaintrack.internal.opencl.Platforms.text;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.lwjgl.PointerBuffer;
import org.lwjgl.opencl.CL10;

/** Asks each platform for its devices. One that fails hides no other. */
final class DeviceSurvey {
  private static final List<String> BEST_FIRST = List.of("gpu", "accelerator", "cpu");

  private final Driver driver;
  private final List<DeviceInfo> devices = new ArrayList<>();
  private final List<String> passedOver = new ArrayList<>();

  /** Throws IllegalStateException, with advice, if there is no platform. */
  DeviceSurvey(Driver driver) {
    this.driver = driver;
    List<Long> platforms = driver.platforms();
    if (platforms.isEmpty()) {
      throw new IllegalStateException("the OpenCL loader finds no platform; " + Platforms.INSTALL);
    }
    for (int i = 0; i < platforms.size(); i++) {
      long platform = platforms.get(i);
      String name = "platform " + i;
      try {
        name = driver.platformName(platform);
        for (long device : driver.devices(platform)) {
          consider(platform, name, device);
        }
      } catch (IllegalStateException e) {
        passedOver.add(name + ": " + e.getMessage());
      }
    }
    devices.sort(Comparator.comparingInt(device -> BEST_FIRST.indexOf(device.type())));
  }

  /** The usable devices, GPUs first. */
  List<DeviceInfo> devices() {
    return List.copyOf(devices);
  }

  /** Each platform or device that cannot be used, and why. */
  List<String> passedOver() {
    return List.copyOf(passedOver);
  }

  /** Why there is no device, and what to do. */
  Optional<String> obstacle() {
    return devices.isEmpty()
        ? Optional.of("no platform has a usable OpenCL 1.2 device; " + Platforms.INSTALL)
        : Optional.empty();
  }

  private void consider(long platform, String platformName, long id) {
    String name = "a device";
    try {
      name = text(driver.property(id, CL10.CL_DEVICE_NAME));
      requireUsable(id);
      if (devices.stream().noneMatch(known -> known.id() == id)) {
        devices.add(describe(platform, platformName, id, name));
      }
    } catch (IllegalStateException e) {
      passedOver.add(name + " of " + platformName + ": " + e.getMessage());
    }
  }

  private void requireUsable(long id) {
    require(driver.property(id, CL10.CL_DEVICE_AVAILABLE).getInt() != 0, "it is not available");
    require(
        driver.property(id, CL10.CL_DEVICE_COMPILER_AVAILABLE).getInt() != 0, "it has no compiler");
    require(
        !text(driver.property(id, CL10.CL_DEVICE_VERSION)).matches("OpenCL 1\\.[01]\\b.*"),
        "it is older than OpenCL 1.2");
    require(driver.property(id, CL10.CL_DEVICE_ENDIAN_LITTLE).getInt() != 0, "it is big-endian");
    // The embedded profile makes them optional.
    require(
        (driver.property(id, CL10.CL_DEVICE_SINGLE_FP_CONFIG).getLong() & CL10.CL_FP_INF_NAN) != 0,
        "it has no infinity or NaN, so a diverged filter would go unnoticed");
  }

  private static void require(boolean condition, String otherwise) {
    if (!condition) {
      throw new IllegalStateException(otherwise);
    }
  }

  private DeviceInfo describe(long platform, String platformName, long id, String name) {
    long type = driver.property(id, CL10.CL_DEVICE_TYPE).getLong();
    // Work-groups lie along the first dimension, which has a limit of its own.
    int largestGroup =
        Math.min(
            firstSize(driver.property(id, CL10.CL_DEVICE_MAX_WORK_GROUP_SIZE)),
            firstSize(driver.property(id, CL10.CL_DEVICE_MAX_WORK_ITEM_SIZES)));
    return new DeviceInfo(
        platform,
        id,
        name,
        platformName,
        (type & CL10.CL_DEVICE_TYPE_GPU) != 0
            ? "gpu"
            : (type & CL10.CL_DEVICE_TYPE_ACCELERATOR) != 0 ? "accelerator" : "cpu",
        driver.property(id, CL10.CL_DEVICE_MAX_COMPUTE_UNITS).getInt(),
        driver.property(id, CL10.CL_DEVICE_GLOBAL_MEM_SIZE).getLong(),
        driver.property(id, CL10.CL_DEVICE_MAX_MEM_ALLOC_SIZE).getLong(),
        largestGroup,
        driver.property(id, CL10.CL_DEVICE_PREFERRED_VECTOR_WIDTH_FLOAT).getInt(),
        text(driver.property(id, CL10.CL_DEVICE_EXTENSIONS)).contains("cl_khr_fp64"));
  }

  /** The first {@code size_t} of a value, as a count of work-items. */
  static int firstSize(ByteBuffer value) {
    return Math.clamp(PointerBuffer.get(value, 0), 1, Integer.MAX_VALUE);
  }
}
