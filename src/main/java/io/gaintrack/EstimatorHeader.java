package io.gaintrack;

import io.gaintrack.internal.checkpoint.CheckpointException;
import io.gaintrack.internal.checkpoint.CheckpointReader;
import io.gaintrack.internal.checkpoint.CheckpointWriter;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** What an estimator's checkpoint says before the engine's state. */
record EstimatorHeader(Algorithm algorithm, int n, Precision precision, long steps) {
  static final String KIND = "estimator";
  private static final int MAX_PARAMETERS = 64;

  void writeTo(CheckpointWriter out) throws IOException {
    out.writeString(algorithm.name());
    Map<String, List<Double>> parameters = algorithm.parameters();
    out.writeInt(parameters.size());
    for (var parameter : parameters.entrySet()) {
      out.writeString(parameter.getKey());
      out.writeDoubles(parameter.getValue().stream().mapToDouble(Double::doubleValue).toArray());
    }
    out.writeInt(n);
    out.writeBoolean(precision == Precision.FLOAT);
    out.writeLong(steps);
  }

  static EstimatorHeader readFrom(CheckpointReader in) throws IOException {
    String name = in.readString();
    var parameters = new LinkedHashMap<String, List<Double>>();
    for (int left = in.readCount(MAX_PARAMETERS); left > 0; left--) {
      parameters.put(in.readString(), Parameters.list(in.readDoubles()));
    }
    int n = in.readInt();
    Precision precision = in.readBoolean() ? Precision.FLOAT : Precision.DOUBLE;
    long steps = in.readLong();
    if (steps < 0) {
      throw CheckpointException.invalid("it counts " + steps + " steps");
    }
    try {
      return new EstimatorHeader(Algorithm.of(name, parameters), n, precision, steps);
    } catch (IllegalArgumentException e) {
      throw new CheckpointException(
          "the checkpoint is invalid or from a newer gaintrack: " + e.getMessage());
    }
  }

  @Override
  public String toString() {
    return "%s %s with %d weights in %s"
        .formatted(algorithm.name(), algorithm.parameters(), n, precision);
  }
}
