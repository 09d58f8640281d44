package io.gaintrack;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Reads and checks an algorithm's parameters by name. */
final class Parameters {
  private final String algorithm;
  private final Map<String, List<Double>> given;
  private final List<String> known = new ArrayList<>();

  Parameters(String algorithm, Map<String, List<Double>> given) {
    this.algorithm = algorithm;
    this.given = given;
  }

  /** The values given for a parameter; empty if it was left out. */
  Optional<List<Double>> all(String name) {
    known.add(name);
    return Optional.ofNullable(given.get(name));
  }

  double one(String name, double fallback) {
    List<Double> values = all(name).orElse(List.of(fallback));
    if (values.size() != 1) {
      throw new IllegalArgumentException(name + " takes one value, not " + values.size());
    }
    return values.getFirst();
  }

  double noise() {
    return one("noise", 1);
  }

  void refuseUnread() {
    for (String name : given.keySet()) {
      if (!known.contains(name)) {
        String takes = known.isEmpty() ? "none" : String.join(", ", known);
        throw new IllegalArgumentException(
            algorithm + " has no parameter '" + name + "'; it takes " + takes);
      }
    }
  }

  static void requirePositive(String name, double value) {
    if (!Double.isFinite(value) || value <= 0) {
      throw new IllegalArgumentException(name + " must be finite and above 0, not " + value);
    }
  }

  static void requireNonNegative(String name, double value) {
    if (!Double.isFinite(value) || value < 0) {
      throw new IllegalArgumentException(name + " must be finite and at least 0, not " + value);
    }
  }

  static List<Double> list(double... values) {
    return Arrays.stream(values).boxed().toList();
  }

  /** The parameters of an algorithm that has a free one and R̂. */
  static Map<String, List<Double>> withNoise(String name, double value, double noise) {
    var parameters = new LinkedHashMap<String, List<Double>>();
    parameters.put(name, List.of(value));
    parameters.put("noise", List.of(noise));
    return Collections.unmodifiableMap(parameters);
  }
}
