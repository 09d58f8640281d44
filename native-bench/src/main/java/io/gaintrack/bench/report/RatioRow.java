package io.gaintrack.bench.report;

import io.gaintrack.bench.Case;
import io.gaintrack.bench.Comparison;

/** A comparison, measured. */
public record RatioRow(
    String suite, Comparison comparison, Case.Timing subject, Case.Timing baseline) {
  double ratio() {
    return baseline.nanos() / subject.nanos();
  }

  boolean missed() {
    return ratio() < comparison.target();
  }
}
