package io.gaintrack.internal.cli.track;

import io.gaintrack.internal.cli.console.CsvOutput;
import io.gaintrack.internal.cli.options.FileRoles;
import io.gaintrack.internal.cli.options.InputOptions;
import io.gaintrack.internal.io.Table;
import io.gaintrack.internal.model.Columns;
import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that say what {@code track} writes. */
final class TrackOutputs {
  @Option(
      names = "--out",
      paramLabel = "FILE",
      description = "Write each prediction as CSV; - is standard output.")
  @Nullable Path out;

  @Option(names = "--weights", description = "Add a column for each weight to --out.")
  boolean weights;

  @Option(
      names = "--time",
      paramLabel = "COL",
      description = "A column, such as a date, that labels the rows of --out and --report.")
  private @Nullable String time;

  @Option(names = "--json", description = "Print the summary as one JSON object.")
  boolean json;

  @Option(names = "--report", paramLabel = "FILE", description = "Write an HTML page of plots.")
  @Nullable Path report;

  @Option(
      names = "--smooth",
      arity = "0..1",
      paramLabel = "FILE",
      description = "Find each weight's path given all the rows, and write it to FILE.")
  @Nullable Path smooth;

  @Option(
      names = "--compare",
      description = "Also run every algorithm over a grid of settings, and rank them.")
  boolean compare;

  @Option(
      names = "--settle",
      paramLabel = "N",
      description = "Also score without the first N rows (default: 50).")
  long settle = 50;

  @Option(
      names = "--save",
      paramLabel = "FILE",
      description = "Save the model at the end, or on an interrupt.")
  @Nullable Path save;

  @Option(
      names = "--checkpoint-every",
      paramLabel = "N",
      description = "Also save it after every N rows.")
  @Nullable Long checkpointEvery;

  void check(Path input, @Nullable Path resumed) throws IOException {
    if (checkpointEvery != null && (save == null || checkpointEvery < 1)) {
      throw new IllegalArgumentException("--checkpoint-every needs --save, and 1 or more rows");
    }
    if (settle < 0) {
      throw new IllegalArgumentException("--settle must be 0 or more, not " + settle);
    }
    if (compare && resumed != null) {
      throw new IllegalArgumentException("--compare starts from nothing, so it cannot --resume");
    }
    // Saving over the resumed model is the usual thing, so only the others are held against it.
    new FileRoles()
        .reads("the input", input)
        .writes("--save", save)
        .reads("the model", resumed)
        .writesOrPrints("--out", out)
        .writes("--report", report)
        .writes("--smooth", smoothedFile());
    Path file = smoothedFile();
    if (file != null) {
      CsvOutput.requireWritableFormat(file);
    }
  }

  /** Null also for a bare {@code --smooth}. */
  @Nullable Path smoothedFile() {
    return smooth == null || smooth.toString().isEmpty() ? null : smooth;
  }

  int timeColumn(Table table) {
    return time == null ? Columns.ABSENT : table.column(time);
  }

  /** Whether the predictions take standard output, so that the summary must not. */
  boolean printsRows() {
    return out != null && InputOptions.isStandardStream(out);
  }
}
