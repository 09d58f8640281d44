package io.gaintrack.internal.model;

import io.gaintrack.Algorithm;
import io.gaintrack.internal.spec.Catalog;
import java.util.Locale;

/**
 * Notices a filter that has diverged, though its numbers may never overflow. It sums the orders of
 * magnitude by which the errors exceed ten times the largest target (Page's CUSUM), so a steep rise
 * shows within a few rows, a high plateau within some dozens, and a lone wild input not at all.
 */
final class Explosion {
  private static final double TOLERATED = 10;
  private static final double MOST_PER_ROW = 5;
  private static final double LIMIT = 30;

  private final double limit;
  private double largestTarget;
  private double excess;

  /** A wild input comes back once for each lag. */
  Explosion(Algorithm algorithm, int lags) {
    boolean canRunAway = Catalog.get(algorithm.name()).canRunAway(algorithm.parameters());
    limit = canRunAway ? LIMIT + MOST_PER_ROW * lags : Double.POSITIVE_INFINITY;
  }

  /** Whether, with this error, the filter has diverged. */
  boolean follows(double error, double target) {
    largestTarget = Math.max(largestTarget, Math.abs(target));
    double ratio = Math.abs(error) / (TOLERATED * largestTarget);
    if (largestTarget > 0 && (ratio > 1 || excess > 0)) {
      excess = Math.max(0, excess + Math.min(Math.log10(ratio), MOST_PER_ROW));
    }
    return excess > limit;
  }

  String evidence(double error) {
    return String.format(
        Locale.ROOT, ", with an error of %.3g where no target exceeds %.3g", error, largestTarget);
  }

  double largestTarget() {
    return largestTarget;
  }

  void restart(double largest) {
    largestTarget = largest;
    excess = 0;
  }
}
