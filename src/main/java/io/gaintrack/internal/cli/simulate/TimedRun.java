package io.gaintrack.internal.cli.simulate;

import io.gaintrack.Backend;
import io.gaintrack.bank.Device;
import io.gaintrack.bank.Hardware;
import io.gaintrack.experiment.Results;
import io.gaintrack.experiment.Simulation;
import io.gaintrack.internal.cli.console.Progress;
import java.io.PrintWriter;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Runs a simulation with a progress bar, and then says where it ran and how fast. */
final class TimedRun {
  /** Until the kernels are compiled, the time left would come out a thousand times too long. */
  private static final long COMPILING_NANOS = 2_000_000_000;

  @Option(
      names = "--threads",
      paramLabel = "T",
      description = "CPU threads (default: all processors). It changes no result.")
  private @Nullable Integer threads;

  Results run(Simulation simulation, Hardware where, PrintWriter err) {
    Hardware hardware = threads == null ? where : where.withThreads(threads);
    long start = System.nanoTime();
    Results results;
    try (var progress = new Progress(err, "simulating")) {
      results =
          simulation.run(
              hardware,
              done -> progress.update(System.nanoTime() - start < COMPILING_NANOS ? 0 : done));
    }
    double seconds = (System.nanoTime() - start) / 1e9;
    double steps =
        (double) simulation.algorithms().size()
            * simulation.replications()
            * simulation.problem().steps();
    err.printf(
        Locale.ROOT, "%,.0f filter steps in %.2f s on %s%n", steps, seconds, describe(hardware));
    return results;
  }

  private static String describe(Hardware hardware) {
    String backend = "the " + hardware.backend().name().toLowerCase(Locale.ROOT) + " back end";
    if (hardware.backend() != Backend.OPENCL) {
      return backend;
    }
    Device device = Device.list().get(hardware.device());
    return backend + ", " + device.name() + " (" + device.type() + ")";
  }
}
