package io.gaintrack.internal.cli;

import io.gaintrack.internal.checkpoint.CheckpointReader;
import io.gaintrack.internal.checkpoint.CheckpointWriter;
import io.gaintrack.internal.io.InputException;
import io.gaintrack.internal.io.NumberedNames;
import io.gaintrack.internal.io.Table;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * What {@code train --save} writes.
 *
 * @param tableWidth the number of columns in the table that it was trained on
 * @param missing the user's tokens for a missing value, which hold for later files too
 */
record SavedNetwork(TrainedNetwork network, int tableWidth, List<String> missing)
    implements SavedModel {
  static final String KIND = "network";

  static SavedNetwork read(CheckpointReader in) throws IOException {
    TrainedNetwork network = TrainedNetwork.readFrom(in);
    int tableWidth = in.readCount(Integer.MAX_VALUE);
    List<String> missing = new ArrayList<>();
    for (int left = in.readCount(Integer.MAX_VALUE); left > 0; left--) {
      missing.add(in.readString());
    }
    in.finish();
    return new SavedNetwork(network, tableWidth, missing);
  }

  void writeTo(OutputStream stream) throws IOException {
    var out = new CheckpointWriter(stream, KIND);
    network.writeTo(out);
    out.writeInt(tableWidth);
    out.writeInt(missing.size());
    for (String token : missing) {
      out.writeString(token);
    }
    out.finish();
  }

  @Override
  public Map<String, Object> describe() {
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("kind", KIND);
    json.put("targets", network.targets());
    json.put("features", network.features());
    json.put("hidden", Arrays.stream(network.hidden()).boxed().toList());
    json.put("size", network.shape().size());
    json.put("missing", missing);
    return json;
  }

  @Override
  public Predictor predictor(PredictOptions options, Notes notes) throws IOException {
    options.refuseFeatures();
    Table table = options.open(List.of(network.features().getFirst()), missing, null, notes);
    requireSamePositions(table);
    return new NetworkPredictor(network, table, options.timeColumn(table));
  }

  /** Without a header, a column that is left out would shift the others unseen. */
  void requireSamePositions(Table table) {
    List<String> names = table.names();
    if (names instanceof NumberedNames
        && names.size() != tableWidth
        && !names.equals(network.features())) {
      throw new InputException(
          table.name(),
          "it has %s columns and the model's table had %s; without a header, they must agree"
              .formatted(names.size(), tableWidth));
    }
  }
}
