package io.gaintrack.bench.report;

import io.gaintrack.bench.CBaseline;
import io.gaintrack.bench.Effort;
import io.gaintrack.bench.Isa;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** The results as Markdown. */
public final class RatioTable {
  private RatioTable() {}

  public static String of(List<RatioRow> rows, Effort effort) throws IOException {
    var text = new StringBuilder();
    text.append(
        "Mode %s on %s%s, %d cores; %s %s; %s.\n"
            .formatted(
                effort.name().toLowerCase(Locale.ROOT),
                processor(),
                Isa.AVX2 ? " with AVX2 only" : "",
                Runtime.getRuntime().availableProcessors(),
                System.getProperty("java.vendor"),
                Runtime.version(),
                CBaseline.blasDescription()));
    String suite = "";
    for (RatioRow row : rows) {
      if (!row.suite().equals(suite)) {
        suite = row.suite();
        text.append("\n### ").append(suite).append("\n\n");
        text.append(
            "| Comparison | Steps a second | ns a step | Baseline, ns | Times faster | Target | Heap bytes |\n");
        text.append("|---|--:|--:|--:|--:|--:|--:|\n");
      }
      text.append(line(row)).append('\n');
    }
    return text.toString();
  }

  private static String line(RatioRow row) {
    double target = row.comparison().target();
    String verdict = target == 0 ? "" : target + (row.missed() ? " (missed)" : "");
    return "| %s | %,.0f | %,.1f | %,.1f | %,.2f | %s | %.1f |"
        .formatted(
            row.comparison().label(),
            threeDigits(1e9 / row.subject().nanos()),
            row.subject().nanos(),
            row.baseline().nanos(),
            row.ratio(),
            verdict,
            row.subject().bytes());
  }

  private static double threeDigits(double value) {
    return new BigDecimal(value, new MathContext(3)).doubleValue();
  }

  private static String processor() throws IOException {
    try (Stream<String> lines = Files.lines(Path.of("/proc/cpuinfo"))) {
      return lines
          .filter(line -> line.startsWith("model name"))
          .map(line -> line.substring(line.indexOf(':') + 1).strip())
          .findFirst()
          .orElse(System.getProperty("os.arch"));
    }
  }
}
