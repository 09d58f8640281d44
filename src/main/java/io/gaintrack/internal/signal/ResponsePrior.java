package io.gaintrack.internal.signal;

import java.io.IOException;

/**
 * How large one channel's response may be: ρ, the geometric mean of the target's power over the
 * input's, weighted by the input's. The weights' prior variance is in proportion to ρ. So nothing
 * depends on a level, and what was fitted to noise before the input began is undone when it does.
 */
final class ResponsePrior {
  /** In lengths of the response. */
  private static final double MEMORY = 256;

  /** The prior's total variance, over ρ. */
  private static final double TOTAL = 2;

  /** The prior falls by e to this power from the first tap to the last, as responses die away. */
  private static final double DECAY = 2.5;

  /** Revising every variance is slow, and waits until ρ has changed by this factor. */
  private static final double REVISION = 1.25;

  /** Weights that hold less than this share of ρ have not found the response yet. */
  private static final double FOUND = 0.1;

  private final Partitions partitions;
  private final int channel;
  private final double blockTime;
  private final double[] shares;
  private double inputPower;
  private double weight;
  private double meanLog;
  private double ratio;

  ResponsePrior(FilterDesign design, Partitions partitions, int channel) {
    this.partitions = partitions;
    this.channel = channel;
    blockTime = design.blockTime();
    shares = new double[design.partitions()];
    double first = TOTAL * StrictMath.expm1(-DECAY * blockTime) / StrictMath.expm1(-DECAY);
    for (int k = 0; k < shares.length; k++) {
      shares[k] = first * StrictMath.exp(-DECAY * blockTime * k);
    }
  }

  /** ρ as the variances hold it; 0 until both signals have sounded. */
  double ratio() {
    return ratio;
  }

  /** The energy of a response that would turn the input into a block of this energy; at most ρ. */
  double explaining(double blockEnergy) {
    return blockEnergy < ratio * inputPower ? blockEnergy / inputPower : ratio;
  }

  /** Takes a block, and revises the variances. Returns the factor by which ρ fell, or 1. */
  double observe(double inputEnergy, double targetPower) {
    inputPower += blockTime * (inputEnergy - inputPower);
    if (inputPower == 0) {
      return 1;
    }
    weight += inputPower - weight * blockTime / MEMORY;
    meanLog += (StrictMath.log(targetPower / inputPower) - meanLog) * inputPower / weight;
    double before = ratio;
    double now = StrictMath.exp(meanLog);
    if (now > before * REVISION) {
      ratio = now;
      if (partitions.energy(channel) < FOUND * now) {
        for (int k = 0; k < shares.length; k++) {
          partitions.widen(
              channel, k, before == 0 ? 0 : now / before, before == 0 ? now * shares[k] : 0);
        }
      }
    } else if (now < before / REVISION) {
      ratio = now;
      for (int k = 0; k < shares.length; k++) {
        partitions.narrow(channel, k, (1 / now - 1 / before) / shares[k]);
      }
      return now / before;
    }
    return 1;
  }

  void reset() {
    inputPower = 0;
    weight = 0;
    meanLog = 0;
    ratio = 0;
  }

  void transfer(Transfer state) throws IOException {
    inputPower = state.value(inputPower);
    weight = state.value(weight);
    meanLog = state.value(meanLog);
    ratio = state.value(ratio);
  }
}
