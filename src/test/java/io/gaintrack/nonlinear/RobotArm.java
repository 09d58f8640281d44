package io.gaintrack.nonlinear;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.BiConsumer;

/** Where a two-link arm ends for two joint angles, with noise: a task with two outputs. */
final class RobotArm {
  static final Perceptron NETWORK = Perceptron.of(2, 10, 10, 2);
  static final int TRAINING_ROWS = 1000;
  private static final int VALIDATION_ROWS = 500;

  private final double[][] inputs = new double[TRAINING_ROWS + VALIDATION_ROWS][];
  private final double[][] targets = new double[inputs.length][];

  RobotArm(long seed, double noise) {
    var random = new Random(seed);
    for (int row = 0; row < inputs.length; row++) {
      inputs[row] = random.doubles(2, -Math.sqrt(3), Math.sqrt(3)).toArray();
      double first = 1.5 * inputs[row][0];
      double second = first + 1.5 * inputs[row][1];
      targets[row] =
          new double[] {
            Math.cos(first) + 0.65 * Math.cos(second) + noise * random.nextGaussian(),
            Math.sin(first) + 0.65 * Math.sin(second) + noise * random.nextGaussian()
          };
    }
  }

  /** Shows each training row once, in a new order. */
  void epoch(Random random, BiConsumer<double[], double[]> learner) {
    int[] order = new int[TRAINING_ROWS];
    for (int i = 0; i < order.length; i++) {
      int j = random.nextInt(i + 1);
      order[i] = order[j];
      order[j] = i;
    }
    for (int row : order) {
      learner.accept(inputs[row], targets[row]);
    }
  }

  /** The validation error after each of ten epochs of the EKF, at its defaults. */
  double[] rmseByEpoch(EkfTrainer.Coupling coupling, int streams, long seed) {
    var random = new Random(seed);
    double[] rmse = new double[10];
    List<double[]> x = new ArrayList<>();
    List<double[]> y = new ArrayList<>();
    try (EkfTrainer trainer =
        EkfTrainer.builder(NETWORK)
            .coupling(coupling)
            .plannedUpdates((long) rmse.length * TRAINING_ROWS / streams)
            .build(NETWORK.initialWeights(seed))) {
      for (int epoch = 0; epoch < rmse.length; epoch++) {
        epoch(
            random,
            (input, target) -> {
              x.add(input);
              y.add(target);
              if (x.size() == streams) {
                trainer.update(x.toArray(double[][]::new), y.toArray(double[][]::new));
                x.clear();
                y.clear();
              }
            });
        rmse[epoch] = validationRmse(trainer.weights());
      }
    }
    return rmse;
  }

  double validationRmse(double[] weights) {
    double[] output = new double[2];
    double sum = 0;
    for (int row = TRAINING_ROWS; row < inputs.length; row++) {
      NETWORK.evaluate(weights, inputs[row], output);
      sum += Math.pow(output[0] - targets[row][0], 2) + Math.pow(output[1] - targets[row][1], 2);
    }
    return Math.sqrt(sum / (2 * VALIDATION_ROWS));
  }
}
