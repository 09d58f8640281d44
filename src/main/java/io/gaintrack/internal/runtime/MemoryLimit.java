package io.gaintrack.internal.runtime;

import com.sun.management.OperatingSystemMXBean;
import java.lang.management.ManagementFactory;
import java.util.Locale;

/** Refuses state that would not fit in this machine, before any of it is allocated. */
public final class MemoryLimit {
  /** Below this, asking the operating system costs more than it can save. */
  private static final double ALWAYS_FITS = 64 << 20;

  private static final double SHARE_OF_MEMORY = 0.75;

  private MemoryLimit() {}

  /**
   * Throws IllegalArgumentException if {@code bytes} exceeds three quarters of the memory.
   *
   * @param what the subject of the message, such as "kalman with 1000000 weights"
   * @param advice what to do instead
   */
  public static void require(double bytes, String what, String advice) {
    if (bytes > ALWAYS_FITS
        && ModuleLayer.boot().findModule("jdk.management").isPresent()
        && ManagementFactory.getOperatingSystemMXBean() instanceof OperatingSystemMXBean os) {
      double limit = SHARE_OF_MEMORY * (double) os.getTotalMemorySize();
      if (bytes > limit) {
        throw new IllegalArgumentException(
            "%s would need %s of memory, and the limit on this machine is %s; %s"
                .formatted(what, describe(bytes), describe(limit), advice));
      }
    }
  }

  /** A size for people to read, such as "4.0 TB". */
  public static String describe(double bytes) {
    String[] units = {"bytes", "kB", "MB", "GB", "TB", "PB", "EB"};
    int unit = Math.clamp((long) (Math.log10(Math.max(bytes, 1)) / 3), 0, units.length - 1);
    return String.format(Locale.ROOT, "%.1f %s", bytes / Math.pow(1000, unit), units[unit]);
  }
}
