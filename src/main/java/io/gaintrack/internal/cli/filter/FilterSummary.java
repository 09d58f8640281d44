package io.gaintrack.internal.cli.filter;

import io.gaintrack.Backend;
import io.gaintrack.internal.cli.console.Json;
import io.gaintrack.internal.io.InputException;
import io.gaintrack.internal.signal.FilterDesign;
import java.io.PrintWriter;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** What a finished run reports: as text, as JSON and as a page. */
record FilterSummary(
    Signal input, Signal target, FilterDesign design, Backend backend, long delay, FilterRun run) {
  private String title() {
    return target.name() + " less what " + input.name() + " explains";
  }

  private String algorithm() {
    return design.nlmsStep().isPresent() ? "nlms" : "kalman";
  }

  private String method() {
    return "%s, %,d taps, blocks of %,d".formatted(algorithm(), design.taps(), design.block());
  }

  /** The lag of the largest tap of any response. */
  private long peakLag() {
    int peak = 0;
    double largest = 0;
    for (double[] taps : run.responses.values()) {
      for (int tap = 0; tap < taps.length; tap++) {
        if (Math.abs(taps[tap]) > largest) {
          largest = Math.abs(taps[tap]);
          peak = tap;
        }
      }
    }
    return delay + peak;
  }

  private Map<String, String> figures() {
    Map<String, String> figures = new LinkedHashMap<>();
    figures.put("Removed", decibels(run.report.removedAfter(0)));
    figures.put("In the last three quarters", decibels(run.report.removedAfter(0.25)));
    figures.put("Length", samples(run.report.samples()));
    figures.put("Input delayed by", samples(delay));
    figures.put("Largest tap at", samples(peakLag()));
    return figures;
  }

  private static String decibels(double value) {
    return Double.isNaN(value) ? "nothing (silence)" : "%.1f dB".formatted(value);
  }

  private String samples(long count) {
    String text = (Math.abs(count) == 1 ? "%d sample" : "%,d samples").formatted(count);
    if (target.rate().isEmpty() || count == 0) {
      return text;
    }
    double seconds = (double) count / target.rate().getAsInt();
    return text
        + (Math.abs(seconds) < 1
            ? " (%.1f ms)".formatted(1000 * seconds)
            : " (%,.2f s)".formatted(seconds));
  }

  void print(PrintWriter out) {
    out.println(InputException.printable(title()) + ": " + method());
    figures().forEach((name, value) -> out.printf("  %-27s %s%n", name, value));
  }

  void printJson(PrintWriter out, List<String> notes) {
    Map<String, Object> json = Json.object("algorithm", algorithm(), "backend", backend);
    json.put("taps", design.taps());
    json.put("block", design.block());
    json.put("inputs", input.channels());
    json.put("targets", target.channels());
    json.put("samples", run.report.samples());
    target.rate().ifPresent(rate -> json.put("sampleRate", rate));
    json.put("delay", delay);
    json.put("peakLag", peakLag());
    json.put("removedDb", run.report.removedAfter(0));
    json.put("settledRemovedDb", run.report.removedAfter(0.25));
    json.put("notes", notes);
    Json.print(out, json);
  }

  String html(List<String> notes) {
    return run.report.html(
        title(), method(), figures(), notes, target.rate(), delay, run.responses);
  }
}
