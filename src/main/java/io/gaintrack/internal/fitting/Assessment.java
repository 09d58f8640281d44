package io.gaintrack.internal.fitting;

import io.gaintrack.internal.fitting.Solution.Ending;
import io.gaintrack.internal.matrix.InformationFactor;
import io.gaintrack.internal.runtime.Checks;
import java.util.Arrays;

/** Judges a point by the whole data set, whichever method found it and whyever it stopped. */
final class Assessment {
  /** The length of the next Gauss-Newton step, in standard errors, that counts as none. */
  private static final double TOLERANCE = 1e-5;

  private static final double ROUNDING = 4 * Math.ulp(1.0);

  /** A step under this share of each parameter that gains nothing has met the model's rounding. */
  private static final double NEGLIGIBLE = 1e-10;

  private final Objective problem;
  private final LinearModel model;

  Assessment(Objective problem, LinearModel model) {
    this.problem = problem;
    this.model = model;
  }

  /** The fit at θ, with the status {@code otherwise} unless the point itself shows another. */
  Solution of(double[] theta, Ending otherwise, int iterations) {
    double rss = problem.rss(theta);
    double[] errors = new double[theta.length];
    if (!model.linearise(problem, theta)) {
      Arrays.fill(errors, Double.POSITIVE_INFINITY);
      return new Solution(theta, errors, errors, rss, Ending.DIVERGED, iterations);
    }
    long freedom = problem.degreesOfFreedom();
    double s = freedom > 0 ? Math.sqrt(rss / (double) freedom) : Double.NaN;
    double[] variances = model.variances();
    Arrays.setAll(
        errors, j -> Double.isInfinite(variances[j]) ? variances[j] : s * Math.sqrt(variances[j]));
    Ending status;
    if (otherwise == Ending.DIVERGED) {
      status = otherwise;
    } else if (!Checks.allFinite(variances)) {
      status = Ending.NOT_IDENTIFIED;
    } else {
      status = isStationary(theta, rss, s) ? Ending.CONVERGED : otherwise;
    }
    return new Solution(theta, errors, variances, rss, status, iterations);
  }

  private boolean isStationary(double[] theta, double rss, double s) {
    InformationFactor factor = model.factor();
    double[] next = model.minimise(theta);
    double offset = model.offset(theta, next);
    double resolution = 0;
    boolean negligible = true;
    for (int j = 0; j < theta.length; j++) {
      resolution += ROUNDING * Math.abs(theta[j]) * factor.columnNorm(j);
      negligible &= Math.abs(next[j] - theta[j]) <= NEGLIGIBLE * Math.abs(theta[j]);
    }
    return offset <= TOLERANCE * s
        || offset <= resolution
        || (negligible && problem.rss(next) >= rss - offset * offset / 2);
  }
}
