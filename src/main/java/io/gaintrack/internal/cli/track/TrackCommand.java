package io.gaintrack.internal.cli.track;

import io.gaintrack.Algorithm;
import io.gaintrack.Estimator;
import io.gaintrack.internal.checkpoint.Checkpoints;
import io.gaintrack.internal.cli.console.Notes;
import io.gaintrack.internal.cli.console.Subcommand;
import io.gaintrack.internal.cli.options.AlgorithmOptions;
import io.gaintrack.internal.cli.options.InputOptions;
import io.gaintrack.internal.io.Table;
import io.gaintrack.internal.io.TableFormat;
import io.gaintrack.internal.model.Columns;
import io.gaintrack.track.Tracker;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code gaintrack track}: sets up a new or a saved model for a table. */
@Command(
    name = "track",
    description = "Predicts each row of a table, then learns from it.",
    abbreviateSynopsis = true,
    footer = {
      "",
      "Examples:",
      "  gaintrack track examples/heating.csv --target heat_kw --time date",
      "  gaintrack track jan.csv --target y --lags 3 --save y.model",
      "  tail -n +1 -f feb.csv | gaintrack track - --resume y.model --out -"
    })
public final class TrackCommand extends Subcommand {
  private static final String DEFAULT_ALGORITHM = "auto";

  @Parameters(
      paramLabel = "FILE",
      description = "Delimited text, LIBSVM or NumPy .npy; - is standard input.")
  private Path file;

  @Mixin private DesignOptions designOptions;
  @Mixin private JobOptions jobs;
  @Mixin private TrackOutputs outputs;

  @Option(
      names = "--resume",
      paramLabel = "FILE",
      description = "Go on from a saved model, which brings its columns and algorithm.")
  private @Nullable Path resume;

  @Mixin private AlgorithmOptions algorithmOptions;

  @Option(
      names = "--threads",
      paramLabel = "T",
      description = "Threads for the steps of one wide model (default: 1). It changes no result.")
  private int threads = 1;

  @Mixin private InputOptions input;

  @Override
  protected void run(PrintWriter out, PrintWriter err) throws IOException {
    outputs.check(file, resume);
    if (outputs.compare && jobs.hasGroups()) {
      throw new IllegalArgumentException("--compare ranks single models, so it cannot take --by");
    }
    if (threads < 1) {
      throw new IllegalArgumentException("--threads must be 1 or more, not " + threads);
    }
    var notes = new Notes(err);
    if (resume == null) {
      start(notes, out);
    } else {
      resume(resume, notes, out);
    }
  }

  private void start(Notes notes, PrintWriter out) throws IOException {
    Set<String> tuned = algorithmOptions.parameters().keySet();
    if (algorithmOptions.name().isEmpty() && !tuned.isEmpty()) {
      throw new IllegalArgumentException(
          "--%s needs an --algorithm that takes it; the default, %s, tunes itself"
              .formatted(tuned.iterator().next(), DEFAULT_ALGORITHM));
    }
    Algorithm algorithm = algorithmOptions.algorithm(DEFAULT_ALGORITHM);
    try (Table table = input.open(file, designOptions.expectedNames(), notes)) {
      Columns columns =
          designOptions.columns(table, outputs.timeColumn(table), jobs.columns(table), notes);
      columns.setMissing(input.format().missing());
      Tracker.Builder builder = designOptions.builder(columns).algorithm(algorithm);
      builder.on(algorithmOptions.backend(), algorithmOptions.precision()).threads(threads);
      builder.smooth(outputs.smooth != null);
      try (Trackers model = jobs.build(builder, table, columns);
          Rivals rivals =
              outputs.compare ? new Rivals(builder, model.first(), outputs.settle, notes) : null) {
        new TrackRun(model, table, columns, outputs, notes).run(out, rivals);
      }
    }
  }

  private void resume(Path saved, Notes notes, PrintWriter out) throws IOException {
    try (Trackers model =
        Checkpoints.read(
            saved, (kind, in) -> Trackers.read(kind, in, algorithmOptions.backend(), threads))) {
      Tracker tracker = model.first();
      Columns known = TableColumns.of(tracker);
      TableFormat format = TableColumns.format(known, input.format());
      known.setMissing(format.missing());
      try (Table table = InputOptions.open(file, format, List.of(known.targetName()), notes)) {
        Columns columns = TableColumns.in(table, known, true, notes);
        List<String> conflicts = designOptions.conflictsWith(tracker, table, columns);
        conflicts.addAll(jobs.conflictsWith(model, table));
        conflicts.addAll(conflictsWith(tracker.estimator()));
        if (outputs.smooth != null && !tracker.smooths()) {
          throw new IllegalArgumentException(
              saved
                  + " was saved without --smooth, so it has not kept the rows that smoothing needs");
        }
        if (!conflicts.isEmpty()) {
          throw new IllegalArgumentException(
              "%s was saved with another %s; leave that out ('gaintrack inspect %s' shows the model)"
                  .formatted(saved, String.join(" and ", conflicts), saved));
        }
        new TrackRun(model, table, columns, outputs, notes).run(out, null);
      }
    }
  }

  private List<String> conflictsWith(Estimator saved) {
    List<String> conflicts = new ArrayList<>();
    Algorithm algorithm = saved.algorithm();
    if (!algorithmOptions.name().orElse(algorithm.name()).equals(algorithm.name())) {
      return List.of("--algorithm");
    }
    algorithmOptions
        .parameters()
        .forEach(
            (name, values) -> {
              if (!values.equals(algorithm.parameters().get(name))) {
                conflicts.add("--" + name);
              }
            });
    if (algorithmOptions.givenPrecision().orElse(saved.precision()) != saved.precision()) {
      conflicts.add("--precision");
    }
    return conflicts;
  }
}
