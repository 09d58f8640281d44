package io.gaintrack.nonlinear;

import io.gaintrack.internal.matrix.Vectors;
import java.util.Arrays;
import java.util.Random;

/**
 * The baseline: stochastic gradient descent with momentum, by one backward pass an example.
 *
 * @param decays whether the rate falls linearly to zero over the run
 */
record Sgd(double rate, double momentum, boolean decays) {
  static final int EPOCHS = 100;

  /** The least validation error after any epoch. */
  double bestRmse(RobotArm task, long seed) {
    var random = new Random(seed);
    double[] weights = RobotArm.NETWORK.initialWeights(seed);
    double[] velocity = new double[weights.length];
    int[] widths = RobotArm.NETWORK.widths();
    double[][] values = new double[widths.length][];
    double[][] deltas = new double[widths.length][];
    for (int layer = 0; layer < widths.length; layer++) {
      values[layer] = new double[widths[layer]];
      deltas[layer] = new double[widths[layer]];
    }
    double best = Double.POSITIVE_INFINITY;
    for (int epoch = 0; epoch < EPOCHS; epoch++) {
      double step = rate * (1 - momentum) * (decays ? 1 - (double) epoch / EPOCHS : 1);
      task.epoch(
          random,
          (input, target) -> {
            values[0] = input;
            forward(weights, values);
            for (int l = 0; l < target.length; l++) {
              deltas[widths.length - 1][l] = target[l] - values[widths.length - 1][l];
            }
            backward(weights, values, deltas, velocity);
            Vectors.addScaled(weights, step, velocity);
          });
      double rmse = task.validationRmse(weights);
      best = rmse < best ? rmse : best;
    }
    return best;
  }

  private static void forward(double[] weights, double[][] values) {
    int next = 0;
    for (int layer = 1; layer < values.length; layer++) {
      for (int node = 0; node < values[layer].length; node++) {
        double sum = weights[next++];
        for (double value : values[layer - 1]) {
          sum += weights[next++] * value;
        }
        values[layer][node] = layer < values.length - 1 ? Math.tanh(sum) : sum;
      }
    }
  }

  private void backward(double[] weights, double[][] values, double[][] deltas, double[] velocity) {
    int next = weights.length - 1;
    for (int layer = values.length - 1; layer > 0; layer--) {
      double[] before = values[layer - 1];
      Arrays.fill(deltas[layer - 1], 0);
      for (int node = values[layer].length - 1; node >= 0; node--) {
        double delta = deltas[layer][node];
        for (int j = before.length - 1; j >= 0; j--, next--) {
          deltas[layer - 1][j] += delta * weights[next] * (1 - before[j] * before[j]);
          velocity[next] = momentum * velocity[next] + delta * before[j];
        }
        velocity[next] = momentum * velocity[next] + delta;
        next--;
      }
    }
  }
}
