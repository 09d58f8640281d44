package io.gaintrack.internal.cli.predict;

import io.gaintrack.internal.cli.console.Notes;
import io.gaintrack.internal.cli.train.NetworkFile;
import io.gaintrack.internal.cli.train.TrainedNetwork;
import io.gaintrack.internal.io.Table;
import java.io.IOException;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** What {@code train --save} wrote. */
record SavedNetwork(NetworkFile file) implements SavedModel {
  @Override
  public Map<String, Object> describe() {
    TrainedNetwork network = file.network();
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("kind", NetworkFile.KIND);
    json.put("targets", network.targets());
    json.put("features", network.features());
    json.put("hidden", Arrays.stream(network.hidden()).boxed().toList());
    json.put("size", network.shape().size());
    json.put("missing", file.missing());
    return json;
  }

  @Override
  public Predictor predictor(PredictOptions options, Notes notes) throws IOException {
    TrainedNetwork network = file.network();
    options.refuseFeatures();
    Table table = options.open(List.of(network.features().getFirst()), file.missing(), null, notes);
    file.requireSamePositions(table);
    return new NetworkPredictor(network, table, options.timeColumn(table));
  }
}
