package io.gaintrack.internal.cli.simulate;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gaintrack.experiment.Results;
import io.gaintrack.internal.checkpoint.AtomicFile;
import io.gaintrack.internal.cli.console.Json;
import io.gaintrack.internal.cli.options.FileRoles;
import io.gaintrack.internal.report.ExperimentReport;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.Locale;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/**
 * The flags that choose how a simulation's results come out. Public for the Spark sweep; not API.
 */
public final class ResultOptions {
  @Option(names = "--json", description = "Print one JSON object instead of a table.")
  private boolean json;

  @Option(names = "--csv", description = "Print CSV, a row for each setting, instead of a table.")
  private boolean csv;

  @Option(
      names = "--report",
      paramLabel = "FILE.html",
      description = "Also write a self-contained page with plots.")
  private @Nullable Path report;

  public ResultOptions() {}

  /** Refuses now what would otherwise fail after a long run. */
  public void check() throws IOException {
    if (json && csv) {
      throw new IllegalArgumentException("give --json or --csv, not both");
    }
    new FileRoles().writes("--report", report);
  }

  /** Prints the results of {@code simulate}, and then throws if every run diverged. */
  public void print(Results results, PrintWriter out) throws IOException {
    if (json) {
      Json.print(out, ResultFormats.json(results));
    } else if (csv) {
      out.print(ResultFormats.csv(results));
    } else {
      ResultFormats.printTable(results, out);
    }
    out.flush();
    writeReport(results, ExperimentReport::simulation);
    if (results.outcomes().stream().allMatch(outcome -> Double.isNaN(outcome.rmse()))) {
      throw new ArithmeticException(
          String.format(
              Locale.ROOT,
              "every run diverged: it overflowed, or its RMSE was above %.4g; lower the"
                  + " algorithm's parameter, or raise --diverged-above",
              results.simulation().divergenceLimit()));
    }
  }

  /** Prints the results of {@code paper}. */
  void printPaper(Results results, PrintWriter out) throws IOException {
    if (json) {
      Json.print(out, ResultFormats.paperJson(results));
    } else if (csv) {
      out.print(ResultFormats.csv(results));
    } else {
      ResultFormats.printPaperTable(results, out);
    }
    out.flush();
    writeReport(results, ExperimentReport::paper);
  }

  private void writeReport(Results results, Function<Results, String> page) throws IOException {
    if (report != null) {
      AtomicFile.write(report, file -> file.write(page.apply(results).getBytes(UTF_8)));
    }
  }
}
