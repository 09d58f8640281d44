package io.gaintrack.spark;

import io.gaintrack.Backend;
import io.gaintrack.experiment.Simulation;
import io.gaintrack.internal.cli.simulate.ResultOptions;
import io.gaintrack.internal.cli.simulate.SimulationOptions;
import java.io.IOException;
import java.io.PrintWriter;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Runs a {@link SparkSweep} from spark-submit, with the flags and output of {@code simulate}. */
@Command(
    name = "SweepJob",
    description = "Runs gaintrack simulate with its replications spread over the cluster.",
    sortOptions = false,
    footer = {
      "",
      "Example:",
      "  spark-submit --class io.gaintrack.spark.SweepJob gaintrack-spark-jobs.jar \\",
      "    --algorithm k1 --mu 0.001,0.002,0.004 --replications 10000"
    })
public final class SweepJob extends Job {
  @Mixin private SimulationOptions simulationOptions;
  @Mixin private ResultOptions resultOptions;

  @Option(
      names = "--partitions",
      paramLabel = "N",
      description = "Number of tasks. It does not change the results.")
  private @Nullable Integer partitions;

  SweepJob() {}

  /** Exits with 2 for bad usage, and with 1 for any other failure. */
  public static void main(String[] args) {
    new SweepJob().submit(args);
  }

  @Override
  void run(PrintWriter out) throws IOException {
    Simulation simulation = simulationOptions.simulation();
    Backend backend = simulationOptions.backend();
    if (backend == Backend.OPENCL) {
      throw new IllegalArgumentException("a Spark sweep runs on the simd or scalar back end");
    }
    resultOptions.check();
    int tasks =
        partitions == null ? SparkSweep.suitablePartitions(spark(), simulation) : partitions;
    resultOptions.print(SparkSweep.run(spark(), simulation, tasks, backend), out);
  }
}
