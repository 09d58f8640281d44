package io.gaintrack.internal.cli.track;

import io.gaintrack.internal.io.RowWriter;
import io.gaintrack.internal.report.PredictedRow;
import io.gaintrack.track.Tracker;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Writes the CSV of {@code --out}. */
final class PredictionWriter implements TableFeeder.Listener {
  private final RowWriter csv;
  private final boolean intervals;
  private final @Nullable Tracker weightsOf;

  /** Writes the header. With a model, each row also has its weights after learning. */
  PredictionWriter(RowWriter csv, boolean time, boolean intervals, @Nullable Tracker weightsOf)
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
    for (String name : weightsOf == null ? List.<String>of() : weightsOf.weightNames()) {
      csv.text("w_" + name);
    }
    csv.endRow();
  }

  @Override
  public void accept(PredictedRow row) throws IOException {
    // This may find a divergence, which must not leave half a row behind.
    double[] weights = weightsOf == null ? new double[0] : weightsOf.weightValues();
    csv.number((double) row.number());
    if (row.time() != null) {
      csv.text(row.time());
    }
    csv.number(row.target()).number(row.prediction()).number(row.target() - row.prediction());
    if (intervals) {
      csv.number(row.lower()).number(row.upper());
    }
    for (double weight : weights) {
      csv.number(weight);
    }
    csv.endRow();
  }
}
