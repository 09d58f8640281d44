package io.gaintrack.internal.cli.options;

import io.gaintrack.Algorithm;
import io.gaintrack.Backend;
import io.gaintrack.Precision;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that choose an algorithm and where it runs. */
public final class AlgorithmOptions {
  /** The parameters that a sweep may vary. No algorithm has two of them. */
  private static final List<String> FREE = List.of("mu", "lambda", "rho", "forgetting");

  @Option(
      names = "--algorithm",
      paramLabel = "NAME",
      completionCandidates = Names.class,
      description = "One of ${COMPLETION-CANDIDATES}.")
  private @Nullable String name;

  @Option(
      names = "--mu",
      split = ",",
      paramLabel = "MU",
      description = "Step size of lms and nlms; meta-step size of k1, k2 and idbd.")
  private @Nullable List<Double> mu;

  @Option(
      names = "--lambda",
      split = ",",
      paramLabel = "L",
      description = "Drift variance that ls assumes for every weight.")
  private @Nullable List<Double> lambda;

  @Option(
      names = "--drift",
      split = ",",
      paramLabel = "Q",
      description = "Drift variances that kalman assumes: one value, or one for each weight.")
  private @Nullable List<Double> drift;

  @Option(
      names = "--rho",
      split = ",",
      paramLabel = "RHO",
      description = "Makes kalman assume (1 - RHO) Q + RHO I.")
  private @Nullable List<Double> rho;

  @Option(
      names = "--forgetting",
      split = ",",
      paramLabel = "F",
      description = "Forgetting factor of rls; 1 forgets nothing.")
  private @Nullable List<Double> forgetting;

  @Option(
      names = "--prior-variance",
      paramLabel = "V",
      description = "Initial variance of the weights in rls; without it, rls starts exactly.")
  private @Nullable Double priorVariance;

  @Option(
      names = "--noise",
      paramLabel = "R",
      description = "Assumed variance of the noise (default: 1).")
  private @Nullable Double noise;

  @Option(
      names = "--backend",
      paramLabel = "NAME",
      description = "scalar, simd or opencl (default: simd where it can run).")
  private @Nullable Backend backend;

  @Option(names = "--precision", paramLabel = "NAME", description = "double (default) or float.")
  private @Nullable Precision precision;

  public AlgorithmOptions() {}

  /** The algorithm's name, if --algorithm was given. */
  public Optional<String> name() {
    return Optional.ofNullable(name).map(given -> given.toLowerCase(Locale.ROOT));
  }

  /** The parameters that were given, by name. */
  public Map<String, List<Double>> parameters() {
    var given = new LinkedHashMap<String, List<Double>>();
    put(given, "mu", mu);
    put(given, "lambda", lambda);
    put(given, "rho", rho);
    put(given, "drift", drift);
    put(given, "forgetting", forgetting);
    put(given, "prior-variance", priorVariance == null ? null : List.of(priorVariance));
    put(given, "noise", noise == null ? null : List.of(noise));
    return given;
  }

  private static void put(
      Map<String, List<Double>> given, String key, @Nullable List<Double> values) {
    if (values != null) {
      given.put(key, values);
    }
  }

  /** The one algorithm that the flags describe. */
  public Algorithm algorithm(String defaultName) {
    return Algorithm.of(name().orElse(defaultName), parameters());
  }

  /** One algorithm for each value of the free parameter. */
  public List<Algorithm> sweep(String defaultName) {
    Map<String, List<Double>> given = parameters();
    for (String free : FREE) {
      List<Double> values = given.remove(free);
      if (values != null) {
        Algorithm base = Algorithm.of(name().orElse(defaultName), given);
        return values.stream().map(value -> base.with(free, value)).toList();
      }
    }
    return List.of(algorithm(defaultName));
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
