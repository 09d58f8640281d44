package io.gaintrack.cli;

import io.gaintrack.experiment.Results;
import java.io.IOException;
import java.io.PrintWriter;
import picocli.CommandLine.Option;

/**
 * The flags that choose how a simulation's results come out. Public for the Spark sweep; not API.
 */
public final class ResultOptions {
  @Option(names = "--json", description = "Print one JSON object instead of a table.")
  private boolean json;

  @Option(names = "--csv", description = "Print CSV, a row for each setting, instead of a table.")
  private boolean csv;

  public ResultOptions() {}

  /** Refuses now what would otherwise fail after a long run. */
  public void check() throws IOException {
    if (json && csv) {
      throw new IllegalArgumentException("give --json or --csv, not both");
    }
  }

  /** Prints the results of {@code simulate}. */
  public void print(Results results, PrintWriter out) throws IOException {
    if (json) {
      Json.print(out, ResultFormats.json(results));
    } else {
      out.print(csv ? ResultFormats.csv(results) : ResultFormats.table(results));
    }
    out.flush();
  }

  /** Prints the results of {@code paper}. */
  void printPaper(Results results, PrintWriter out) throws IOException {
    if (json) {
      Json.print(out, ResultFormats.paperJson(results));
    } else {
      out.print(csv ? ResultFormats.csv(results) : ResultFormats.paperTable(results));
    }
    out.flush();
  }
}
