package io.gaintrack.internal.cli.predict;

import io.gaintrack.Estimator;
import io.gaintrack.bank.Bank;
import io.gaintrack.internal.cli.console.Notes;
import io.gaintrack.internal.cli.options.InputOptions;
import io.gaintrack.internal.cli.track.Predictor;
import io.gaintrack.internal.cli.track.TableColumns;
import io.gaintrack.internal.cli.track.TableFeeder;
import io.gaintrack.internal.cli.track.Trackers;
import io.gaintrack.internal.cli.train.NetworkFile;
import io.gaintrack.internal.io.InputException;
import io.gaintrack.internal.io.LibsvmTable;
import io.gaintrack.internal.io.Table;
import io.gaintrack.internal.io.TableFormat;
import io.gaintrack.internal.model.Columns;
import io.gaintrack.signal.AdaptiveFilter;
import io.gaintrack.track.Tracker;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The table that {@code predict} reads. The model has a say in how it is opened. */
final class PredictOptions implements Closeable {
  @Parameters(
      paramLabel = "FILE",
      description = "Delimited text, LIBSVM or NumPy .npy; - is standard input.")
  Path file;

  @Option(
      names = "--time",
      paramLabel = "COL",
      description = "A column, such as a date, that labels the predictions.")
  private @Nullable String time;

  @Option(
      names = "--features",
      paramLabel = "A,B",
      description =
          "The inputs of a model that was saved from Java (default: all numeric columns).")
  private @Nullable List<String> features;

  @Mixin private InputOptions input;

  private @Nullable Table opened;

  /**
   * Opens the table, which stays open until this is closed, and finds the model's columns in it.
   */
  Predictor predictor(SavedModel saved, Notes notes) throws IOException {
    return switch (saved.model()) {
      case Trackers trackers -> {
        refuseFeatures();
        Columns known = TableColumns.of(trackers.first());
        List<String> expected =
            Stream.concat(Stream.of(known.targetName()), known.stream().limit(1)).toList();
        Table table = open(TableColumns.format(known, input.format()), expected, notes);
        Columns columns = TableColumns.in(table, known, false, notes);
        yield new TableFeeder(trackers, table, columns, timeColumn(table), false, 0, notes);
      }
      case Estimator estimator -> {
        Table table = open(input.format(), List.of(), notes);
        Columns columns = TableColumns.of(table, Columns.ABSENT, features(table, estimator.size()));
        Tracker tracker =
            Tracker.builder(columns.targetName(), columns).intercept(false).build(estimator);
        yield new TableFeeder(
            new Trackers(tracker), table, columns, timeColumn(table), false, 0, notes);
      }
      case NetworkFile file -> {
        refuseFeatures();
        List<String> expected = file.network().features().subList(0, 1);
        Table table = open(input.format().with(file.missing(), null), expected, notes);
        file.requireSamePositions(table);
        yield new NetworkPredictor(file.network(), table, timeColumn(table));
      }
      case Bank _ ->
          throw new IllegalArgumentException(
              "this model is a bank of filters, which predicts only through the Java class Bank");
      case AdaptiveFilter _ ->
          throw new IllegalArgumentException(
              "this model filters signals, and runs only through the Java class AdaptiveFilter");
      default ->
          throw new IllegalArgumentException(
              "this checkpoint holds weights but no model, and predicts only through the Java class"
                  + " EkfTrainer");
    };
  }

  private Table open(TableFormat format, List<String> expected, Notes notes) throws IOException {
    opened = InputOptions.open(file, format, expected, notes);
    return opened;
  }

  private int timeColumn(Table table) {
    return time == null ? Columns.ABSENT : table.column(time);
  }

  /** The input columns for a model that does not name its own. */
  private int[] features(Table table, int needed) {
    int label = table instanceof LibsvmTable ? 0 : Columns.ABSENT;
    int[] columns = table.features(features, List.of(), label, timeColumn(table));
    if (columns.length != needed) {
      throw new InputException(
          table.name(),
          "the model takes %s inputs, not %s; name them in order with --features"
              .formatted(needed, columns.length));
    }
    return columns;
  }

  private void refuseFeatures() {
    if (features != null) {
      throw new IllegalArgumentException("this model names its own features; leave out --features");
    }
  }

  @Override
  public void close() throws IOException {
    if (opened != null) {
      opened.close();
    }
  }
}
