package io.gaintrack.internal.opencl;

import io.gaintrack.internal.lanes.KernelBank;
import io.gaintrack.internal.lanes.Rule;
import io.gaintrack.internal.lanes.Runner;
import io.gaintrack.internal.random.Drift;
import io.gaintrack.internal.runtime.Workers;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The way in to this package. It names no LWJGL class, so it loads without that library. */
public final class OpenCl {
  private OpenCl() {}

  /** Holds the one search for devices, which starts when they are first asked for. */
  private record Survey(
      List<DeviceInfo> devices, List<String> passedOver, @Nullable String obstacle) {
    static final Survey RESULT = take();

    private static Survey none(@Nullable String obstacle) {
      return new Survey(List.of(), List.of(), obstacle);
    }

    private static Survey take() {
      try {
        for (String name : List.of("org.lwjgl.opencl.CL", "org.lwjgl.Version")) {
          // LWJGL may be on the class path while this is on the module path.
          Class<?> found = Class.forName(name, false, OpenCl.class.getClassLoader());
          OpenCl.class.getModule().addReads(found.getModule());
        }
        DeviceSurvey found = Platforms.survey();
        return new Survey(found.devices(), found.passedOver(), found.obstacle().orElse(null));
      } catch (ClassNotFoundException e) {
        return none(
            "LWJGL is not on the class path; add org.lwjgl:lwjgl-opencl, and org.lwjgl:lwjgl with"
                + " this system's natives. On the module path, name them in --add-modules");
      } catch (LinkageError e) {
        return none(
            "LWJGL cannot start (" + e + "); add org.lwjgl:lwjgl with this system's natives");
      } catch (IllegalStateException e) {
        return none(e.getMessage());
      }
    }
  }

  /** The usable devices, GPUs first. */
  public static List<DeviceInfo> devices() {
    return Survey.RESULT.devices();
  }

  /** Each platform or device that cannot be used, and why. */
  public static List<String> passedOver() {
    return Survey.RESULT.passedOver();
  }

  /** Why there is no device, and what to do. */
  public static Optional<String> obstacle() {
    return Optional.ofNullable(Survey.RESULT.obstacle());
  }

  public static KernelBank bank(
      int device, List<Rule> rules, int n, boolean single, Workers workers) {
    DeviceInfo info = choose(devices(), device, single);
    return DeviceBank.open(
        info, Shape.of(info, rules.getFirst().kind(), n, single), rules, workers);
  }

  /** A runner for settings of one kind, sized for at most this many replications. */
  public static Runner runner(
      int device, Drift system, List<Rule> rules, boolean single, int replications) {
    DeviceInfo info = choose(devices(), device, single);
    Shape shape = Shape.of(info, rules.getFirst().kind(), system.n(), single);
    return DeviceRunner.open(info, shape, system, rules, replications);
  }

  static DeviceInfo choose(List<DeviceInfo> devices, int index, boolean single) {
    String others =
        passedOver().isEmpty() ? "" : " (passed over: " + String.join("; ", passedOver()) + ")";
    if (devices.isEmpty()) {
      throw new IllegalArgumentException(
          "the opencl back end cannot run: " + obstacle().orElse("there is no device") + others);
    }
    if (index >= devices.size()) {
      throw new IllegalArgumentException(
          "there is no OpenCL device %d; the last is %d%s"
              .formatted(index, devices.size() - 1, others));
    }
    DeviceInfo device = devices.get(index);
    if (!single && !device.float64()) {
      throw new IllegalArgumentException(
          "OpenCL device %d (%s) has no float64; use float precision or another device"
              .formatted(index, device.name()));
    }
    return device;
  }
}
