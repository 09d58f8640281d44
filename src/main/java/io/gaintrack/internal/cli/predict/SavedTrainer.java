package io.gaintrack.internal.cli.predict;

import io.gaintrack.internal.checkpoint.CheckpointReader;
import io.gaintrack.internal.checkpoint.TrainerHeader;
import io.gaintrack.internal.cli.console.Notes;
import io.gaintrack.nonlinear.EkfTrainer;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Map;

/** What {@link EkfTrainer#save} wrote. The model that it trains is the user's own code. */
record SavedTrainer(TrainerHeader header) implements SavedModel {
  static SavedTrainer read(CheckpointReader in) throws IOException {
    var header = TrainerHeader.readFrom(in);
    for (long left = header.values(); left > 0; left--) {
      in.readFinite();
    }
    in.finish();
    return new SavedTrainer(header);
  }

  @Override
  public Map<String, Object> describe() {
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("kind", TrainerHeader.KIND);
    json.put("steps", header.steps());
    json.put("size", header.size());
    json.put("groups", header.groups().size());
    json.put("squareRoot", header.squareRoot());
    return json;
  }

  @Override
  public Predictor predictor(PredictOptions options, Notes notes) {
    throw new IllegalArgumentException(
        "this checkpoint holds weights but no model, and predicts only through the Java class"
            + " EkfTrainer");
  }
}
