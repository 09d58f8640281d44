package io.gaintrack.bench;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.openjdk.jmh.runner.RunnerException;

/** Runs the suites, and writes the ratio table and its plot under target/. */
public final class Main {
  private static final List<String> SUITES =
      List.of("Wide", "Covariance", "Bank", "LeastSquares", "Auto");

  private Main() {}

  public static void main(String[] args) throws Exception {
    Locale.setDefault(Locale.ROOT);
    String name = args.length > 0 ? args[0].toUpperCase(Locale.ROOT) : "QUICK";
    if (args.length > 2 || Arrays.stream(Effort.values()).noneMatch(e -> e.name().equals(name))) {
      System.err.println("usage: native-bench/run [smoke|quick|full] [REGEX]");
      System.exit(2);
    }
    Effort effort = Effort.valueOf(name);
    // Rows that are asked for by name run at any effort.
    Effort reach = args.length > 1 ? Effort.FULL : effort;
    Pattern wanted = Pattern.compile(args.length > 1 ? args[1] : "", Pattern.CASE_INSENSITIVE);
    var timings = new HashMap<Case, Case.Timing>();
    var rows = new ArrayList<Row>();
    for (String suiteName : SUITES) {
      Class<?> type =
          Class.forName(Main.class.getModule(), "io.gaintrack.bench." + suiteName + "Suite");
      if (type == null) {
        continue;
      }
      Suite suite = (Suite) type.getDeclaredConstructor().newInstance();
      List<Comparison> chosen =
          suite.comparisons().stream()
              .filter(c -> c.effort().compareTo(reach) <= 0)
              .filter(c -> wanted.matcher(suite.title() + ": " + c.label()).find())
              .toList();
      if (!chosen.isEmpty()) {
        suite.checkBaselines();
      }
      for (Comparison comparison : chosen) {
        Case.Timing subject = measureOnce(comparison.subject(), effort, timings);
        Case.Timing baseline = measureOnce(comparison.baseline(), effort, timings);
        var row = new Row(suite.title(), comparison, subject, baseline);
        System.err.println(RatioTable.line(row));
        rows.add(row);
      }
    }
    String table = RatioTable.of(rows, effort);
    System.out.print(table);
    Files.writeString(Path.of("target", "ratios.md"), table);
    Files.writeString(Path.of("target", "ratios.svg"), RatioPlot.of(rows));
    System.err.println("Wrote native-bench/target/ratios.md and ratios.svg");
  }

  private static Case.Timing measureOnce(Case benchmark, Effort effort, Map<Case, Case.Timing> done)
      throws RunnerException {
    Case.Timing timing = done.get(benchmark);
    if (timing == null) {
      timing = benchmark.measure(effort);
      done.put(benchmark, timing);
    }
    return timing;
  }
}
