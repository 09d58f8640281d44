package io.gaintrack.internal.cli.train;

import io.gaintrack.internal.checkpoint.CheckpointException;
import io.gaintrack.internal.checkpoint.CheckpointReader;
import io.gaintrack.internal.checkpoint.CheckpointWriter;
import io.gaintrack.nonlinear.Perceptron;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;

/** A perceptron with its weights, columns and scales. */
public final class TrainedNetwork {
  static final int MAX_HIDDEN_LAYERS = 100;

  private final ColumnScales inputs;
  private final ColumnScales outputs;
  private final Perceptron shape;
  private final double[] weights;

  private TrainedNetwork(
      ColumnScales inputs, ColumnScales outputs, Perceptron shape, double[] weights) {
    this.inputs = inputs;
    this.outputs = outputs;
    this.shape = shape;
    this.weights = weights;
  }

  static TrainedNetwork untrained(
      ColumnScales inputs, int[] hidden, ColumnScales outputs, long seed) {
    Perceptron shape = shape(inputs, hidden, outputs);
    return new TrainedNetwork(inputs, outputs, shape, shape.initialWeights(seed));
  }

  private static Perceptron shape(ColumnScales inputs, int[] hidden, ColumnScales outputs) {
    int[] widths = new int[hidden.length + 2];
    widths[0] = inputs.size();
    System.arraycopy(hidden, 0, widths, 1, hidden.length);
    widths[widths.length - 1] = outputs.size();
    return Perceptron.of(widths);
  }

  TrainedNetwork withWeights(double[] changed) {
    return new TrainedNetwork(inputs, outputs, shape, changed);
  }

  ColumnScales inputs() {
    return inputs;
  }

  ColumnScales outputs() {
    return outputs;
  }

  public Perceptron shape() {
    return shape;
  }

  double[] weights() {
    return weights.clone();
  }

  public int[] hidden() {
    int[] widths = shape.widths();
    return Arrays.copyOfRange(widths, 1, widths.length - 1);
  }

  public List<String> features() {
    return inputs.names();
  }

  public List<String> targets() {
    return outputs.names();
  }

  /** The targets for a row that starts with the features, both in the user's units. */
  public double[] predict(double[] row) {
    double[] prediction = new double[outputs.size()];
    shape.evaluate(weights, inputs.standardise(row, 0), prediction);
    outputs.restore(prediction);
    return prediction;
  }

  void writeTo(CheckpointWriter out) throws IOException {
    inputs.writeTo(out);
    outputs.writeTo(out);
    out.writeInt(hidden().length);
    for (int width : hidden()) {
      out.writeInt(width);
    }
    out.writeDoubles(weights);
  }

  static TrainedNetwork readFrom(CheckpointReader in) throws IOException {
    ColumnScales inputs = ColumnScales.readFrom(in);
    ColumnScales outputs = ColumnScales.readFrom(in);
    int[] hidden = new int[in.readCount(MAX_HIDDEN_LAYERS)];
    for (int layer = 0; layer < hidden.length; layer++) {
      hidden[layer] = in.readInt();
    }
    double[] weights = in.readDoubles();
    Perceptron shape;
    try {
      shape = shape(inputs, hidden, outputs);
    } catch (IllegalArgumentException e) {
      throw CheckpointException.invalid(String.valueOf(e.getMessage()));
    }
    if (weights.length != shape.size() || !Arrays.stream(weights).allMatch(Double::isFinite)) {
      throw CheckpointException.invalid("its layers need " + shape.size() + " finite weights");
    }
    return new TrainedNetwork(inputs, outputs, shape, weights);
  }
}
