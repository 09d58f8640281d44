package io.gaintrack.internal.cli.options;

import io.gaintrack.Algorithm;
import io.gaintrack.Backend;
import io.gaintrack.Precision;
import io.gaintrack.internal.spec.Catalog;
import io.gaintrack.internal.spec.Definition;
import io.gaintrack.internal.spec.Parameter;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The flags that choose an algorithm and where it runs. */
public final class AlgorithmOptions {
  private final Map<String, OptionSpec> flags = new LinkedHashMap<>();

  @Option(
      names = "--algorithm",
      paramLabel = "NAME",
      completionCandidates = Names.class,
      description = "One of ${COMPLETION-CANDIDATES}.")
  private @Nullable String name;

  @Option(
      names = "--backend",
      paramLabel = "NAME",
      description = "scalar, simd or opencl (default: simd where it can run).")
  private @Nullable Backend backend;

  @Option(names = "--precision", paramLabel = "NAME", description = "double (default) or float.")
  private @Nullable Precision precision;

  public AlgorithmOptions() {}

  /** Adds a flag for each parameter in the catalog. A free one takes a list, for a sweep. */
  @Spec
  void addFlags(CommandSpec spec) {
    var users = new LinkedHashMap<String, List<Definition>>();
    for (Definition definition : Catalog.all()) {
      for (Parameter parameter : definition.parameters()) {
        if (!parameter.help().isEmpty()) {
          users.computeIfAbsent(parameter.name(), _ -> new ArrayList<>()).add(definition);
        }
      }
    }
    users.forEach((key, definitions) -> flags.put(key, flag(key, definitions)));
    flags.values().forEach(spec::addOption);
  }

  private static OptionSpec flag(String key, List<Definition> users) {
    var flag = OptionSpec.builder("--" + key).type(Double.class);
    var namesByHelp = new LinkedHashMap<String, String>();
    for (Definition user : users) {
      for (Parameter parameter : user.parameters()) {
        if (parameter.name().equals(key)) {
          namesByHelp.merge(parameter.help(), user.name(), (some, next) -> some + ", " + next);
          flag.paramLabel(parameter.label());
          if (parameter.several() || key.equals(user.parameters().getFirst().name())) {
            flag.type(List.class).auxiliaryTypes(Double.class).splitRegex(",");
          }
        }
      }
    }
    return flag.description(
            namesByHelp.entrySet().stream()
                .map(e -> "For " + e.getValue() + ": " + e.getKey() + ".")
                .toArray(String[]::new))
        .build();
  }

  /** The algorithm's name, if --algorithm was given. */
  public Optional<String> name() {
    return Optional.ofNullable(name).map(given -> given.toLowerCase(Locale.ROOT));
  }

  /** The parameters that were given, by name. */
  public Map<String, List<Double>> parameters() {
    var given = new LinkedHashMap<String, List<Double>>();
    flags.forEach(
        (key, flag) -> {
          Object value = flag.getValue();
          if (value != null) {
            List<?> values = value instanceof List<?> list ? list : List.of(value);
            given.put(key, values.stream().map(Double.class::cast).toList());
          }
        });
    return given;
  }

  /** The one algorithm that the flags describe. */
  public Algorithm algorithm(String defaultName) {
    return Algorithm.of(name().orElse(defaultName), parameters());
  }

  /** One algorithm for each value of the free parameter. */
  public List<Algorithm> sweep(String defaultName) {
    Map<String, List<Double>> given = parameters();
    Definition definition = Catalog.get(name().orElse(defaultName));
    String free =
        definition.parameters().isEmpty() ? "" : definition.parameters().getFirst().name();
    List<Double> values = given.remove(free);
    Algorithm base = Algorithm.of(definition.name(), given);
    return values == null
        ? List.of(base)
        : values.stream().map(value -> base.with(free, value)).toList();
  }

  public Backend backend() {
    return backend == null ? Backend.best() : backend;
  }

  public Precision precision() {
    return givenPrecision().orElse(Precision.DOUBLE);
  }

  public Optional<Precision> givenPrecision() {
    return Optional.ofNullable(precision);
  }

  static final class Names implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
      return Algorithm.names().iterator();
    }
  }
}
