package io.gaintrack.internal.fitting;

import io.gaintrack.internal.fitting.Solution.Ending;
import java.util.Arrays;

/**
 * The batch Gauss-Newton method, Bertsekas' equation (3), damped as by Levenberg and Marquardt so
 * that each step stays inside a trust region ‖Sδ‖ ≤ radius. One instance makes one run.
 */
public final class GaussNewton {
  /** What the diagonal S measures a step by. */
  public enum Scaling {
    /** Its effect on the residuals: the largest length that each column of J has had. */
    EFFECT,

    /** Its share of each parameter. Slower, but one with little effect so far cannot run away. */
    RELATIVE
  }

  /** A fall of the sum of squares by less than this share cannot be told from rounding. */
  private static final double MEASURABLE = 1e-14;

  private final Objective problem;
  private final LinearModel model;
  private final Scaling scaling;
  private final double[] start;
  private final double[] scale;
  private double[] theta;
  private double rss;
  private double radius;
  private int iterations;

  public GaussNewton(Objective problem, LinearModel model, Scaling scaling, double[] start) {
    this.problem = problem;
    this.model = model;
    this.scaling = scaling;
    this.start = start;
    scale = new double[start.length];
    theta = start;
    rss = problem.rss(start);
  }

  public Solution run(int limit) {
    if (model.linearise(problem, theta)) {
      rescale();
      double size = length(new double[theta.length], theta);
      radius = scaling == Scaling.RELATIVE ? 0.1 : size > 0 ? size : Math.sqrt(rss);
      while (iterations < limit && descend()) {
        iterations++;
      }
      while (iterations < limit && polish()) {
        iterations++;
      }
    }
    Ending otherwise = iterations < limit ? Ending.STALLED : Ending.ITERATION_LIMIT;
    return new Assessment(problem, model).of(theta, otherwise, iterations);
  }

  /** Takes one step that lowers the sum of squares; false if there is none to be measured. */
  private boolean descend() {
    while (true) {
      double[] trial = stepWithinRadius();
      double expected = model.reduction(theta, trial);
      if (!(expected > MEASURABLE * rss)) {
        return false;
      }
      double trialRss = problem.rss(trial);
      double agreement = (rss - trialRss) / expected;
      double length = length(theta, trial);
      if (agreement > 1e-4 && moveTo(trial, trialRss)) {
        radius =
            agreement < 0.25
                ? length / 2
                : agreement > 0.75 ? Math.max(radius, 2 * length) : radius;
        rescale();
        return true;
      }
      radius = Math.min(radius, length) / 4;
    }
  }

  /**
   * The sum of squares is flat at its minimum, and so fixes only half of the digits. Pure steps get
   * the rest, for as long as each is shorter than the last.
   */
  private boolean polish() {
    double[] from = theta;
    double fromRss = rss;
    double[] trial = model.minimise(theta);
    double offset = model.offset(theta, trial);
    double trialRss = problem.rss(trial);
    if (!(trialRss <= rss * (1 + 1e-8)) || !moveTo(trial, trialRss)) {
      return false;
    }
    if (model.offset(theta, model.minimise(theta)) < offset) {
      return true;
    }
    theta = from;
    rss = fromRss;
    return false;
  }

  private boolean moveTo(double[] trial, double trialRss) {
    if (!model.linearise(problem, trial)) {
      model.linearise(problem, theta);
      return false;
    }
    theta = trial;
    rss = trialRss;
    return true;
  }

  private void rescale() {
    for (int j = 0; j < scale.length; j++) {
      double effect = model.factor().columnNorm(j);
      double size = Math.max(Math.abs(theta[j]), Math.abs(start[j]) / 100);
      scale[j] =
          switch (scaling) {
            case EFFECT -> Math.max(scale[j], effect);
            case RELATIVE -> start[j] != 0 ? 1 / size : Math.max(scale[j], effect / Math.sqrt(rss));
          };
    }
  }

  /** The undamped step if it fits; otherwise one of about the radius, by bisection on log μ. */
  private double[] stepWithinRadius() {
    double[] trial = model.minimise(theta);
    if (length(theta, trial) <= 1.1 * radius) {
      return trial;
    }
    // μ‖Sδ‖² ≤ rss at the damped minimum, so this much damping is always enough.
    double high = Math.log(rss) - 2 * Math.log(radius);
    double low = high - 128;
    double[] fitting = theta;
    double[] damping = new double[scale.length];
    while (high - low > 0.01) {
      double middle = (low + high) / 2;
      double mu = Math.exp(middle);
      Arrays.setAll(damping, j -> mu * scale[j] * scale[j]);
      trial = model.minimise(theta, damping);
      double length = length(theta, trial);
      if (Math.abs(length - radius) <= 0.1 * radius) {
        return trial;
      } else if (length < radius) {
        high = middle;
        fitting = trial;
      } else {
        low = middle;
      }
    }
    return fitting;
  }

  private double length(double[] from, double[] to) {
    double sum = 0;
    for (int j = 0; j < scale.length; j++) {
      double scaled = scale[j] * (to[j] - from[j]);
      sum += scaled * scaled;
    }
    return Math.sqrt(sum);
  }
}
