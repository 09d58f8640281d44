package io.gaintrack.internal.cli.track;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gaintrack.internal.cli.console.CsvOutput;
import io.gaintrack.internal.cli.console.Json;
import io.gaintrack.internal.cli.console.Notes;
import io.gaintrack.internal.cli.console.Pass;
import io.gaintrack.internal.cli.console.StandardOutput;
import io.gaintrack.internal.io.InputException;
import io.gaintrack.internal.io.RowWriter;
import io.gaintrack.internal.io.Table;
import io.gaintrack.internal.model.Columns;
import io.gaintrack.internal.report.TrackReport;
import io.gaintrack.track.Tracker;
import java.io.Flushable;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Takes a model through a table, and writes all that the flags ask for. */
final class TrackRun {
  /** Errors this many times the baseline's point to a bad setting, not to a hard stream. */
  private static final double FAR_WORSE = 3;

  private final Trackers model;
  private final Table table;
  private final TrackOutputs outputs;
  private final Notes notes;
  private final TableFeeder feeder;
  private final Screening screening;
  private final KeySearch keySearch;
  private final @Nullable SmoothedOutputs smoothed;
  private @Nullable Rivals comparison;

  TrackRun(Trackers model, Table table, Columns columns, TrackOutputs outputs, Notes notes) {
    this.model = model;
    this.table = table;
    this.outputs = outputs;
    this.notes = notes;
    int timeColumn = outputs.timeColumn(table);
    feeder = new TableFeeder(model, table, columns, timeColumn, true, outputs.settle, notes);
    if (outputs.save != null) {
      feeder.keepTime();
    }
    screening = new Screening(table, columns);
    keySearch = new KeySearch(table, model, columns.target(), timeColumn);
    smoothed = model.first().smooths() ? new SmoothedOutputs(model) : null;
    if (smoothed != null) {
      feeder.addListener(smoothed);
    }
    feeder
        .row()
        .onRead(
            () -> {
              screening.addRow();
              keySearch.addRow();
            });
  }

  /** The rivals, if any, get each row too. */
  void run(PrintWriter out, @Nullable Rivals rivals) throws IOException {
    comparison = rivals;
    TrackReport report = outputs.report == null ? null : startReport();
    try (var pass = new Pass(table, notes.err())) {
      boolean readerGone = false;
      try {
        readRows(pass);
      } catch (StandardOutput.ReaderGone e) {
        readerGone = true;
      } catch (ArithmeticException divergence) {
        writeReport(report, summary(), String.valueOf(divergence.getMessage()));
        throw divergence;
      }
      save();
      if (pass.wasInterrupted() || (readerGone && outputs.save != null)) {
        notes.accept(String.format(Locale.ROOT, "stopped after %,d rows", feeder.rows()));
      }
      smooth(report);
      TrackSummary summary = summary();
      if (!readerGone && !pass.wasInterrupted()) {
        noteIfFarWorse(summary.scores());
      }
      writeReport(report, summary, null);
      if (!readerGone) {
        print(summary, outputs.printsRows() ? notes.err() : out);
      }
    }
  }

  private void smooth(@Nullable TrackReport report) throws IOException {
    if (smoothed == null) {
      return;
    }
    smoothed.smooth();
    Map<String, List<Double>> given = model.first().estimator().algorithm().parameters();
    if (!given.isEmpty() && !given.containsKey("prior-variance")) {
      notes.accept("the smoothed paths start at exactly 0; a large --prior-variance frees them");
    }
    Path file = outputs.smoothedFile();
    if (file != null) {
      CsvOutput.write(file, false, csv -> smoothed.writeTo(csv, outputs.timeColumn(table) >= 0));
    } else if (outputs.smooth != null && outputs.out != null) {
      notes.accept("--out holds only what was known at each row; --smooth FILE writes the paths");
    }
    if (report != null) {
      report.setSmoothed(smoothed.plots());
    }
  }

