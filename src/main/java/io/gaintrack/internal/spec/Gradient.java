package io.gaintrack.internal.spec;

import io.gaintrack.internal.lanes.Rule;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** What Sutton's five O(n) methods share: μ, an R̂ but for IDBD, and a kernel on every back end. */
abstract class Gradient extends Definition {
  private final Rule.Kind kind;

  Gradient(String name, Rule.Kind kind, Parameter... parameters) {
    // What a method holds beside a weight is its gain.
    super(
        name,
        kind.stateSize(1) > 1
            ? Set.of(Trait.FLOAT32, Trait.OPENCL, Trait.LEARNS_GAINS)
            : Set.of(Trait.FLOAT32, Trait.OPENCL),
        parameters);
    this.kind = kind;
  }

  @Override
  public final double stateSize(double n, Map<String, List<Double>> values) {
    return kind.stateSize(1) * n;
  }

  @Override
  public final Optional<Rule> rule(Map<String, List<Double>> values) {
    return Optional.of(
        new Rule(kind, parameters().getFirst().in(values), Parameter.NOISE.in(values), List.of()));
  }
}
