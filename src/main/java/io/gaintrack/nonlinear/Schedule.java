package io.gaintrack.nonlinear;

import io.gaintrack.internal.runtime.Checks;

/** A setting of an {@link EkfTrainer} that changes as it learns. */
@FunctionalInterface
public interface Schedule {
  /** Returns the value for the update that follows this many earlier ones. */
  double at(long steps);

  /** Returns the schedule that never changes. */
  static Schedule constant(double value) {
    return _ -> value;
  }

  /**
   * Returns the schedule that goes from {@code first} to {@code last} in this many updates, and
   * then stays there. Its sixth root is linear in time, so it can cross many powers of ten, and
   * reach 0.
   *
   * @throws IllegalArgumentException if a value is negative or not finite, or steps is below 1
   */
  static Schedule ramp(double first, double last, long steps) {
    for (double value : new double[] {first, last}) {
      Checks.require(
          value >= 0 && Double.isFinite(value), "a ramp needs finite values of at least 0", value);
    }
    Checks.require(steps > 0, "a ramp needs at least 1 step", steps);
    double from = Math.sqrt(Math.cbrt(first));
    double to = Math.sqrt(Math.cbrt(last));
    return step -> {
      double root = from + (to - from) * ((double) step / (double) steps);
      double cube = root * root * root;
      return step >= steps ? last : cube * cube;
    };
  }
}
