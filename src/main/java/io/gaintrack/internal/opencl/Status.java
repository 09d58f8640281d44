package io.gaintrack.internal.opencl;

import static org.lwjgl.opencl.CL10.CL_MEM_OBJECT_ALLOCATION_FAILURE;
import static org.lwjgl.opencl.CL10.CL_OUT_OF_HOST_MEMORY;
import static org.lwjgl.opencl.CL10.CL_OUT_OF_RESOURCES;
import static org.lwjgl.opencl.CL10.CL_SUCCESS;

/** Turns OpenCL's return codes into exceptions. */
final class Status {
  private Status() {}

  static void check(String call, int code) {
    if (code != CL_SUCCESS) {
      String cause =
          switch (code) {
            case CL_MEM_OBJECT_ALLOCATION_FAILURE, CL_OUT_OF_RESOURCES ->
                ": the device is out of memory or other resources; use fewer filters or weights";
            case CL_OUT_OF_HOST_MEMORY -> ": the driver is out of host memory";
            default -> "";
          };
      throw new IllegalStateException("OpenCL's " + call + " failed with error " + code + cause);
    }
  }
}
