package io.gaintrack.internal.fitting;

import io.gaintrack.internal.runtime.Checks;
import io.gaintrack.internal.runtime.InputCheck;
import java.util.Arrays;

/** Bounds on each parameter, which may be infinite. */
public final class Box {
  private final double[] lower;
  private final double[] upper;

  public Box(double[] lower, double[] upper) {
    Checks.require(
        lower.length == upper.length, "upper needs " + lower.length + " bounds", upper.length);
    this.lower = lower.clone();
    this.upper = upper.clone();
    for (int j = 0; j < lower.length; j++) {
      Checks.require(lower[j] < upper[j], "lower[" + j + "] must be below " + upper[j], lower[j]);
    }
  }

  public static Box unbounded(int size) {
    double[] lower = new double[size];
    double[] upper = new double[size];
    Arrays.fill(lower, Double.NEGATIVE_INFINITY);
    Arrays.fill(upper, Double.POSITIVE_INFINITY);
    return new Box(lower, upper);
  }

  public void requireInside(double[] start) {
    InputCheck.requireVector("start", start, lower.length);
    for (int j = 0; j < start.length; j++) {
      Checks.require(
          clamp(j, start[j]) == start[j],
          "start[" + j + "] must be from " + lower[j] + " to " + upper[j],
          start[j]);
    }
  }

  double clamp(int j, double value) {
    return Math.clamp(value, lower[j], upper[j]);
  }

  /** Whether a parameter at this value is free to move in this direction. */
  boolean allows(int j, double value, double direction) {
    return direction > 0 ? value < upper[j] : direction < 0 && value > lower[j];
  }
}
