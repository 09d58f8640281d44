package io.gaintrack.internal.cli.predict;

import io.gaintrack.internal.cli.console.Notes;
import io.gaintrack.internal.cli.track.Columns;
import io.gaintrack.internal.cli.track.Design;
import io.gaintrack.internal.cli.track.TrackModel;
import io.gaintrack.internal.cli.track.TrackSummary;
import io.gaintrack.internal.cli.track.WeightSummary;
import io.gaintrack.internal.io.Table;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** What {@code track --save} wrote. */
record SavedTrack(TrackModel model) implements SavedModel {
  @Override
  public Map<String, Object> describe() {
    Design design = model.design();
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("kind", TrackModel.KIND);
    json.putAll(TrackSummary.describe(model.estimator()));
    json.put("rowsRead", model.rowsRead());
    json.put("target", design.columns().targetName());
    json.put("features", design.columns().featureNames());
    json.put("lags", design.lags());
    json.put("intercept", design.intercept());
    json.put("standardize", design.standardize());
    json.put("missing", design.missing());
    return json;
  }

  @Override
  public Optional<WeightSummary> weights() {
    return Optional.of(new WeightSummary(model));
  }

  @Override
  public Predictor predictor(PredictOptions options, Notes notes) throws IOException {
    Design design = model.design();
    Columns known = design.columns();
    List<String> features = known.featureNames();
    List<String> expected =
        features.isEmpty()
            ? List.of(known.targetName())
            : List.of(known.targetName(), features.getFirst());
    Table table = options.open(expected, design.missing(), known.indices(), notes);
    options.refuseFeatures();
    Columns columns = known.in(table, false, notes);
    return new LinearPredictor(model, table, columns, options.timeColumn(table), notes);
  }

  @Override
  public void close() {
    model.close();
  }
}
