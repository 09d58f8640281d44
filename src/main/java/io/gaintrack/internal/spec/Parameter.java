package io.gaintrack.internal.spec;

import java.util.List;
import java.util.Map;
import java.util.function.DoublePredicate;

/**
 * A parameter of an algorithm. Its flag is {@code --name}.
 *
 * @param label what stands for its value in the help
 * @param help what it means; empty if it has no flag
 * @param fallback its default; empty if it may be absent
 * @param range what each value must be, in words
 * @param several whether it takes a list of values
 * @param grid the values that {@code track --compare} tries
 */
public record Parameter(
    String name,
    String label,
    String help,
    List<Double> fallback,
    String range,
    DoublePredicate allows,
    boolean several,
    List<Double> grid) {
  /** R̂. */
  static final Parameter NOISE =
      positive("noise", "R", "assumed variance of the noise, by default 1", 1);

  /** P(0) of the Kalman filter, as a multiple of I. */
  static final Parameter PRIOR_VARIANCE =
      new Parameter(
          "prior-variance",
          "V",
          "initial variance of the weights, by default 0",
          List.of(),
          "from 0 to 1e100",
          value -> value >= 0 && value <= 1e100);

  /** A parameter with one value and no grid. */
  Parameter(
      String name,
      String label,
      String help,
      List<Double> fallback,
      String range,
      DoublePredicate allows) {
    this(name, label, help, fallback, range, allows, false, List.of());
  }

  Parameter comparedAt(Double... values) {
    return new Parameter(name, label, help, fallback, range, allows, several, List.of(values));
  }

  static Parameter positive(String name, String label, String help, double fallback) {
    return new Parameter(
        name, label, help, List.of(fallback), "finite and above 0", value -> value > 0);
  }

  static Parameter metaStep(double fallback) {
    return positive("mu", "MU", "meta-step size", fallback);
  }

  /** Its one value among an algorithm's. */
  double in(Map<String, List<Double>> values) {
    return values.getOrDefault(name, fallback).getFirst();
  }

  /** Its one value, or 0 if it is absent. */
  double orZero(Map<String, List<Double>> values) {
    return values.containsKey(name) ? in(values) : 0;
  }

  List<Double> checked(List<Double> values) {
    if (several ? values.isEmpty() : values.size() != 1) {
      throw new IllegalArgumentException(
          name + " takes " + (several ? "at least " : "") + "one value, not " + values.size());
    }
    for (double value : values) {
      if (!Double.isFinite(value) || !allows.test(value)) {
        throw new IllegalArgumentException(name + " must be " + range + ", not " + value);
      }
    }
    return List.copyOf(values);
  }
}
