package io.gaintrack.internal.checkpoint;

import java.io.IOException;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * What an estimator's checkpoint says before the engine's state.
 *
 * @param single whether the state is float32
 */
public record EstimatorHeader(
    String algorithm, Map<String, List<Double>> parameters, int n, boolean single, long steps) {
  public static final String KIND = "estimator";
  private static final int MAX_PARAMETERS = 64;

  public void writeTo(CheckpointWriter out) throws IOException {
    out.writeString(algorithm);
    out.writeInt(parameters.size());
    for (var parameter : parameters.entrySet()) {
      out.writeString(parameter.getKey());
      out.writeDoubles(parameter.getValue().stream().mapToDouble(Double::doubleValue).toArray());
    }
    out.writeInt(n);
    out.writeBoolean(single);
    out.writeLong(steps);
  }

  public static EstimatorHeader readFrom(CheckpointReader in) throws IOException {
    String algorithm = in.readString();
    var parameters = new LinkedHashMap<String, List<Double>>();
    for (int left = in.readCount(MAX_PARAMETERS); left > 0; left--) {
      parameters.put(in.readString(), Arrays.stream(in.readDoubles()).boxed().toList());
    }
    var header =
        new EstimatorHeader(algorithm, parameters, in.readInt(), in.readBoolean(), in.readLong());
    if (header.steps < 0) {
      throw CheckpointException.invalid("it counts " + header.steps + " steps");
    }
    return header;
  }

  @Override
  public String toString() {
    return "%s %s with %d %s weights"
        .formatted(algorithm, parameters, n, single ? "float" : "double");
  }
}
