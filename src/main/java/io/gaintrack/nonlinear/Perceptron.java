package io.gaintrack.nonlinear;

import io.gaintrack.internal.runtime.Checks;
import java.util.Arrays;
import java.util.Random;

/**
 * The shape of a multilayer perceptron with tanh hidden nodes and linear outputs. It holds no
 * weights, and is immutable and thread-safe.
 *
 * <p>Weights run layer by layer and node by node: a node's bias, then one weight for each value of
 * the layer before. Each node is one of the {@link #groups}.
 */
public final class Perceptron implements DifferentiableModel {
  private static final int MAX_WEIGHTS = 1 << 24;

  private final int[] widths;
  private final int size;

  private Perceptron(int[] widths, int size) {
    this.widths = widths;
    this.size = size;
  }

  /**
   * Returns the perceptron with these layers.
   *
   * @param widths the number of inputs, the nodes in each hidden layer, and the number of outputs
   * @throws IllegalArgumentException if a width is below 1, or there would be over 2²⁴ weights
   */
  public static Perceptron of(int... widths) {
    int[] copy = widths.clone();
    Checks.require(copy.length >= 2, "a perceptron needs at least 2 widths", copy.length);
    double size = 0;
    for (int layer = 0; layer < copy.length; layer++) {
      Checks.require(copy[layer] > 0, "a layer needs a width of at least 1", copy[layer]);
      size += layer == 0 ? 0 : (copy[layer - 1] + 1.0) * copy[layer];
    }
    Checks.require(
        size <= MAX_WEIGHTS, "a perceptron has at most " + MAX_WEIGHTS + " weights", (long) size);
    return new Perceptron(copy, (int) size);
  }

  /** Returns the widths that {@link #of} was given. */
  public int[] widths() {
    return widths.clone();
  }

  /** Returns weights to start from: uniform, and scaled to keep inputs of size 1 off saturation. */
  public double[] initialWeights(long seed) {
    // Random's sequence is specified, so a seed means the same on every JDK.
    var random = new Random(seed);
    double[] weights = new double[size];
    int next = 0;
    for (int group : groups()) {
      for (int j = 0; j < group; j++) {
        weights[next++] = (2 * random.nextDouble() - 1) * Math.sqrt(3.0 / group);
      }
    }
    return weights;
  }

  @Override
  public int inputs() {
    return widths[0];
  }

  @Override
  public int outputs() {
    return widths[widths.length - 1];
  }

  @Override
  public int size() {
    return size;
  }

  @Override
  public int[] groups() {
    int[] groups = new int[Arrays.stream(widths).sum() - inputs()];
    int node = 0;
    for (int layer = 1; layer < widths.length; layer++) {
      Arrays.fill(groups, node, node + widths[layer], widths[layer - 1] + 1);
      node += widths[layer];
    }
    return groups;
  }

  @Override
  public void evaluate(double[] weights, double[] input, double[] output) {
    forward(weights, input, output);
  }

  @Override
  public void differentiate(
      double[] weights, double[] input, double[] output, double[][] jacobian) {
    double[][] values = forward(weights, input, output);
    for (int l = 0; l < output.length; l++) {
      backward(weights, values, l, jacobian[l]);
    }
  }

  /** The values of every layer, of which the last is {@code output}. */
  private double[][] forward(double[] weights, double[] input, double[] output) {
    if (weights.length != size || input.length != inputs() || output.length != outputs()) {
      throw new IllegalArgumentException(
          "the perceptron needs %d weights, %d inputs and %d outputs, not %d, %d and %d"
              .formatted(size, inputs(), outputs(), weights.length, input.length, output.length));
    }
    double[][] values = new double[widths.length][];
    values[0] = input;
    int next = 0;
    for (int layer = 1; layer < widths.length; layer++) {
      boolean hidden = layer < widths.length - 1;
      values[layer] = hidden ? new double[widths[layer]] : output;
      for (int node = 0; node < widths[layer]; node++) {
        double sum = weights[next++];
        for (double value : values[layer - 1]) {
          sum += weights[next++] * value;
        }
        values[layer][node] = hidden ? Math.tanh(sum) : sum;
      }
    }
    return values;
  }

  /** Backpropagates one output. {@code deltas} are its derivatives by the sums of a layer. */
  private void backward(double[] weights, double[][] values, int output, double[] gradient) {
    double[] deltas = new double[outputs()];
    deltas[output] = 1;
    int first = size;
    for (int layer = widths.length - 1; layer > 0; layer--) {
      double[] before = values[layer - 1];
      double[] earlier = new double[before.length];
      first -= widths[layer] * (before.length + 1);
      int next = first;
      for (double delta : deltas) {
        gradient[next++] = delta;
        for (int j = 0; j < before.length; j++) {
          earlier[j] += delta * weights[next + j];
          gradient[next + j] = delta * before[j];
        }
        next += before.length;
      }
      for (int j = 0; j < before.length; j++) {
        earlier[j] *= 1 - before[j] * before[j];
      }
      deltas = earlier;
    }
  }
}
