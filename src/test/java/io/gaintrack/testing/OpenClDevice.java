package io.gaintrack.testing;

import io.gaintrack.Backend;
import io.gaintrack.bank.Device;
import io.gaintrack.bank.Hardware;
import java.util.Optional;

/** The device that the OpenCL tests run on. */
public final class OpenClDevice {
  private OpenClDevice() {}

  /** The first device with float64. Without one the test is skipped, or under CI=true fails. */
  public static Hardware require() {
    Optional<Device> device = Device.list().stream().filter(Device::float64).findFirst();
    SharedData.require(
        device.isPresent(), Device.obstacle().orElse("no OpenCL device has float64"));
    return Hardware.of(Backend.OPENCL).withDevice(device.orElseThrow().index());
  }
}
