package io.gaintrack.internal.training;

/** The ends of the default ramp of the process noise q. */
public final class DefaultNoise {
  public static final double LAST = 1e-8;

  private DefaultNoise() {}

  /** Blind to how its groups interact, a decoupled P shrinks too fast, and needs more noise. */
  public static double first(boolean global) {
    return global ? 1e-5 : 0.05;
  }
}
