package io.gaintrack.internal.cli.console;

import java.io.IOException;
import java.io.PrintWriter;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** What the commands share: their streams, and how they end. */
@Command(sortOptions = false)
public abstract class Subcommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  protected abstract void run(PrintWriter out, PrintWriter err) throws IOException;

  @Override
  public final Integer call() throws IOException {
    PrintWriter out = spec.commandLine().getOut();
    try {
      run(out, spec.commandLine().getErr());
      out.flush();
      StandardOutput.check();
    } catch (StandardOutput.ReaderGone e) {
      // Nobody is left to tell.
    }
    return 0;
  }
}
