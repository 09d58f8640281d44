package io.gaintrack.internal.training;

import io.gaintrack.internal.matrix.Vectors;
import io.gaintrack.internal.runtime.Checks;
import io.gaintrack.internal.runtime.InputCheck;
import java.util.Arrays;

/** The gradients and errors of several streams, stacked as those of one model with more outputs. */
public final class StackedOutputs {
  private static final int MAX_OUTPUTS = 4096;

  /** Writes a model's output and its Jacobian. */
  public interface Model {
    void differentiate(double[] weights, double[] input, double[] output, double[][] jacobian);
  }

  private final Model model;
  private final int inputLength;
  private final int size;
  private final double[] output;

  /** The rows of {@link #jacobian} that belong to the stream in hand. */
  private final double[][] streamRows;

  private double[][] jacobian = new double[0][];
  private double[] errors = new double[0];

  public StackedOutputs(Model model, int inputLength, int outputLength, int size) {
    this.inputLength = inputLength;
    this.size = size;
    this.model = model;
    output = new double[outputLength];
    streamRows = new double[output.length][];
  }

  /** A row for each output: its gradient. */
  public double[][] jacobian() {
    return jacobian;
  }

  public double[] errors() {
    return errors;
  }

  /** Linearises the model at these weights, and returns the sum of squared errors. */
  public double linearise(double[] weights, double[][] inputs, double[][] targets) {
    resize(inputs.length, targets.length);
    for (int stream = 0; stream < inputs.length; stream++) {
      InputCheck.requireVector("input", inputs[stream], inputLength);
      InputCheck.requireVector("target", targets[stream], output.length);
      int first = stream * output.length;
      for (int l = 0; l < output.length; l++) {
        streamRows[l] = jacobian[first + l];
        Arrays.fill(streamRows[l], 0);
      }
      model.differentiate(weights, inputs[stream], output, streamRows);
      for (int l = 0; l < output.length; l++) {
        errors[first + l] = targets[stream][l] - output[l];
        if (!Double.isFinite(output[l]) || !Checks.allFinite(streamRows[l])) {
          throw new IllegalArgumentException(
              "output " + l + " of the model, or its gradient, is not finite for stream " + stream);
        }
      }
    }
    double squares = Vectors.dot(errors, errors);
    if (Double.isInfinite(squares)) {
      throw new IllegalArgumentException("the errors are too large to square; scale the targets");
    }
    return squares;
  }

  private void resize(int inputs, int targets) {
    long stacked = (long) inputs * output.length;
    if (stacked == 0 || stacked > MAX_OUTPUTS || inputs != targets) {
      throw new IllegalArgumentException(
          "an update needs as many targets as inputs, and 1 to %d outputs in all, but has %d inputs,"
                  .formatted(MAX_OUTPUTS, inputs)
              + " %d targets and %d outputs".formatted(targets, stacked));
    }
    if (errors.length != stacked) {
      jacobian = new double[(int) stacked][size];
      errors = new double[jacobian.length];
    }
  }
}
