package io.gaintrack.bank;

import io.gaintrack.internal.opencl.DeviceInfo;
import io.gaintrack.internal.opencl.OpenCl;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * An OpenCL device.
 *
 * @param index what {@link Hardware#withDevice} takes. GPUs come first.
 * @param type "gpu", "cpu" or "accelerator"
 * @param float64 whether it runs {@link io.gaintrack.Precision#DOUBLE}
 */
public record Device(
    int index,
    String name,
    String platform,
    String type,
    int computeUnits,
    long memoryBytes,
    boolean float64) {

  /** Returns this machine's devices. If there are none, {@link #obstacle} says why. */
  public static List<Device> list() {
    List<DeviceInfo> found = OpenCl.devices();
    return IntStream.range(0, found.size())
        .mapToObj(
            index -> {
              DeviceInfo d = found.get(index);
              return new Device(
                  index,
                  d.name(),
                  d.platform(),
                  d.type(),
                  d.computeUnits(),
                  d.memoryBytes(),
                  d.float64());
            })
        .toList();
  }

  /** Returns why there is no device, and what to install; empty if there is one. */
  public static Optional<String> obstacle() {
    return OpenCl.obstacle();
  }
}
