package io.gaintrack.internal.cli.simulate;

import io.gaintrack.Backend;
import io.gaintrack.bank.Hardware;
import io.gaintrack.experiment.Results;
import io.gaintrack.internal.cli.console.Subcommand;
import io.gaintrack.internal.report.Paper;
import java.io.IOException;
import java.io.PrintWriter;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "paper",
    description = {
      "Repeats the experiment in Sutton's paper of 1992.",
      "It runs seven algorithms at ten settings each, and prints each one's best RMSE beside the"
          + " published figure. --csv and --json hold every setting."
    },
    footer = {"", "Example:", "  gaintrack paper --replications 64 --report paper.html"})
public final class PaperCommand extends Subcommand {

  @Option(
      names = "--replications",
      paramLabel = "R",
      description = "Independent runs of each setting (default: 32).")
  private int replications = 32;

  @Option(names = "--seed", paramLabel = "S", description = "Seed of the data (default: 0).")
  private long seed;

  @Option(
      names = "--backend",
      paramLabel = "NAME",
      description = "scalar or simd (default: simd where it can run).")
  private @Nullable Backend backend;

  @Mixin private TimedRun timed;
  @Mixin private ResultOptions output;

  @Override
  protected void run(PrintWriter out, PrintWriter err) throws IOException {
    output.check();
    Hardware hardware = backend == null ? Hardware.best() : Hardware.of(backend);
    Results results = timed.run(Paper.simulation(replications, seed), hardware, err);
    output.print(results, true, out);
  }
}
