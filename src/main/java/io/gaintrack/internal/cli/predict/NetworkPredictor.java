package io.gaintrack.internal.cli.predict;

import io.gaintrack.internal.cli.console.Json;
import io.gaintrack.internal.cli.console.TextTable;
import io.gaintrack.internal.cli.track.Predictor;
import io.gaintrack.internal.cli.train.TrainedNetwork;
import io.gaintrack.internal.io.InputException;
import io.gaintrack.internal.io.RowWriter;
import io.gaintrack.internal.io.Table;
import io.gaintrack.internal.model.Errors;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Predicts with a trained network, and scores it on whichever targets the table has. */
final class NetworkPredictor implements Predictor {
  private final TrainedNetwork network;
  private final Table table;
  private final List<String> names;
  private final int[] features;

  /** Like each of the targets, this is negative if the table has no such column. */
  private final int timeColumn;

  private final int[] targets;
  private final List<Errors> byTarget;
  private final Errors pooled = new Errors();
  private @Nullable RowWriter csv;
  private long predicted;
  private long skipped;

  NetworkPredictor(TrainedNetwork network, Table table, int timeColumn) {
    this.network = network;
    this.table = table;
    this.timeColumn = timeColumn;
    names = network.targets();
    features = network.features().stream().mapToInt(table::named).toArray();
    targets = names.stream().mapToInt(table::find).toArray();
    byTarget = Stream.generate(Errors::new).limit(targets.length).toList();
  }

  @Override
  public Table table() {
    return table;
  }

  @Override
  public void writeTo(RowWriter csv) throws IOException {
    this.csv = csv;
    csv.text("row");
    if (timeColumn >= 0) {
      csv.text("time");
    }
    for (String name : names) {
      String suffix = names.size() == 1 ? "" : "_" + name;
      csv.text("target" + suffix).text("prediction" + suffix).text("error" + suffix);
    }
    csv.endRow();
  }

  @Override
  public boolean step() throws IOException {
    if (!table.next()) {
      return false;
    }
    double[] input = new double[features.length];
    if (!table.numbers(features, input)) {
      skipped++;
      return true;
    }
    double[] prediction = network.predict(input);
    if (!Arrays.stream(prediction).allMatch(Double::isFinite)) {
      throw new InputException(table.place(), "the values are too large for the network");
    }
    double[] actual = new double[targets.length];
    for (int l = 0; l < targets.length; l++) {
      actual[l] = targets[l] < 0 ? Double.NaN : table.number(targets[l]);
      if (!Double.isNaN(actual[l])) {
        byTarget.get(l).add(actual[l] - prediction[l]);
        pooled.add(actual[l] - prediction[l]);
      }
    }
    predicted++;
    if (csv != null) {
      write(csv, actual, prediction);
    }
    return true;
  }

  private void write(RowWriter to, double[] actual, double[] prediction) throws IOException {
    to.number((double) (predicted + skipped));
    if (timeColumn >= 0) {
      to.text(table.text(timeColumn));
    }
    for (int l = 0; l < actual.length; l++) {
      to.number(actual[l]).number(prediction[l]).number(actual[l] - prediction[l]);
    }
    to.endRow();
  }

  @Override
  public long predicted() {
    return predicted;
  }

  @Override
  public long skipped() {
    return skipped;
  }

  @Override
  public void addScores(Map<String, Object> json) {
    if (pooled.count() > 0) {
      json.putAll(Json.object("rmse", pooled.rmse(), "mae", pooled.mae()));
      Map<String, Double> rmse = new LinkedHashMap<>();
      for (int l = 0; l < targets.length; l++) {
        rmse.put(names.get(l), byTarget.get(l).rmse());
      }
      json.put("rmseByTarget", rmse);
    }
  }

  @Override
  public void printScores(PrintWriter out) {
    if (pooled.count() > 0) {
      var scores = new TextTable();
      scores.add("", "RMSE", "MAE");
      for (int l = 0; l < targets.length; l++) {
        Errors errors = byTarget.get(l);
        scores.add(names.get(l), TextTable.number(errors.rmse()), TextTable.number(errors.mae()));
      }
      out.println();
      scores.print(out);
    }
  }
}
