package io.gaintrack.internal.fitting;

import io.gaintrack.internal.fitting.Solution.Ending;
import io.gaintrack.internal.matrix.InformationFactor;
import io.gaintrack.internal.runtime.Checks;
import org.jspecify.annotations.Nullable;

/**
 * Bertsekas' extended Kalman filter, equations (21) and (22), cycling through the data blocks.
 *
 * @param lambda a constant λ, or null for the rising schedule
 * @param delta H₀ = δI, or null for the diagonal of JᵀJ at the start
 */
public record IncrementalGaussNewton(@Nullable Double lambda, @Nullable Double delta) {
  /** Looking for convergence costs as much as a cycle, so it is done once in this many. */
  private static final int CYCLES_PER_CHECK = 10;

  /** c: the cycle that keeps half of H. It comes sooner in a run of under 100 cycles. */
  private static final double HALFWAY_CYCLE = 10;

  /** Enough cycles for a small data set to settle, and not so many that a large one takes hours. */
  public static int defaultCycles(int blocks) {
    return Math.clamp(2_000_000 / blocks, 20, 5000);
  }

  /** Runs the filter in {@code filter}. {@code batch} serves to judge its iterates. */
  public Solution run(
      Objective problem, LinearModel filter, LinearModel batch, double[] start, int cycles) {
    InformationFactor h = filter.factor();
    h.reset(delta == null ? 0 : delta);
    if (delta == null && batch.linearise(problem, start)) {
      for (int j = 0; j < start.length; j++) {
        h.setPivot(j, Math.pow(batch.factor().columnNorm(j), 2));
      }
    }
    var assessment = new Assessment(problem, batch);
    double[] theta = start;
    for (int k = 1; ; k++) {
      double[] next = cycle(problem, filter, theta, lambdaIn(k, cycles, problem.blocks()));
      if (next == null || !Double.isFinite(problem.rss(next))) {
        return assessment.of(theta, Ending.DIVERGED, k - 1);
      }
      theta = next;
      if (k == cycles || k % CYCLES_PER_CHECK == 0) {
        Solution fit = assessment.of(theta, Ending.ITERATION_LIMIT, k);
        if (k == cycles || fit.converged()) {
          return fit;
        }
      }
    }
  }

  /** λ(k)ᵐ = k²/(k² + c²), so that 1 − λ(k)ᵐ ≤ (c/2)/k: condition (33) of Proposition 2. */
  private double lambdaIn(int cycle, int cycles, int blocks) {
    if (lambda != null) {
      return lambda;
    }
    double ratio = Math.min(HALFWAY_CYCLE, cycles / 10.0) / cycle;
    return Math.pow(1 + ratio * ratio, -1.0 / blocks);
  }

  /** The last iterate of one cycle, or null if one of them leaves the model's domain. */
  private static double @Nullable [] cycle(
      Objective problem, LinearModel filter, double[] from, double lambda) {
    InformationFactor h = filter.factor();
    double[] origin = new double[from.length];
    double[] psi = from;
    for (int block = 0; block < problem.blocks(); block++) {
      // (22) H = λH + ∇g∇gᵀ
      for (int j = 0; j < psi.length; j++) {
        h.discount(j, lambda, 0);
      }
      h.moveTo(origin);
      if (!problem.linearise(block, psi, h)) {
        return null;
      }
      // (21) ψ −= H⁻¹∇g·g, projected on the box in the metric of H
      psi = filter.minimise(psi);
      if (!Checks.allFinite(psi)) {
        return null;
      }
    }
    return psi;
  }
}
