package io.gaintrack.internal.cli.simulate;

import io.gaintrack.Backend;
import io.gaintrack.bank.Hardware;
import io.gaintrack.experiment.Results;
import io.gaintrack.experiment.Simulation;
import io.gaintrack.internal.cli.console.Subcommand;
import java.io.IOException;
import java.io.PrintWriter;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "simulate",
    description = {
      "Measures an algorithm on a simulated drifting system.",
      "The defaults are k1 on the problem in Sutton's paper, and kalman knows the true drift and"
          + " noise. Give --mu, --lambda, --rho or --forgetting a list to compare values on the"
          + " same data."
    },
    footer = {
      "",
      "Example:",
      "  gaintrack simulate --algorithm k1 --mu 0.0005,0.001,0.002 --replications 64"
    })
public final class SimulateCommand extends Subcommand {
  @Mixin private SimulationOptions options;
  @Mixin private TimedRun timed;

  @Option(
      names = "--device",
      paramLabel = "INDEX",
      description = "Device for --backend opencl, as 'gaintrack devices' lists them (default: 0).")
  private @Nullable Integer device;

  @Mixin private ResultOptions output;

  @Override
  protected void run(PrintWriter out, PrintWriter err) throws IOException {
    output.check();
    Simulation simulation = options.simulation();
    Hardware hardware = Hardware.of(options.backend());
    if (device != null) {
      if (hardware.backend() != Backend.OPENCL) {
        throw new IllegalArgumentException("--device needs --backend opencl");
      }
      hardware = hardware.withDevice(device);
    }
    Results results = timed.run(simulation, hardware, err);
    output.print(results, out);
  }
}
