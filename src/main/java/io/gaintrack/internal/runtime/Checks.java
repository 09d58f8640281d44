package io.gaintrack.internal.runtime;

/** The argument checks of this package. Each failure is an IllegalArgumentException. */
public final class Checks {
  private Checks() {}

  public static void require(boolean condition, String rule, Object value) {
    if (!condition) {
      throw new IllegalArgumentException(rule + ", not " + value);
    }
  }

  public static boolean allFinite(double[] values) {
    for (double value : values) {
      if (!Double.isFinite(value)) {
        return false;
      }
    }
    return true;
  }
}
