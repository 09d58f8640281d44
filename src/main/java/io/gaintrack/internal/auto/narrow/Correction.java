package io.gaintrack.internal.auto.narrow;

import static io.gaintrack.internal.auto.MeanSquare.bounded;

import io.gaintrack.internal.auto.Blend;
import io.gaintrack.internal.auto.State;
import io.gaintrack.internal.runtime.Workspace;

/**
 * Forecasts the next error of a regression from its past errors: the last three, and three around
 * the lag at which errors have been most alike. That finds the daily or weekly cycle of a stream
 * whose inputs do not explain it. Where errors are independent, the forecast stays near zero.
 */
public final class Correction {
  private static final int RECENT = 3;
  private static final int FIRST_SEASON = RECENT + 2;

  /** Enough for a year of days, a week of half hours, or a day of five-minute rows. */
  private static final int LAST_SEASON = 370;

  private static final double FADING = 0.002;

  /** How much better another lag must be before it takes over. */
  private static final double LOYALTY = 1.1;

  /** Errors are remembered up to this many standard deviations. */
  private static final double OUTLIER = 6;

  private static final double CORRELATION_OUTLIER = 3;

  /** An old error is used, and a forecast made, only up to this many of today's deviations. */
  private static final double REACH = 4;

  /** A forecast from a few errors is mostly noise. After this many, half of it is used. */
  private static final double HALF_TRUSTED = 30;

  private final Regression regression;

  /** Index l holds the error of l + 1 rows ago: as it was, and in standard deviations. */
  private final double[] errors;

  private final double[] standardised;
  private final double[] correlation;

  /** The season's lag, less FIRST_SEASON. */
  private final State.Cell season;

  /** REACH deviations. */
  private final State.Cell reach;

  /** How many errors were not zero. */
  private final State.Cell experience;

  private final double[] inputs = new double[RECENT + 3];

  public Correction(Workspace space, State state) {
    regression = new Regression(space, state, Recipe.CORRECTING, inputs.length, false);
    errors = state.array(LAST_SEASON + 1);
    standardised = state.array(LAST_SEASON);
    correlation = state.array(LAST_SEASON);
    season = state.cell();
    reach = state.cell();
    experience = state.cell();
  }

  public double forecast() {
    double square = experience.value * experience.value;
    double trust = square / (square + HALF_TRUSTED * HALF_TRUSTED);
    return trust * bounded(Blend.dot(regression.weights, inputs()), reach.value);
  }

  /**
   * Takes in the next error. Returns false if a number overflowed.
   *
   * @param variance the recent mean square of errors
   */
  public boolean learn(double error, double variance) {
    boolean finite = regress(error);
    double deviation = Math.sqrt(variance);
    reach.value = REACH * deviation;
    experience.value += error == 0 ? 0 : 1;
    double standard =
        deviation > 0
            ? Math.clamp(error / deviation, -CORRELATION_OUTLIER, CORRELATION_OUTLIER)
            : 0;
    for (int l = 0; l < correlation.length; l++) {
      correlation[l] = correlation[l] * (1 - FADING) + standard * standardised[l];
    }
    if ((long) regression.rows() % Regression.CHECK_INTERVAL == 0) {
      chooseSeason();
    }
    push(standardised, standard);
    push(errors, bounded(error, OUTLIER * deviation));
    return finite;
  }

  /** Learns in today's deviations, so that a turbulent stretch counts no more than a calm one. */
  private boolean regress(double error) {
    double unit = reach.value > 0 ? reach.value : 1;
    double[] x = inputs();
    for (int i = 0; i < x.length; i++) {
      x[i] /= unit;
    }
    return regression.learn(x, bounded(error, 2 * reach.value) / unit, false);
  }

  /** Whether a loaded state can be used without indexing outside it. */
  public boolean isSound() {
    return season.value >= 0 && season.value <= LAST_SEASON - FIRST_SEASON;
  }

  private int seasonIndex() {
    return FIRST_SEASON - 1 + (int) season.value;
  }

  private void chooseSeason() {
    double best = LOYALTY * Math.max(correlation[seasonIndex()], 0);
    for (int l = FIRST_SEASON - 1; l < correlation.length; l++) {
      if (correlation[l] > best) {
        best = correlation[l];
        season.value = l - (FIRST_SEASON - 1);
      }
    }
  }

  private double[] inputs() {
    System.arraycopy(errors, 0, inputs, 0, RECENT);
    System.arraycopy(errors, seasonIndex() - 1, inputs, RECENT, inputs.length - RECENT);
    for (int i = 0; i < inputs.length; i++) {
      inputs[i] = bounded(inputs[i], reach.value);
    }
    return inputs;
  }

  private static void push(double[] history, double newest) {
    System.arraycopy(history, 0, history, 1, history.length - 1);
    history[0] = newest;
  }
}
