package io.gaintrack.internal.cli.simulate;

import io.gaintrack.Algorithm;
import io.gaintrack.Backend;
import io.gaintrack.experiment.Problem;
import io.gaintrack.experiment.Simulation;
import io.gaintrack.internal.cli.options.AlgorithmOptions;
import io.gaintrack.internal.spec.Catalog;
import io.gaintrack.internal.spec.Trait;
import java.util.LinkedHashMap;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags that describe a simulation. Public for the Spark sweep; not API. */
public final class SimulationOptions {
  private static final String DEFAULT_ALGORITHM = "k1";

  @Mixin private AlgorithmOptions algorithm;

  @Option(names = "--n", paramLabel = "N", description = "Number of weights (default: 20).")
  private int n = Problem.PAPER.n();

  @Option(
      names = "--drifting",
      paramLabel = "K",
      description = "How many of the weights drift (default: 5, or all if fewer).")
  private @Nullable Integer drifting;

  @Option(
      names = "--drift-sd",
      paramLabel = "SD",
      description = "Standard deviation of a drifting weight's step (default: 1).")
  private double driftSd = Problem.PAPER.driftSd();

  @Option(
      names = "--noise-sd",
      paramLabel = "SD",
      description = "Standard deviation of the noise in the target (default: 1).")
  private double noiseSd = Problem.PAPER.noiseSd();

  @Option(
      names = "--steps",
      paramLabel = "T",
      description = "Steps in a run, with the warm-up (default: 30000).")
  private long steps = Problem.PAPER.steps();

  @Option(
      names = "--warmup",
      paramLabel = "T",
      description = "First steps, which the RMSE leaves out (default: two thirds).")
  private @Nullable Long warmup;

  @Option(
      names = "--replications",
      paramLabel = "R",
      description = "Independent runs of each setting (default: 1).")
  private int replications = 1;

  @Option(names = "--seed", paramLabel = "S", description = "Seed of the data (default: 0).")
  private long seed;

  @Option(
      names = "--diverged-above",
      paramLabel = "RMSE",
      description =
          "A run with a higher RMSE counts as diverged (default: ten times that of predicting 0).")
  private @Nullable Double divergenceLimit;

  public SimulationOptions() {}

  /** The simulation that the flags describe. */
  public Simulation simulation() {
    var problem =
        new Problem(
            n,
            drifting == null ? Math.min(n, Problem.PAPER.drifting()) : drifting,
            driftSd,
            noiseSd,
            steps,
            warmup == null ? steps - Math.ceilDiv(steps, 3) : warmup);
    List<Algorithm> settings =
        algorithm.sweep(DEFAULT_ALGORITHM).stream().map(a -> informed(a, problem)).toList();
    Simulation simulation =
        Simulation.of(problem, settings, replications, seed).withPrecision(algorithm.precision());
    return divergenceLimit == null ? simulation : simulation.withDivergenceLimit(divergenceLimit);
  }

  /** The Kalman filter knows the true Q and R, unless flags say otherwise. */
  private Algorithm informed(Algorithm setting, Problem problem) {
    if (!Catalog.get(setting.name()).has(Trait.INFORMED)) {
      return setting;
    }
    var parameters = new LinkedHashMap<>(problem.kalman(0).parameters());
    parameters.putAll(algorithm.parameters());
    parameters.put("rho", setting.parameters().getOrDefault("rho", List.of(0.0)));
    return Algorithm.of(setting.name(), parameters);
  }

  /** The back end that the flags ask for, or the best. */
  public Backend backend() {
    return algorithm.backend();
  }
}
