package io.gaintrack.bench;

import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/** One whole run of the launcher, from the root of the checkout. */
@State(Scope.Thread)
public class ProcessBenchmark {
  @Param("--version")
  public String arguments;

  /** The best of {@code runs} processes in each pass. */
  static Case of(String arguments, double steps, int runs) {
    return Case.of(ProcessBenchmark.class, "run", steps, "arguments", arguments).called(runs);
  }

  @Benchmark
  public void run() throws IOException, InterruptedException {
    Path root = Path.of("..").toRealPath();
    var command = new ArrayList<>(List.of(arguments.split(" ", -1)));
    command.addFirst(root.resolve("gaintrack").toString());
    Process process =
        new ProcessBuilder(command)
            .directory(root.toFile())
            .redirectOutput(Redirect.DISCARD)
            .redirectError(Redirect.DISCARD)
            .start();
    if (process.waitFor() != 0) {
      throw new IllegalStateException("gaintrack " + arguments + " failed, so the time is void");
    }
  }
}
