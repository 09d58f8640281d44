package io.gaintrack.nonlinear;

/** A function of weights and an input that an {@link EkfTrainer} can train. */
public interface DifferentiableModel {
  /** Returns the length of an input. */
  int inputs();

  /** Returns the length of an output. */
  int outputs();

  /** Returns the number of weights. */
  int size();

  /**
   * Returns the sizes of the groups of consecutive weights that {@link EkfTrainer.Coupling#NODE}
   * treats apart. They add up to {@link #size}. Unless overridden, there is one group.
   */
  default int[] groups() {
    return new int[] {size()};
  }

  /** Writes the output. It must change neither the weights nor the input. */
  void evaluate(double[] weights, double[] input, double[] output);

  /**
   * Writes the output, and the derivative of output l by weight j into {@code jacobian[l][j]},
   * which is zero on entry.
   */
  void differentiate(double[] weights, double[] input, double[] output, double[][] jacobian);
}
