package io.gaintrack.internal.cli.predict;

import io.gaintrack.Estimator;
import io.gaintrack.internal.checkpoint.EstimatorHeader;
import io.gaintrack.internal.cli.console.Notes;
import io.gaintrack.internal.cli.track.Columns;
import io.gaintrack.internal.cli.track.Design;
import io.gaintrack.internal.cli.track.TrackModel;
import io.gaintrack.internal.cli.track.TrackSummary;
import io.gaintrack.internal.cli.track.WeightSummary;
import io.gaintrack.internal.io.NumberedNames;
import io.gaintrack.internal.io.Table;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** What {@link Estimator#save} wrote. It knows nothing of columns. */
public record SavedEstimator(Estimator estimator) implements SavedModel {
  @Override
  public Map<String, Object> describe() {
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("kind", EstimatorHeader.KIND);
    json.putAll(TrackSummary.describe(estimator));
    json.put("size", estimator.size());
    return json;
  }

  @Override
  public Optional<WeightSummary> weights() {
    List<String> names = NumberedNames.byPosition(estimator.size());
    return Optional.of(new WeightSummary(estimator, names, estimator.weights(), false));
  }

  @Override
  public Predictor predictor(PredictOptions options, Notes notes) throws IOException {
    Table table = options.open(List.of(), List.of(), null, notes);
    Columns columns = Columns.of(table, Columns.ABSENT, options.features(table, estimator.size()));
    var model = new TrackModel(new Design(columns, 0, false, false, List.of()), estimator);
    return new LinearPredictor(model, table, columns, options.timeColumn(table), notes);
  }

  @Override
  public void close() {
    estimator.close();
  }
}
