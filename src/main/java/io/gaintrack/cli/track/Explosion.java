package io.gaintrack.cli.track;

import io.gaintrack.Algorithm;

/** Notices a filter that has diverged, long before its numbers overflow. */
final class Explosion {
  private static final double FACTOR = 1e12;

  /** One wild input gives one wild error, which is no divergence. */
  private static final int ROWS = 5;

  private final boolean possible;
  private double largestTarget;
  private int rowsInARow;

  /** Only the gradient methods, which have a step size, can run away like this. */
  Explosion(Algorithm algorithm) {
    possible = algorithm.parameters().containsKey("mu");
  }

  /** Whether the errors have now dwarfed every target for several rows. */
  boolean follows(double target, double error) {
    largestTarget = Math.max(largestTarget, Math.abs(target));
    boolean wild = largestTarget > 0 && Math.abs(error) > FACTOR * largestTarget;
    rowsInARow = wild ? rowsInARow + 1 : 0;
    return possible && rowsInARow >= ROWS;
  }
}
