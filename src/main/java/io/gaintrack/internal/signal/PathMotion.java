package io.gaintrack.internal.signal;

import java.io.IOException;

/**
 * Two changes that move all the weights together, and that a diagonal covariance would follow
 * slowly: the response slides when the player's and the recorder's clocks differ, and scales when a
 * volume changes. Each has a small Kalman filter of its own, whose estimate waits here until the
 * next constraint folds it into the weights.
 */
final class PathMotion {
  // The rate is in samples a sample. Crystals differ by some 100 parts in a million.
  private static final double RATE_PRIOR = 1e-8;
  private static final double FASTEST = 1e-3;
  private static final double RATE_DRIFT_A_SAMPLE = 1.25e-14;

  /** Of the advance and of the gain. Beyond it the echo is not linear in them. */
  private static final double WIDEST_VARIANCE = 0.1;

  private static final double LONGEST_WAITING_ADVANCE = 0.1;
  private static final double LARGEST_GAIN_STEP = 0.2;

  /** In standard deviations. */
  private static final double LARGEST_SURPRISE = 2;

  // Multiples of the weights' drift. A rate that leaves them drifting is a false one, and fades.
  private static final double GAIN_DRIFT = 0.3;
  private static final double RATE_FADING = 0.5;

  private final int block;
  private double advance;
  private double rate;
  private double advanceVariance;
  private double covariance;
  private double rateVariance = RATE_PRIOR;
  private double gain = 1;
  private double gainVariance;

  PathMotion(int block) {
    this.block = block;
  }

  /** By how many samples the response is earlier than the weights say. */
  double advance() {
    return advance;
  }

  /** By what factor the response is larger than the weights say. */
  double gain() {
    return gain;
  }

  boolean isOverdue() {
    return Math.abs(advance) > LONGEST_WAITING_ADVANCE;
  }

  /** Says that the weights now hold the motion so far. */
  void folded() {
    advance = 0;
    gain = 1;
  }

  /** Takes the slope and the curvature of a block's log-likelihood in the advance. */
  void observeAdvance(double score, double information) {
    double kept = 1 / (1 + advanceVariance * information);
    double limit = LARGEST_SURPRISE * Math.sqrt(information / kept);
    double step = kept * Math.max(-limit, Math.min(score, limit));
    advance += advanceVariance * step;
    rate = Math.clamp(rate + covariance * step, -FASTEST, FASTEST);
    rateVariance = Math.max(0, rateVariance - covariance * covariance * information * kept);
    advanceVariance *= kept;
    covariance *= kept;
  }

  /** Likewise for the gain. */
  void observeGain(double score, double information) {
    gainVariance /= 1 + gainVariance * information;
    gain *= 1 + Math.clamp(gainVariance * score, -LARGEST_GAIN_STEP, LARGEST_GAIN_STEP);
  }

  /** Takes the weights' relative drift in this block, and a least variance for the gain. */
  void drift(double drift, double leastVariance) {
    gainVariance = Math.max(gainVariance, leastVariance) + GAIN_DRIFT * drift;
    gainVariance = Math.min(gainVariance, WIDEST_VARIANCE);
    rate *= 1 - RATE_FADING * drift;
  }

  void discountRate(double factor) {
    rate *= factor;
  }

  /** Lets a block's time pass. The clocks run on in silence too. */
  void tick() {
    // A rate that may be mere noise must not carry the response away in a long pause.
    double square = rate * rate;
    advance += block * rate * square / (square + rateVariance + Double.MIN_NORMAL);
    advanceVariance += block * (2 * covariance + block * rateVariance);
    advanceVariance = Math.clamp(advanceVariance, 0, WIDEST_VARIANCE);
    covariance += block * rateVariance;
    rateVariance = Math.min(rateVariance + block * RATE_DRIFT_A_SAMPLE, RATE_PRIOR);
    double bound = 0.99 * Math.sqrt(advanceVariance * rateVariance);
    covariance = Math.max(-bound, Math.min(covariance, bound));
  }

  void reset() {
    folded();
    rate = 0;
    advanceVariance = 0;
    covariance = 0;
    rateVariance = RATE_PRIOR;
    gainVariance = 0;
  }

  void transfer(Transfer state) throws IOException {
    advance = state.value(advance);
    rate = state.value(rate);
    advanceVariance = state.value(advanceVariance);
    covariance = state.value(covariance);
    rateVariance = state.value(rateVariance);
    gain = state.value(gain);
    gainVariance = state.value(gainVariance);
  }
}
