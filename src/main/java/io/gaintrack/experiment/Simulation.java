package io.gaintrack.experiment;

import io.gaintrack.Algorithm;
import io.gaintrack.Precision;
import io.gaintrack.bank.Hardware;
import io.gaintrack.internal.random.Drift;
import io.gaintrack.internal.simulation.Experiment;
import io.gaintrack.internal.simulation.RunTotals;
import io.gaintrack.internal.simulation.Sweep;
import java.io.Serializable;
import java.util.List;
import java.util.Objects;
import java.util.function.DoubleConsumer;

/**
 * A Monte-Carlo sweep: each algorithm runs on each replication of a problem.
 *
 * {@snippet :
 * var algorithms = List.of(Algorithm.k1(0.001), Algorithm.k1(0.002), Algorithm.nlms(1));
 * Results results = Simulation.of(Problem.PAPER, algorithms, 100, 1).run();
 * }
 *
 * <p>A replication's data depends on the problem, the seed and its number alone, so every algorithm
 * sees the same data. On one back end the results have the same bits for any number of threads, and
 * for any split into ranges. Memory does not grow with the number of replications.
 *
 * @param algorithms 1 to 65,536 settings, of any algorithms
 * @param divergenceLimit a run counts as diverged if its RMSE is above this, or if it overflows
 */
public record Simulation(
    Problem problem,
    List<Algorithm> algorithms,
    int replications,
    long seed,
    Precision precision,
    double divergenceLimit)
    implements Serializable {
  private static final int MAX_SETTINGS = 1 << 16;

  /** Throws IllegalArgumentException for a value out of range. */
  public Simulation {
    Objects.requireNonNull(problem, "problem");
    Objects.requireNonNull(precision, "precision");
    algorithms = List.copyOf(algorithms);
    if (algorithms.isEmpty() || algorithms.size() > MAX_SETTINGS) {
      throw new IllegalArgumentException(
          "a simulation needs 1 to " + MAX_SETTINGS + " settings, not " + algorithms.size());
    }
    if (replications < 1) {
      throw new IllegalArgumentException("replications must be at least 1, not " + replications);
    }
    if (!(divergenceLimit >= 0)) {
      throw new IllegalArgumentException(
          "the divergence limit must be at least 0, not " + divergenceLimit);
    }
  }

  /**
   * Returns a float64 simulation whose divergence limit is ten times the RMSE that always
   * predicting zero is expected to give.
   */
  public static Simulation of(
      Problem problem, List<Algorithm> algorithms, int replications, long seed) {
    return new Simulation(
        problem, algorithms, replications, seed, Precision.DOUBLE, 10 * problem.untrackedRmse());
  }

  /** Returns a copy with this precision. */
  public Simulation withPrecision(Precision precision) {
    return new Simulation(problem, algorithms, replications, seed, precision, divergenceLimit);
  }

  /** Returns a copy with this divergence limit. */
  public Simulation withDivergenceLimit(double rmse) {
    return new Simulation(problem, algorithms, replications, seed, precision, rmse);
  }

  /** Runs every replication on the {@link Hardware#best} hardware. */
  public Results run() {
    return run(Hardware.best(), _ -> {});
  }

  /**
   * Runs every replication.
   *
   * @param progress told the share that is done, from any thread; if it throws, the run stops
   * @throws IllegalArgumentException if the hardware cannot run an algorithm, precision or size
   * @throws java.util.concurrent.CancellationException if the calling thread is interrupted
   */
  public Results run(Hardware hardware, DoubleConsumer progress) {
    return run(0, replications, hardware, progress).results();
  }

  /** Runs the replications from {@code from} up to, but not including, {@code to}. */
  public Tally run(int from, int to, Hardware hardware) {
    Objects.checkFromToIndex(from, to, replications);
    return run(from, to, hardware, _ -> {});
  }

  private Tally run(int from, int to, Hardware hardware, DoubleConsumer progress) {
    var system =
        new Drift(problem.n(), problem.drifting(), problem.driftSd(), problem.noiseSd(), seed);
    var experiment =
        new Experiment(system, problem.blocks(), algorithms, precision, divergenceLimit);
    RunTotals[] scores = new Sweep(experiment, hardware, from, to, progress).run();
    return new Tally(this, hardware.backend(), scores, from, to);
  }
}
