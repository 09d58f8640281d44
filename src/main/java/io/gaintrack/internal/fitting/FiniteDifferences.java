package io.gaintrack.internal.fitting;

import io.gaintrack.internal.fitting.Objective.BlockFunction;
import io.gaintrack.internal.runtime.Checks;

/** The Jacobian for users who supply none. */
public final class FiniteDifferences {
  /** The cube root of the machine epsilon balances rounding against truncation. */
  private static final double STEP = 6e-6;

  /** A difference below this share of the residual has under six digits left. */
  private static final double LOST = 1e-10;

  private FiniteDifferences() {}

  public static void jacobian(
      BlockFunction<double[]> residuals, int block, double[] parameters, double[][] jacobian) {
    double[] moved = parameters.clone();
    double[] above = new double[jacobian.length];
    double[] below = new double[jacobian.length];
    for (int j = 0; j < parameters.length; j++) {
      double size = Math.abs(parameters[j]);
      double step = STEP * size;
      double width = evaluateAround(residuals, block, moved, j, step, above, below);
      // A parameter that passes close to zero says nothing of the scale on which it acts.
      while (step < STEP && isLostInRounding(above, below)) {
        step = step == 0 ? STEP : Math.min(STEP, 1000 * step);
        width = evaluateAround(residuals, block, moved, j, step, above, below);
      }
      for (int r = 0; r < jacobian.length; r++) {
        jacobian[r][j] = (above[r] - below[r]) / width;
      }
    }
  }

  /** Evaluates on both sides, or on one at the edge of the domain. Returns the distance between. */
  private static double evaluateAround(
      BlockFunction<double[]> residuals,
      int block,
      double[] parameters,
      int j,
      double step,
      double[] above,
      double[] below) {
    return evaluateAt(residuals, block, parameters, j, step, above)
        - evaluateAt(residuals, block, parameters, j, -step, below);
  }

  private static double evaluateAt(
      BlockFunction<double[]> residuals,
      int block,
      double[] parameters,
      int j,
      double step,
      double[] values) {
    double centre = parameters[j];
    parameters[j] = centre + step;
    residuals.evaluate(block, parameters, values);
    parameters[j] = centre;
    if (Checks.allFinite(values)) {
      return centre + step;
    }
    residuals.evaluate(block, parameters, values);
    return centre;
  }

  private static boolean isLostInRounding(double[] above, double[] below) {
    for (int r = 0; r < above.length; r++) {
      if (Math.abs(above[r] - below[r]) > LOST * Math.abs(above[r])) {
        return false;
      }
    }
    return true;
  }
}