  private TrackSummary summary() {
    return new TrackSummary(model, model.scores(outputs.settle), feeder.passedOver(), comparison);
  }

  /** Groups have no weights in common to plot. */
  private TrackReport startReport() {
    Tracker tracker = model.first();
    var report =
        model.groups() == null
            ? new TrackReport(tracker.weightNames(), tracker::weightValues)
            : new TrackReport(List.of(), () -> new double[0]);
    report.setHorizon(tracker.horizon());
    feeder.addListener((row, _, _) -> report.add(row));
    return report;
  }

  private void readRows(Pass pass) throws IOException {
    if (outputs.out == null) {
      if (outputs.weights) {
        notes.accept("--weights adds columns to --out, which was not given");
      }
      readRows(pass, () -> {});
    } else {
      boolean live = table.isPipe() || outputs.checkpointEvery != null;
      CsvOutput.write(outputs.out, live, csv -> readRowsInto(csv, pass));
    }
  }

  private void readRowsInto(RowWriter csv, Pass pass) throws IOException {
    feeder.writeTo(csv, outputs.weights);
    table.beforeWaiting(csv);
    readRows(pass, csv);
  }

  private void readRows(Pass pass, Flushable predictions) throws IOException {
    long every = outputs.checkpointEvery == null ? 0 : outputs.checkpointEvery;
    pass.run(
        () -> {
          if (!feeder.step()) {
            return false;
          }

          if (comparison != null) {
            comparison.learn(feeder.row());
          }
          if (every > 0 && feeder.rows() % every == 0) {
            predictions.flush();
            save();
          }
          return true;
        });
    screening.tell(notes);
    keySearch.tell(notes);
    feeder.finish();
    if (model.groups() != null
        && !model.groups().keys().isEmpty()
        && model.all().findAny().isEmpty()) {
      throw new ArithmeticException("every group diverged");
    }
    if (!model.hasLearned() && !pass.wasInterrupted()) {
      throw new InputException(
          table.name(), "no row could be learned from: " + model.scores(outputs.settle).skipped());
    }
  }

  private void save() throws IOException {
    if (outputs.save != null && model.hasLearned()) {
      feeder.setBookmarks();
      CsvOutput.replace(outputs.save, model::writeTo);
    }
  }

  private void noteIfFarWorse(ScoreSummary scores) {
    double ratio = scores.telling().rmse() / scores.telling().baselineRmse();
    boolean settled = scores.settled().rows() >= outputs.settle;
    if (settled && ratio > FAR_WORSE && Double.isFinite(ratio) && !outputs.compare) {
      notes.accept(
          String.format(
              Locale.ROOT,
              "the RMSE is %.3g times that of repeating the %s; try %s",
              ratio,
              scores.baselineName(),
              model.first().lags() == 0 ? "--lags 1 or --compare" : "--compare"));
    }
  }

  private void writeReport(
      @Nullable TrackReport report, TrackSummary summary, @Nullable String failure)
      throws IOException {
    Path file = outputs.report;
    if (report == null || file == null) {
      return;
    }
    List<String> warnings = new ArrayList<>(notes.all());
    if (failure != null) {
      warnings.addFirst(failure);
    }
    if (model.groups() == null) {
      report.rename(model.first().weightNames());
    } else {
      var groups = new GroupSummary(model.groups(), outputs.settle);
      report.addTable(groups.caption(), groups.table());
    }
    String html =
        report.html(
            table.name(),
            model.first().target(),
            summary.description(),
            summary.figures(),
            warnings);
    CsvOutput.replace(file, out -> out.write(html.getBytes(UTF_8)));
  }

  private void print(TrackSummary summary, PrintWriter out) {
    if (outputs.json) {
      Map<String, Object> json = summary.json();
      if (smoothed != null) {
        smoothed.addTo(json);
      }
      Json.print(out, json);
    } else {
      summary.print(out);
      if (smoothed != null) {
        smoothed.print(out);
      }
    }
  }
}
