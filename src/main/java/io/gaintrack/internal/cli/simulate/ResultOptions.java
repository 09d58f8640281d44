package io.gaintrack.internal.cli.simulate;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gaintrack.experiment.Results;
import io.gaintrack.internal.cli.console.CsvOutput;
import io.gaintrack.internal.cli.console.Json;
import io.gaintrack.internal.cli.options.FileRoles;
import io.gaintrack.internal.report.ExperimentReport;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.Locale;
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
    print(results, false, out);
    if (results.outcomes().stream().allMatch(outcome -> Double.isNaN(outcome.rmse()))) {
      throw new ArithmeticException(
          String.format(
              Locale.ROOT,
              "every run diverged: it overflowed, or its RMSE was above %.4g; lower the"
                  + " algorithm's parameter, or raise --diverged-above",
              results.simulation().divergenceLimit()));
    }
  }

  /** For {@code paper}, each algorithm's best stands beside the published figure. */
  void print(Results results, boolean paper, PrintWriter out) throws IOException {
    if (json) {
      Json.print(out, paper ? ResultFormats.paperJson(results) : ResultFormats.json(results));
    } else if (csv) {
      out.print(ResultFormats.csv(results));
    } else if (paper) {
      ResultFormats.printPaperTable(results, out);
    } else {
      ResultFormats.printTable(results, out);
    }
    out.flush();
    if (report != null) {
      String page = paper ? ExperimentReport.paper(results) : ExperimentReport.simulation(results);
      CsvOutput.replace(report, file -> file.write(page.getBytes(UTF_8)));
    }
  }
}
