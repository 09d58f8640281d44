package io.gaintrack.internal.auto.narrow;

import io.gaintrack.internal.auto.State;

/**
 * Tells how unfamiliar a row is to each filter of a bank, by setting its zᵀPz against that filter's
 * usual one. Unlike zᵀPz itself, the ratio can be compared between filters.
 */
final class Novelty {
  private static final double RATE = 0.05;
  private static final double SMALLEST = 1e-12;

  /** A row counts for at most this many times the usual. */
  private static final double MAX_RISE = 10;

  /** zᵀPz collapses once the weights are identified; a fall by this factor is followed at once. */
  private static final double COLLAPSE = 100;

  private final double[] usual;

  Novelty(State state, int filters) {
    usual = state.array(filters);
  }

  /** Takes in each filter's D = 1 + zᵀPz for the row just learned. */
  void add(double[] d, double rows) {
    double rate = Math.max(RATE, 4 / (rows + 3));
    for (int k = 0; k < usual.length; k++) {
      double doubt = d[k] > 1 + SMALLEST ? d[k] - 1 : SMALLEST;
      double before = usual[k];
      if (before == 0 || COLLAPSE * doubt < before) {
        usual[k] = Math.max(doubt, before / 4);
      } else {
        usual[k] += rate * ((doubt < MAX_RISE * before ? doubt : MAX_RISE * before) - before);
      }
    }
  }

  /** Filter k's zᵀPz over its usual one, and at least 1. */
  double of(int k, double[] d) {
    return Math.max((d[k] - 1) / Math.max(usual[k], SMALLEST), 1);
  }

  /** The variance of a blend's error on a row over that on a usual row, and at least 1. */
  double inflation(double[] d, double[] shares) {
    double sum = 0;
    for (int k = 0; k < usual.length; k++) {
      sum += shares[k] * d[k] / (1 + usual[k]);
    }
    return Math.max(sum, 1);
  }
}
