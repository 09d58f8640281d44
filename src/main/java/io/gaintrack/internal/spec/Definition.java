package io.gaintrack.internal.spec;

import io.gaintrack.internal.engine.Engine;
import io.gaintrack.internal.lanes.Rule;
import io.gaintrack.internal.runtime.InputCheck;
import io.gaintrack.internal.runtime.Workspace;
import io.gaintrack.internal.smoothing.RandomWalk;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Every fact about one algorithm. Nothing else may switch on an algorithm's name. Where a method
 * takes {@code values}, they are parameters that {@link #complete} has returned.
 */
public abstract class Definition {
  /** The values of a parameter that {@code track --compare} tries. */
  public record Grid(String parameter, List<Double> values) {}

  private final String name;
  private final Set<Trait> traits;
  private final List<Parameter> parameters;

  /** The first parameter is the free one, which a sweep varies. */
  Definition(String name, Set<Trait> traits, Parameter... parameters) {
    this.name = name;
    this.traits = traits;
    this.parameters = List.of(parameters);
  }

  public final String name() {
    return name;
  }

  public final boolean has(Trait trait) {
    return traits.contains(trait);
  }

  public final List<Parameter> parameters() {
    return parameters;
  }

  /** Checks the given parameters, and returns them in order with the defaults of the others. */
  public Map<String, List<Double>> complete(Map<String, List<Double>> given) {
    var values = new LinkedHashMap<String, List<Double>>();
    for (Parameter parameter : parameters) {
      if (given.containsKey(parameter.name()) || !parameter.fallback().isEmpty()) {
        values.put(
            parameter.name(),
            parameter.checked(given.getOrDefault(parameter.name(), parameter.fallback())));
      }
    }
    for (String key : given.keySet()) {
      if (!values.containsKey(key)) {
        String takes = parameters.stream().map(Parameter::name).collect(Collectors.joining(", "));
        throw new IllegalArgumentException(
            name
                + " has no parameter '"
                + key
                + "'; it takes "
                + (takes.isEmpty() ? "none" : takes));
      }
    }
    return values;
  }

  /** Allocates the engine; throws IllegalArgumentException if the parameters do not fit n. */
  public abstract Engine engine(Workspace space, Map<String, List<Double>> values);

  /** About how many numbers the engine holds for n weights. */
  public abstract double stateSize(double n, Map<String, List<Double>> values);

  /** Its kernel for a filter in each SIMD lane, if it has one. */
  public Optional<Rule> rule(Map<String, List<Double>> values) {
    return Optional.empty();
  }

  /** Empty if it is compared at its defaults alone. */
  public Optional<Grid> grid() {
    return parameters.stream()
        .filter(p -> !p.grid().isEmpty())
        .map(p -> new Grid(p.name(), p.grid()))
        .findFirst();
  }

  /** Inputs and targets of this size or more are refused. Not for a {@code Diagonal} engine. */
  public double inputLimit() {
    return Double.POSITIVE_INFINITY;
  }

  /** Whether too large a step can make its errors explode long before they overflow. */
  public boolean canRunAway(Map<String, List<Double>> values) {
    return values.containsKey("mu");
  }

  /** Whether scaling a row by √w gives it 1/w of the noise, as it does where R̂ stands beside x. */
  public boolean weighsRows() {
    return parameters.contains(Parameter.NOISE);
  }

  /** The walk that it is told of; empty if it learns one, or lacks {@link Trait#SMOOTHS}. */
  public Optional<RandomWalk> walk(int n, Map<String, List<Double>> values) {
    return Optional.empty();
  }

  /** What to change after a divergence. */
  public String remedy(Map<String, List<Double>> values) {
    return parameters.isEmpty()
        ? "a value is too large to compute with; remove it, or use larger units"
        : "lower "
            + parameters.getFirst().name()
            + ", or scale the target and the inputs to about 1";
  }

  /** The check on the rows of a filter with n weights. */
  public final InputCheck inputCheck(int n, boolean single) {
    return single
        ? new InputCheck(n, Float.MAX_VALUE, "float32")
        : new InputCheck(n, inputLimit(), name);
  }
}
