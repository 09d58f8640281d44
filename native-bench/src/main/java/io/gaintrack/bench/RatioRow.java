package io.gaintrack.bench;

/** A comparison, measured. */
record RatioRow(String suite, Comparison comparison, Case.Timing subject, Case.Timing baseline) {
  double ratio() {
    return baseline.nanos() / subject.nanos();
  }

  boolean missed() {
    return ratio() < comparison.target();
  }
}
