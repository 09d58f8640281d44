package io.gaintrack.internal.cli.predict;

import io.gaintrack.internal.cli.console.Notes;
import io.gaintrack.internal.cli.track.ScoreSummary;
import io.gaintrack.internal.cli.track.TableFeeder;
import io.gaintrack.internal.io.CsvWriter;
import io.gaintrack.internal.io.Table;
import io.gaintrack.internal.model.Columns;
import io.gaintrack.track.Tracker;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.Map;

/** Predicts with a tracker's weights as they stand. */
record LinearPredictor(Table table, TableFeeder feeder, ScoreSummary scores) implements Predictor {
  static Predictor of(Tracker tracker, Table table, Columns columns, int timeColumn, Notes notes) {
    tracker.restartScores(0);
    var feeder = new TableFeeder(tracker, table, columns, timeColumn, false, notes);
    return new LinearPredictor(table, feeder, new ScoreSummary(tracker, 0));
  }

  @Override
  public void writeTo(CsvWriter csv) throws IOException {
    feeder.writeTo(csv, false);
  }

  @Override
  public boolean step() throws IOException {
    return feeder.step();
  }

  @Override
  public long predicted() {
    return scores.all().rows() + scores.all().missingTarget();
  }

  @Override
  public long skipped() {
    return scores.all().missingFeature();
  }

  @Override
  public void addScores(Map<String, Object> json) {
    if (scores.all().rows() > 0) {
      json.putAll(ScoreSummary.json(scores.all()));
    }
  }

  @Override
  public void printScores(PrintWriter out) {
    scores.print(out, "model");
  }
}
