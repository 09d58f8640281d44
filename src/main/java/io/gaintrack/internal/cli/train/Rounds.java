package io.gaintrack.internal.cli.train;

import io.gaintrack.nonlinear.Schedule;
import org.jspecify.annotations.Nullable;

/**
 * How long training goes on. The schedules ramp over a round of epochs. Unless the user has counted
 * the epochs, a round that has lowered the error is followed by one twice as long.
 */
final class Rounds {
  private static final int FIRST_EPOCHS = 10;
  private static final int MOST_ROUNDS = 7;

  /** A round must take this share off the error to earn another. */
  private static final double LEAST_GAIN = 0.02;

  private final boolean counted;
  private final long updatesPerEpoch;
  private int epochs;
  private int lastEpoch;
  private int round = 1;
  private long firstStep;
  private double lossBefore = Double.POSITIVE_INFINITY;

  /**
   * @param epochs the length of the one round, if the user has given it
   * @param firstStep the updates that the filter has made before
   */
  Rounds(@Nullable Integer epochs, long updatesPerEpoch, long firstStep) {
    counted = epochs != null;
    this.epochs = epochs == null ? FIRST_EPOCHS : epochs;
    lastEpoch = this.epochs;
    this.updatesPerEpoch = updatesPerEpoch;
    this.firstStep = firstStep;
  }

  Schedule ramp(double first, double last) {
    return step -> Schedule.ramp(first, last, epochs * updatesPerEpoch).at(step - firstStep);
  }

  /** The epoch, from 1, with which this round ends. */
  int lastEpoch() {
    return lastEpoch;
  }

  /** Whether to go on after this epoch, given the least loss so far. */
  boolean goOn(int epoch, double bestLoss) {
    if (epoch < lastEpoch) {
      return true;
    }
    if (counted || round == MOST_ROUNDS || !isImproving(bestLoss)) {
      return false;
    }
    lossBefore = bestLoss;
    firstStep += epochs * updatesPerEpoch;
    epochs *= 2;
    lastEpoch += epochs;
    round++;
    return true;
  }

  /** Whether the rounds ran out while the loss still fell. */
  boolean ranOut(int epoch, double bestLoss) {
    return round == MOST_ROUNDS && epoch == lastEpoch && isImproving(bestLoss);
  }

  /** The loss is in units of the targets' spread, so an exact fit also ends. */
  private boolean isImproving(double bestLoss) {
    return bestLoss < (1 - LEAST_GAIN) * lossBefore - 1e-4;
  }
}
