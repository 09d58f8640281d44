package io.gaintrack.nonlinear;

import io.gaintrack.internal.fitting.FiniteDifferences;

/**
 * A least-squares problem: minimise Σ‖gᵢ(θ)‖² over the data blocks g₀, g₁, …, each a vector of
 * residuals. The methods must not change {@code parameters}, and may give NaN outside the model's
 * domain.
 */
public interface Residuals {
  /** Returns the number of blocks. */
  int blocks();

  /** Returns the number of residuals in a block: 1 unless overridden. */
  default int size(int block) {
    return 1;
  }

  /** Writes the block's {@link #size} residuals. */
  void evaluate(int block, double[] parameters, double[] residuals);

  /**
   * Writes the derivative of residual r by parameter j into {@code jacobian[r][j]}, which is zero
   * on entry. Unless overridden, it takes finite differences, which are good to about 10 digits.
   */
  default void jacobian(int block, double[] parameters, double[][] jacobian) {
    FiniteDifferences.jacobian(this::evaluate, block, parameters, jacobian);
  }
}
