package io.gaintrack.internal.opencl;

import java.nio.ByteBuffer;
import java.util.List;

/** The questions that find devices. One that fails throws IllegalStateException. */
interface Driver {
  List<Long> platforms();

  String platformName(long platform);

  /** A platform's GPUs, accelerators and CPUs. */
  List<Long> devices(long platform);

  /** The value of a {@code CL_DEVICE_} property, in the host's byte order. */
  ByteBuffer property(long device, int name);
}
