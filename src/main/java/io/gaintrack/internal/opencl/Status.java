package io.gaintrack.internal.opencl;

import static org.lwjgl.opencl.CL10.CL_MEM_OBJECT_ALLOCATION_FAILURE;
import static org.lwjgl.opencl.CL10.CL_OUT_OF_HOST_MEMORY;
import static org.lwjgl.opencl.CL10.CL_OUT_OF_RESOURCES;
import static org.lwjgl.opencl.CL10.CL_SUCCESS;

import java.util.function.ToLongFunction;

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

  /** Makes a call that returns a handle and leaves its code in an array. */
  static long create(String call, ToLongFunction<int[]> function) {
    int[] code = new int[1];
    long handle = function.applyAsLong(code);
    check(call, code[0]);
    return handle;
  }
}
