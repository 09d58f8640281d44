package io.gaintrack.internal.cli.predict;

import io.gaintrack.internal.cli.console.Notes;
import io.gaintrack.internal.cli.track.Columns;
import io.gaintrack.internal.cli.track.PredictionWriter;
import io.gaintrack.internal.cli.track.ScoreSummary;
import io.gaintrack.internal.cli.track.Tally;
import io.gaintrack.internal.cli.track.TrackModel;
import io.gaintrack.internal.cli.track.Tracker;
import io.gaintrack.internal.io.CsvWriter;
import io.gaintrack.internal.io.Table;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.Map;

/** Predicts with an estimator's weights as they stand. */
final class LinearPredictor implements Predictor {
  private final Table table;
  private final Tracker tracker;
  private final Tally tally;
  private final boolean labelled;

  LinearPredictor(TrackModel model, Table table, Columns columns, int timeColumn, Notes notes) {
    this.table = table;
    tracker = new Tracker(model, table, columns, false, 0, notes);
    tracker.labelWith(timeColumn);
    tally = tracker.tally();
    labelled = timeColumn >= 0;
  }

  @Override
  public Table table() {
    return table;
  }

  @Override
  public void writeTo(CsvWriter csv) throws IOException {
    tracker.addListener(new PredictionWriter(csv, labelled, tracker.givesIntervals(), null));
  }

  @Override
  public boolean step() throws IOException {
    return tracker.step();
  }

  @Override
  public long predicted() {
    return tally.rowsScored() + tally.withoutTarget();
  }

  @Override
  public long skipped() {
    return tally.withoutInput();
  }

  @Override
  public void addScores(Map<String, Object> json) {
    if (tally.rowsScored() > 0) {
      json.putAll(ScoreSummary.scores(tally.score().all(), tally.baseline().all()));
    }
  }

  @Override
  public void printScores(PrintWriter out) {
    new ScoreSummary(tally).print(out, "model");
  }
}
