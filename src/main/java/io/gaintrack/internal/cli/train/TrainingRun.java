package io.gaintrack.internal.cli.train;

import io.gaintrack.nonlinear.EkfTrainer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.DoublePredicate;

/** Epochs over held rows of features and then targets. It keeps the network that scored best. */
final class TrainingRun {
  private final List<double[]> training;
  private final List<double[]> scored;
  private final Random random;
  private final List<Double> history = new ArrayList<>();
  private TrainedNetwork best;
  private double bestLoss;
  private int bestEpoch;

  /** With no validation rows, the training rows are scored. */
  TrainingRun(
      TrainedNetwork start, List<double[]> training, List<double[]> validation, Random random) {
    this.training = new ArrayList<>(training);
    scored = validation.isEmpty() ? training : validation;
    this.random = random;
    best = start;
    bestLoss = loss(rmseByTarget(start, scored));
  }

  /**
   * Shows each training row once in a new order, and scores the result.
   *
   * @param goOn hears the share of the epoch that is done, and may end it early
   */
  void epoch(EkfTrainer trainer, int streams, DoublePredicate goOn) {
    Collections.shuffle(training, random);
    int size = training.size();
    for (int first = 0; first < size && goOn.test((double) first / size); first += streams) {
      double[][] inputs = new double[Math.min(streams, size - first)][];
      double[][] targets = new double[inputs.length][];
      for (int stream = 0; stream < inputs.length; stream++) {
        double[] row = training.get(first + stream);
        inputs[stream] = best.inputs().standardise(row, 0);
        targets[stream] = best.outputs().standardise(row, best.inputs().size());
      }
      trainer.update(inputs, targets);
    }
    TrainedNetwork network = best.withWeights(trainer.weights());
    double[] errors = rmseByTarget(network, scored);
    history.add(pooled(errors));
    if (loss(errors) < bestLoss) {
      best = network;
      bestLoss = loss(errors);
      bestEpoch = history.size();
    }
  }

  TrainedNetwork best() {
    return best;
  }

  double bestLoss() {
    return bestLoss;
  }

  /** 0 if no epoch has improved on the start. */
  int bestEpoch() {
    return bestEpoch;
  }

  /** The pooled RMSE after each epoch. */
  List<Double> history() {
    return history;
  }

  double[] scoredRmse() {
    return rmseByTarget(best, scored);
  }

  double[] trainingRmse() {
    return rmseByTarget(best, training);
  }

  /** The mean of the targets' training values as a prediction: the error to beat. */
  double[] baselineRmse() {
    return rmseByTarget(best.withWeights(new double[best.shape().size()]), scored);
  }

  static double pooled(double[] rmse) {
    return Math.sqrt(Arrays.stream(rmse).map(e -> e * e).sum() / rmse.length);
  }

  /** In the network's units, so that a target with large numbers does not choose alone. */
  private double loss(double[] rmse) {
    double[] standardised = new double[rmse.length];
    Arrays.setAll(standardised, l -> rmse[l] / best.outputs().columns().get(l).scale());
    return pooled(standardised);
  }

  private static double[] rmseByTarget(TrainedNetwork network, List<double[]> rows) {
    double[] squares = new double[network.outputs().size()];
    for (double[] row : rows) {
      double[] prediction = network.predict(row);
      for (int l = 0; l < squares.length; l++) {
        double error = row[network.inputs().size() + l] - prediction[l];
        squares[l] += error * error;
      }
    }
    return Arrays.stream(squares).map(sum -> Math.sqrt(sum / rows.size())).toArray();
  }
}
