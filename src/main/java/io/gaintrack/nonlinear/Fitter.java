package io.gaintrack.nonlinear;

import io.gaintrack.Backend;
import io.gaintrack.internal.fitting.Box;
import io.gaintrack.internal.fitting.GaussNewton;
import io.gaintrack.internal.fitting.GaussNewton.Scaling;
import io.gaintrack.internal.fitting.IncrementalGaussNewton;
import io.gaintrack.internal.fitting.LinearModel;
import io.gaintrack.internal.fitting.Objective;
import io.gaintrack.internal.fitting.Solution;
import io.gaintrack.internal.runtime.Checks;
import io.gaintrack.internal.runtime.Workspace;
import java.lang.foreign.Arena;
import org.jspecify.annotations.Nullable;

/**
 * A method for nonlinear least squares, with its settings. It is immutable and thread-safe.
 * Equation numbers are those of Bertsekas, "Incremental Least Squares Methods and the Extended
 * Kalman Filter".
 *
 * {@snippet :
 * Fit fit = Fitter.auto().fit(residuals, 500, 1e-4);
 * }
 *
 * <p>Memory is O(n²) for n parameters, whatever the number of residuals. A setting that is out of
 * range, or that the method does not have, throws {@link IllegalArgumentException}.
 */
public final class Fitter {
  private static final int MAX_PARAMETERS = 2000;
  private static final int DEFAULT_STEPS = 2000;
  private static final int FALLBACK_CYCLES = 100;

  /** Rows shorter than this gain nothing from vectors. */
  private static final int SIMD_FROM = 16;

  /** Sums of squares this close belong to one minimum, perhaps with its terms in another order. */
  private static final double LEVEL = 1e-4;

  /** Below this share of the starting sum of squares, comparing two fits compares rounding. */
  private static final double EXACT = 1e-20;

  private enum Method {
    AUTO,
    GAUSS_NEWTON,
    EKF
  }

  private final Method method;
  private final @Nullable Integer iterations;
  private final @Nullable Box box;
  private final IncrementalGaussNewton ekf;

  private Fitter(
      Method method, @Nullable Integer iterations, @Nullable Box box, IncrementalGaussNewton ekf) {
    this.method = method;
    this.iterations = iterations;
    this.box = box;
    this.ekf = ekf;
  }

  private Fitter(Method method) {
    this(method, null, null, new IncrementalGaussNewton(null, null));
  }

  /**
   * Returns the method to try first. It runs {@link #gaussNewton}, runs it again with more cautious
   * steps, and keeps the lower minimum. Failing convergence, it starts once more from the point
   * that a short run of the {@link #ekf} reaches.
   */
  public static Fitter auto() {
    return new Fitter(Method.AUTO);
  }

  /** Returns the batch Gauss-Newton method, equation (3), damped by a trust region. */
  public static Fitter gaussNewton() {
    return new Fitter(Method.GAUSS_NEWTON);
  }

  /**
   * Returns the incremental Gauss-Newton method, equations (21) and (22), which moves after each
   * block. λ rises to 1 as Proposition 2 requires, and H₀ is the diagonal of JᵀJ at the start. The
   * error falls like 1/cycles, so unless the residuals vanish it seldom reports convergence.
   */
  public static Fitter ekf() {
    return new Fitter(Method.EKF);
  }

  /**
   * Returns a copy that stops each run after this many Gauss-Newton steps or EKF cycles. The
   * defaults are 2,000 steps, and as many cycles, from 20 to 5,000, as visit two million blocks.
   */
  public Fitter withIterations(int limit) {
    Checks.require(limit > 0, "iterations must be at least 1", limit);
    return new Fitter(method, limit, box, ekf);
  }

  /** Returns a copy that keeps each parameter within these bounds, which may be infinite. */
  public Fitter withBounds(double[] lower, double[] upper) {
    return new Fitter(method, iterations, new Box(lower, upper), ekf);
  }

  /** Returns a copy of the EKF that discounts H by a constant λ, 0 &lt; λ ≤ 1, at each block. */
  public Fitter withLambda(double lambda) {
    requireEkf("lambda");
    Checks.require(lambda > 0 && lambda <= 1, "lambda must be above 0 and at most 1", lambda);
    return new Fitter(method, iterations, box, new IncrementalGaussNewton(lambda, ekf.delta()));
  }

  /** Returns a copy of the EKF that starts from H₀ = δI. δ = 0 is the exact start (23). */
  public Fitter withDelta(double delta) {
    requireEkf("delta");
    Checks.require(
        delta >= 0 && Double.isFinite(delta), "delta must be finite and at least 0", delta);
    return new Fitter(method, iterations, box, new IncrementalGaussNewton(ekf.lambda(), delta));
  }

  private void requireEkf(String setting) {
    if (method != Method.EKF) {
      throw new IllegalArgumentException(setting + " is a setting of the ekf method only");
    }
  }

  /**
   * Minimises the sum of squares from this start. A failure to converge is not an exception: see
   * {@link Fit#status}.
   *
   * @throws IllegalArgumentException if there are no parameters, over 2,000, or more than
   *     residuals; or if the start is outside the bounds or the model's domain
   */
  public Fit fit(Residuals residuals, double... start) {
    int n = start.length;
    Checks.require(
        n > 0 && n <= MAX_PARAMETERS, "a fit takes 1 to " + MAX_PARAMETERS + " parameters", n);
    Box bounds = box == null ? Box.unbounded(n) : box;
    double[] from = start.clone();
    bounds.requireInside(from);
    var problem =
        new Objective(
            residuals.blocks(), residuals::size, residuals::evaluate, residuals::jacobian, n);
    problem.requireDefinedAt(from);
    try (Arena arena = Arena.ofShared()) {
      var space = new Workspace(n, n >= SIMD_FROM && Backend.best() == Backend.SIMD, false, arena);
      var batch = new LinearModel(space, bounds);
      return new Fit(
          switch (method) {
            case GAUSS_NEWTON -> descend(problem, batch, Scaling.EFFECT, from);
            case EKF ->
                ekf.run(problem, new LinearModel(space, bounds), batch, from, cycles(problem));
            case AUTO -> combine(problem, new LinearModel(space, bounds), batch, from);
          });
    }
  }

  private Solution combine(
      Objective problem, LinearModel filter, LinearModel batch, double[] start) {
    Solution best = descend(problem, batch, Scaling.EFFECT, start);
    if (best.converged() && best.rss() <= EXACT * problem.rss(start)) {
      return best;
    }
    best = better(best, descend(problem, batch, Scaling.RELATIVE, start));
    if (!best.converged()) {
      int cycles = Math.min(FALLBACK_CYCLES, cycles(problem));
      double[] filtered = ekf.run(problem, filter, batch, start, cycles).parameters();
      best = better(best, descend(problem, batch, Scaling.EFFECT, filtered));
    }
    return best;
  }

  /**
   * The lower sum of squares. Where they are level, the first, unless only the second converged.
   */
  private static Solution better(Solution first, Solution second) {
    double margin = second.converged() && !first.converged() ? 1 + LEVEL : 1 - LEVEL;
    return second.rss() <= margin * first.rss() ? second : first;
  }

  private Solution descend(Objective problem, LinearModel batch, Scaling scaling, double[] start) {
    return new GaussNewton(problem, batch, scaling, start)
        .run(iterations == null ? DEFAULT_STEPS : iterations);
  }

  private int cycles(Objective problem) {
    return iterations == null ? IncrementalGaussNewton.defaultCycles(problem.blocks()) : iterations;
  }
}
