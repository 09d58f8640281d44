package io.gaintrack.internal.auto.narrow;

import io.gaintrack.internal.auto.State;

/**
 * Tells drifting weights from steady ones. The estimate of a steady weight stays within about one
 * standard error of its own mean; that of a drifting weight strays much further.
 */
final class DriftEvidence {
  /** The samples that are remembered. */
  private static final double MEMORY = 2000;

  /** The mean squared distance, in standard errors, above which a weight is drifting. */
  private static final double THRESHOLD = 2;

  /** A filter's first standard errors are not to be trusted. */
  private static final double UNTRUSTED = 3;

  private final double[] samples;
  private final double[] precision;
  private final double[] mean;
  private final double[] distance;

  DriftEvidence(State state, int n) {
    samples = state.array(n);
    precision = state.array(n);
    mean = state.array(n);
    distance = state.array(n);
  }

  void add(int i, double weight, double variance) {
    double ownPrecision = 1 / variance;
    if (!(variance > 0) || !Double.isFinite(ownPrecision * MEMORY) || ++samples[i] <= UNTRUSTED) {
      return;
    }
    double rate = 1 / Math.min(samples[i] - UNTRUSTED, MEMORY);
    // Welford's update, with each sample weighted by its precision
    double gap = weight - mean[i];
    precision[i] += (ownPrecision - precision[i]) * rate;
    double share = ownPrecision * rate / precision[i];
    mean[i] += gap * share;
    distance[i] += (Math.min(gap * gap * (1 - share) * ownPrecision, 1e3) - distance[i]) * rate;
  }

  boolean[] drifting() {
    boolean[] drifting = new boolean[mean.length];
    for (int i = 0; i < drifting.length; i++) {
      drifting[i] = distance[i] > THRESHOLD;
    }
    return drifting;
  }
}
