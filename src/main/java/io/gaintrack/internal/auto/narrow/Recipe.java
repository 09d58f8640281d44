package io.gaintrack.internal.auto.narrow;

import java.util.List;

/**
 * What one Kalman filter of a bank assumes. Variances are relative to that of the noise, and those
 * of slopes to the variance of their input too, so that none has a unit.
 *
 * <p>The lists are part of the checkpoint format: their lengths and order cannot change.
 *
 * @param prior the variance of a slope before any data
 * @param drift the variance that the slopes gain on each row, all together
 * @param levelDrift the same for the level
 * @param forgetting the share of all information that is dropped on each row, as in RLS
 * @param persistence ρ of a disturbance u ← ρu + shock that adds to the level
 * @param shock the variance of that shock
 * @param outlier errors beyond this many standard deviations count as if of that size (Huber)
 * @param adaptation how fast the drifts are learned, from these starting values; 0 fixes them
 */
record Recipe(
    double prior,
    double drift,
    double levelDrift,
    double forgetting,
    double persistence,
    double shock,
    double outlier,
    double adaptation) {
  private static final double ROBUST = 3;
  private static final double WARY = 20;

  private static final double MAX_TURNOVER = 3;

  /** The filter that tells drifting weights from steady ones: its drifts are learned. */
  static final int WITNESS = 0;

  /** The filter that forgets nothing. */
  static final int LEAST_SQUARES = 1;

  /** auto-kalman. */
  static final List<Recipe> SINGLE = List.of(walk(1e4, 0.1, 0).learned(1));

  /** auto with many inputs: one filter of each kind. */
  static final List<Recipe> FEW =
      List.of(
          walk(1e3, 0.01, 0.01).disturbed(0.9, 1).learned(1),
          walk(1e8, 0, 0),
          walk(1, 1e-3, 1e-3).robust().learned(1),
          walk(0.01, 0, 0).robust(),
          walk(0.001, 0, 100),
          walk(10, 0.01, 1),
          walk(100, 1, 0.1),
          walk(1e4, 0.1, 100));

  /** auto with few inputs. */
  static final List<Recipe> MANY =
      List.of(
          walk(1e3, 0.01, 0.01).disturbed(0.9, 1).learned(1),
          // Fixed weights, from least squares to strong ridge regression
          walk(1e8, 0, 0),
          walk(100, 0, 0).robust(),
          walk(1, 0, 0).robust(),
          walk(0.01, 0, 0).robust(),
          // Old rows forgotten
          rls(0.01).robust(),
          rls(0.03),
          rls(0.08),
          rls(0.2),
          // All weights drift alike
          walk(10, 1e-3, 1e-3).robust(),
          walk(10, 0.01, 0.01).robust(),
          walk(10, 0.1, 0.1),
          walk(100, 1, 1),
          walk(100, 30, 30),
          // The level wanders: from smoothing, through the last target, to regression on changes
          walk(1, 0, 0.1).robust(),
          walk(0.01, 0, 100),
          walk(100, 0, 100),
          walk(1e4, 0.1, 100),
          walk(1e4, 10, 100),
          // The level strays and returns
          walk(100, 0.01, 0.01).disturbed(0.8, 10),
          walk(100, 1e-3, 0.01).disturbed(0.95, 10),
          // Each weight's drift is learned
          walk(1, 1e-3, 1e-3).robust().learned(1),
          walk(1e3, 0.1, 0.1).learned(1),
          walk(100, 0.01, 0.01).learned(3));

  /** The regression of auto's error on its past errors, from "no use" to quickly changing. */
  static final List<Recipe> CORRECTING =
      List.of(
          walk(1e-9, 0, 0),
          walk(1e-4, 0, 0),
          walk(1e-3, 1e-6, 0),
          walk(0.01, 0, 0),
          walk(0.01, 1e-5, 0),
          walk(0.1, 1e-6, 0),
          walk(1, 1e-4, 0),
          walk(1, 3e-3, 0));

  /** With a memory much shorter than this many slopes, P would only wind up. */
  Recipe suitedTo(int slopes) {
    double bearable = Math.min(forgetting, MAX_TURNOVER / slopes);
    return new Recipe(prior, drift, levelDrift, bearable, persistence, shock, outlier, adaptation);
  }

  private static Recipe walk(double prior, double drift, double levelDrift) {
    return new Recipe(prior, drift, levelDrift, 0, 0, 0, WARY, 0);
  }

  private static Recipe rls(double forgetting) {
    return new Recipe(1e4, 0, 0, forgetting, 0, 0, WARY, 0);
  }

  private Recipe robust() {
    return new Recipe(prior, drift, levelDrift, forgetting, persistence, shock, ROBUST, adaptation);
  }

  private Recipe disturbed(double rho, double variance) {
    return new Recipe(prior, drift, levelDrift, forgetting, rho, variance, outlier, adaptation);
  }

  private Recipe learned(double speed) {
    return new Recipe(prior, drift, levelDrift, forgetting, persistence, shock, outlier, speed);
  }
}
