package io.gaintrack;

import io.gaintrack.internal.runtime.VectorSupport;

/** Where the arithmetic runs. The back ends agree up to rounding. */
public enum Backend {
  /** Plain loops that follow the papers. Always available. */
  SCALAR,

  /** The Vector API. Needs {@code --add-modules jdk.incubator.vector}, the C2 compiler and FMA. */
  SIMD,

  /** An OpenCL device, for banks of filters only. Needs LWJGL on the class path. */
  OPENCL;

  /** Returns {@link #SIMD} if it can run here; otherwise {@link #SCALAR}, with one warning. */
  public static Backend best() {
    return VectorSupport.availableOrWarn() ? SIMD : SCALAR;
  }
}
