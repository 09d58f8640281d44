package io.gaintrack.internal.cli.track;

import io.gaintrack.internal.io.CsvWriter;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Writes the CSV of {@code --out}. */
public final class PredictionWriter implements Tracker.Listener {
  private final CsvWriter csv;
  private final boolean intervals;
  private final @Nullable TrackModel weightsOf;

  /** Writes the header. With a model, each row also has its weights after learning. */
  public PredictionWriter(
      CsvWriter csv, boolean time, boolean intervals, @Nullable TrackModel weightsOf)
      throws IOException {
    this.csv = csv;
    this.intervals = intervals;
    this.weightsOf = weightsOf;
    csv.text("row");
    if (time) {
      csv.text("time");
    }
    csv.text("target").text("prediction").text("error");
    if (intervals) {
      csv.text("lower").text("upper");
    }
    for (String name : weightsOf == null ? List.<String>of() : weightsOf.design().weightNames()) {
      csv.text("w_" + name);
    }
    csv.endRow();
  }

  @Override
  public void accept(Prediction prediction) throws IOException {
    // This may find a divergence, which must not leave half a row behind.
    double[] weights = weightsOf == null ? new double[0] : weightsOf.weights();
    csv.number((double) prediction.row());
    if (prediction.time() != null) {
      csv.text(prediction.time());
    }
    csv.number(prediction.target())
        .number(prediction.value())
        .number(prediction.target() - prediction.value());
    if (intervals) {
      csv.number(prediction.lower()).number(prediction.upper());
    }
    for (double weight : weights) {
      csv.number(weight);
    }
    csv.endRow();
  }
}
