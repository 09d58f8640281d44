package io.gaintrack.bench;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;

/** The instructions that this run may use. */
public final class Isa {
  /** Whether the processor, or {@code run --avx2}, rules out AVX-512. */
  public static final boolean AVX2 =
      System.getProperty("os.arch").equals("amd64")
          && ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class)
              .getVMOption("UseAVX")
              .getValue()
              .equals("2");

  private Isa() {}

  /** Picks a row's target. */
  public static double target(double usual, double withAvx2) {
    return AVX2 ? withAvx2 : usual;
  }
}
