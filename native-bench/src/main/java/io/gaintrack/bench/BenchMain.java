package io.gaintrack.bench;

import static java.util.Objects.requireNonNull;

import io.gaintrack.bench.report.RatioPlot;
import io.gaintrack.bench.report.RatioRow;
import io.gaintrack.bench.report.RatioTable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.openjdk.jmh.runner.RunnerException;

/** Runs the suites, and writes the ratio table and its plot under target/. */
public final class BenchMain {
  private static final List<Suite> SUITES =
      List.of(
          new WideSuite(),
          new CovarianceSuite(),
          new BankSuite(),
          new LeastSquaresSuite(),
          new AutoSuite(),
          new EchoSuite(),
          new ProcessSuite());

  private BenchMain() {}

  public static void main(String[] args) throws Exception {
    Locale.setDefault(Locale.ROOT);
    String name = args.length > 0 ? args[0].toUpperCase(Locale.ROOT) : "QUICK";
    if (args.length > 2 || Arrays.stream(Effort.values()).noneMatch(e -> e.name().equals(name))) {
      System.err.println("usage: native-bench/run [--avx2] [smoke|quick|full] [REGEX]");
      System.exit(2);
    }
    Effort effort = Effort.valueOf(name);
    // Rows that are asked for by name run at any effort.
    Effort reach = args.length > 1 ? Effort.FULL : effort;
    Pattern wanted = Pattern.compile(args.length > 1 ? args[1] : "", Pattern.CASE_INSENSITIVE);
    var chosen = new LinkedHashMap<Suite, List<Comparison>>();
    for (Suite suite : SUITES) {
      List<Comparison> comparisons =
          suite.comparisons().stream()
              .filter(c -> c.effort().compareTo(reach) <= 0)
              .filter(c -> wanted.matcher(suite.title() + ": " + c.label()).find())
              .toList();
      if (!comparisons.isEmpty()) {
        suite.checkBaselines();
        chosen.put(suite, comparisons);
      }
    }
    if (chosen.isEmpty()) {
      System.err.println("no row matches " + wanted);
      System.exit(2);
    }
    var timings = new HashMap<Case, Case.Timing>();
    String table = "";
    for (int pass = 1; pass <= effort.rounds; pass++) {
      measure(chosen, effort, pass, timings);
      table = write(rows(chosen, timings), effort);
    }
    System.out.print(table);
    for (Suite suite : chosen.keySet()) {
      System.out.print(suite.appendix());
    }
  }

  /** Comes after each pass, so a run that is stopped early still leaves its table. */
  private static String write(List<RatioRow> rows, Effort effort) throws IOException {
    String table = RatioTable.of(rows, effort);
    String stem = Isa.AVX2 ? "ratios-avx2" : "ratios";
    Files.writeString(Path.of("target", stem + ".md"), table);
    Files.writeString(Path.of("target", stem + ".svg"), RatioPlot.of(rows));
    System.err.println("Wrote native-bench/target/" + stem + ".md and .svg");
    return table;
  }

  /** Passes after the first are for the rows that have a target. */
  private static void measure(
      Map<Suite, List<Comparison>> chosen, Effort effort, int pass, Map<Case, Case.Timing> timings)
      throws RunnerException {
    List<Case> cases =
        chosen.values().stream()
            .flatMap(List::stream)
            .filter(c -> pass == 1 || c.target() > 0)
            .flatMap(c -> Stream.of(c.subject(), c.baseline()))
            .distinct()
            .toList();
    for (int i = 0; i < cases.size(); i++) {
      Case next = cases.get(i);
      System.err.printf(
          "pass %d, %d/%d %s %s%n",
          pass, i + 1, cases.size(), next.method(), next.params().values());
      timings.merge(next, next.measure(effort), Case.Timing::best);
    }
  }

  private static List<RatioRow> rows(
      Map<Suite, List<Comparison>> chosen, Map<Case, Case.Timing> timings) {
    var rows = new ArrayList<RatioRow>();
    chosen.forEach(
        (suite, comparisons) -> {
          for (Comparison c : comparisons) {
            Case.Timing subject = requireNonNull(timings.get(c.subject()));
            rows.add(
                new RatioRow(suite.title(), c, subject, requireNonNull(timings.get(c.baseline()))));
          }
        });
    return rows;
  }
}
