package io.gaintrack.internal.cli.predict;

import io.gaintrack.internal.cli.console.Notes;
import io.gaintrack.internal.cli.options.InputOptions;
import io.gaintrack.internal.cli.track.Columns;
import io.gaintrack.internal.io.InputException;
import io.gaintrack.internal.io.LibsvmTable;
import io.gaintrack.internal.io.Table;
import io.gaintrack.internal.io.TableFormat.IndexRange;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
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

  /** Opens the table, which stays open until this is closed. */
  Table open(List<String> expected, List<String> missing, @Nullable IndexRange indices, Notes notes)
      throws IOException {
    opened = InputOptions.open(file, input.format().with(missing, indices), expected, notes);
    return opened;
  }

  int timeColumn(Table table) {
    return time == null ? Columns.ABSENT : table.column(time);
  }

  /** The input columns for a model that does not name its own. */
  int[] features(Table table, int needed) {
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

  void refuseFeatures() {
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
