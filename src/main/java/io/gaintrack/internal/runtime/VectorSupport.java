package io.gaintrack.internal.runtime;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import jdk.incubator.vector.VectorShape;
import org.jspecify.annotations.Nullable;

/** Whether this JVM compiles the Vector API to machine vectors. If not, scalar code is faster. */
public final class VectorSupport {
  private static final @Nullable String OBSTACLE = findObstacle();
  private static final AtomicBoolean WARNED = new AtomicBoolean();

  private VectorSupport() {}

  /** Why the SIMD kernels cannot run here, and what to do; empty when they can. */
  public static Optional<String> obstacle() {
    return Optional.ofNullable(OBSTACLE);
  }

  /** Returns true, or throws IllegalArgumentException with the {@link #obstacle}. */
  public static boolean require() {
    if (OBSTACLE != null) {
      throw new IllegalArgumentException("the simd back end cannot run: " + OBSTACLE);
    }
    return true;
  }

  /** Whether the SIMD kernels can run. The first answer logs a warning if they cannot run well. */
  public static boolean availableOrWarn() {
    if (OBSTACLE != null) {
      warnOnce("using the slower scalar back end: " + OBSTACLE);
    } else if (boxesDoubleMasks()) {
      warnOnce("float64 gains are slow with 128-bit vectors on x86; raise -XX:MaxVectorSize");
    }
    return OBSTACLE == null;
  }

  private static void warnOnce(String message) {
    if (!WARNED.getAndSet(true)) {
      System.getLogger("io.gaintrack").log(System.Logger.Level.WARNING, message);
    }
  }

  /** On x86, C2 has no code for a mask of two lanes. Ask only when there is no obstacle. */
  public static boolean boxesDoubleMasks() {
    return Width.BITS == 128 && System.getProperty("os.arch").matches("amd64|x86_64");
  }

  /** The vector width. Ask only when there is no {@link #obstacle}. */
  public static int bits() {
    return Width.BITS;
  }

  private static @Nullable String findObstacle() {
    if (ModuleLayer.boot().findModule("jdk.incubator.vector").isEmpty()) {
      return "the Vector API is off; start java with --add-modules jdk.incubator.vector";
    }
    try {
      var vm = ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);
      boolean stopsBelowC2 =
          isOn(vm, "TieredCompilation")
              && Integer.parseInt(vm.getVMOption("TieredStopAtLevel").getValue()) < 4;
      boolean clientMode = System.getProperty("java.vm.info", "").contains("emulated-client");
      if (!isOn(vm, "UseCompiler") || stopsBelowC2 || clientMode) {
        return "the C2 compiler is off; start java without -Xint or -XX:TieredStopAtLevel";
      }
      if (!isOn(vm, "UseFMA")) {
        return "the processor's fused multiply-add (FMA) is missing or switched off";
      }
    } catch (IllegalArgumentException | LinkageError e) {
      return "cannot confirm C2 and FMA; use a HotSpot JVM with the jdk.management module";
    }
    return Width.BITS < 128 ? "the processor's vectors are narrower than 128 bits" : null;
  }

  private static boolean isOn(HotSpotDiagnosticMXBean vm, String flag) {
    return Boolean.parseBoolean(vm.getVMOption(flag).getValue());
  }

  /** Apart, so that the Vector API is touched only once its module is known to be there. */
  private static final class Width {
    static final int BITS = VectorShape.preferredShape().vectorBitSize();
  }
}
