package io.gaintrack.internal.cli.track;

import io.gaintrack.Algorithm;
import java.util.List;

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
  private double excess;

  /** A wild input comes back once for each lag. */
  Explosion(Algorithm algorithm, int lags) {
    limit = canRunAway(algorithm) ? LIMIT + MOST_PER_ROW * lags : Double.POSITIVE_INFINITY;
  }

  /** Only too large a step does this, and a normalised step below 2 never is. */
  private static boolean canRunAway(Algorithm algorithm) {
    List<Double> mu = algorithm.parameters().get("mu");
    return mu != null && !(algorithm.name().equals("nlms") && mu.getFirst() < 2);
  }

  /** Whether, with this error, the filter has diverged. */
  boolean follows(double error, double largestTarget) {
    double ratio = Math.abs(error) / (TOLERATED * largestTarget);
    if (largestTarget > 0 && (ratio > 1 || excess > 0)) {
      excess = Math.max(0, excess + Math.min(Math.log10(ratio), MOST_PER_ROW));
    }
    return excess > limit;
  }
}
