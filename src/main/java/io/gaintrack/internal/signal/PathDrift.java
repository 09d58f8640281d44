package io.gaintrack.internal.signal;

import java.io.IOException;

/**
 * Learns q: by what share of its energy the response drifts while its own length goes by.
 *
 * <p>As in K1, errors that agree with the trace of past updates mean that the gains are too low,
 * and errors that oppose it that they are too high. A second voice agrees with nothing, so it needs
 * no detector. After a sudden change the errors also hold the predicted echo itself.
 */
final class PathDrift {
  private static final double FIRST = 3e-3;
  private static final double LEAST = 3e-7;
  private static final double MOST = 1e-2;

  // The steps of log q and of log P for one standard deviation of agreement, were K = 1.
  private static final double DRIFT_STEP = 0.4;
  private static final double INFLATION_STEP = 0.08;

  private static final double LARGEST_AGREEMENT = 3;
  private static final double SPREAD_RATE = 0.25;

  /** A jump counts by how far its squared score exceeds this many variances. */
  private static final double JUMP_EVIDENCE = 12;

  // The shares of a jump that go to this block's drift, and that q is raised to.
  private static final double JUMP_AT_ONCE = 0.5;
  private static final double JUMP_LASTING = 0.03;

  private final double blockTime;
  private double drift = FIRST;
  private double spread;
  private double inflation = 1;
  private double jump;

  PathDrift(FilterDesign design) {
    blockTime = design.blockTime();
  }

  /** Takes the sums, over the bins, of the error's agreement with the trace and of its square. */
  void observeTrace(double score, double squares) {
    spread += SPREAD_RATE * (squares - spread);
    double agreement = score / Math.sqrt(Math.max(spread, squares) + Bins.TINY);
    agreement = Math.clamp(agreement, -LARGEST_AGREEMENT, LARGEST_AGREEMENT) * Math.sqrt(blockTime);
    drift = Math.clamp(drift * StrictMath.exp(DRIFT_STEP * agreement), LEAST, MOST);
    inflation = StrictMath.exp(INFLATION_STEP * agreement);
  }

  /** The same for the predicted echo, of which the error holds the share score/information. */
  void observeEcho(double score, double squares, double information) {
    double excess = score * score - JUMP_EVIDENCE * squares;
    jump = Math.clamp(excess / (information * information + Bins.TINY), 0, 1);
    drift = Math.clamp(JUMP_LASTING * jump, drift, MOST);
  }

  /** The share of the response's energy that has just changed at a stroke. */
  double jump() {
    return jump;
  }

  /** q for one block. */
  double steady() {
    return drift * blockTime;
  }

  /** This block's drift, with the jump. */
  double total() {
    return steady() + JUMP_AT_ONCE * jump;
  }

  /** The factor for every variance in this block. */
  double inflation() {
    return inflation;
  }

  void reset() {
    drift = FIRST;
    spread = 0;
  }

  void transfer(Transfer state) throws IOException {
    drift = Math.clamp(state.value(drift), LEAST, MOST);
    spread = state.value(spread);
  }
}
