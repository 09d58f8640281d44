package io.gaintrack.internal.cli.train;

import io.gaintrack.internal.checkpoint.AtomicFile;
import io.gaintrack.internal.checkpoint.CheckpointReader;
import io.gaintrack.internal.checkpoint.Checkpoints;
import io.gaintrack.internal.checkpoint.TrainerHeader;
import io.gaintrack.internal.cli.console.Interrupt;
import io.gaintrack.internal.cli.console.Json;
import io.gaintrack.internal.cli.console.Progress;
import io.gaintrack.internal.cli.console.StandardOutput;
import io.gaintrack.internal.cli.console.TextTable;
import io.gaintrack.internal.cli.options.FileRoles;
import io.gaintrack.internal.cli.options.InputOptions;
import io.gaintrack.internal.cli.train.TrainingData.Split;
import io.gaintrack.internal.io.Table;
import io.gaintrack.internal.io.TableFormat;
import io.gaintrack.nonlinear.EkfTrainer;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code gaintrack train}. */
@Command(
    name = "train",
    description = "Trains a small neural network on a table, by the extended Kalman filter.",
    sortOptions = false,
    abbreviateSynopsis = true,
    footer = {
      "",
      "Example:",
      "  gaintrack train data.csv --target u,v --hidden 8,8 --save uv.model"
    })
public final class TrainCommand implements Callable<Integer> {
  private static final long REPORT_NANOS = 1_000_000_000;

  @Spec private CommandSpec spec;

  @Parameters(paramLabel = "FILE", description = "The table, or - for standard input.")
  private Path file;

  @Mixin private TrainingData data;

  @Option(
      names = "--hidden",
      split = ",",
      paramLabel = "N",
      description = "The tanh nodes in each hidden layer (default: 8,8).")
  private int @Nullable [] hidden;

  @Option(
      names = "--epochs",
      paramLabel = "N",
      description = "Passes over the rows (default: until the validation error stops falling).")
  private @Nullable Integer epochs;

  @Mixin private TrainerOptions filter;

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "Fixes the first weights, the split and the order of rows (default: 1).")
  private long seed = 1;

  @Option(
      names = "--save",
      paramLabel = "FILE",
      description = "Write the best epoch's network, for predict and inspect.")
  private @Nullable Path save;

  @Option(
      names = "--resume",
      paramLabel = "FILE",
      description = "Go on from a saved network's columns, scales, weights and covariance.")
  private @Nullable Path resume;

  @Option(names = "--json", description = "Print the result as one JSON object.")
  private boolean json;

  @Mixin private InputOptions input;

  @Override
  public Integer call() throws IOException {
    requireSoundFlags();
    try (var copy = new TrainerCopy()) {
      run(copy);
    }
    return 0;
  }

  private void run(TrainerCopy copy) throws IOException {
    NetworkFile saved = resume == null ? null : load(resume, copy);
    TrainedNetwork resumed = saved == null ? null : saved.network();
    TableFormat format = input.format().with(saved == null ? List.of() : saved.missing(), null);
    var random = new Random(seed);
    Split split;
    int tableWidth;
    try (Table table =
        InputOptions.open(file, format, data.expected(), InputOptions.notesTo(err()))) {
      if (saved != null) {
        saved.requireSamePositions(table);
      }
      split = data.read(table, resumed, random);
      tableWidth = table.names().size();
    }
    TrainedNetwork start = resumed == null ? untrained(split, random.nextLong()) : resumed;
    var run = new TrainingRun(start, split.training(), split.validation(), random);
    try (var interrupt = new Interrupt(() -> {})) {
      train(run, split, copy, interrupt);
      if (save != null) {
        var result = new NetworkFile(run.best(), tableWidth, format.missing());
        AtomicFile.write(save, out -> result.writeTo(out, copy));
      }
      if (run.bestEpoch() == 0) {
        InputOptions.notesTo(err())
            .accept("no epoch improved on the starting weights, so they are kept");
      }
      if (json) {
        printJson(run, split);
      } else {
        printText(run, split);
      }
      StandardOutput.check();
    }
  }

  private void requireSoundFlags() throws IOException {
    new FileRoles().reads("the input", file).writes("--save", save);
    if (epochs != null && epochs < 1) {
      throw new IllegalArgumentException("--epochs must be at least 1, not " + epochs);
    }
    if (hidden != null
        && (hidden.length > TrainedNetwork.MAX_HIDDEN_LAYERS
            || Arrays.stream(hidden).anyMatch(width -> width < 1))) {
      throw new IllegalArgumentException(
          "--hidden takes up to " + TrainedNetwork.MAX_HIDDEN_LAYERS + " layers of 1 node or more");
    }
  }

  private NetworkFile load(Path model, TrainerCopy copy) throws IOException {
    NetworkFile saved;
    try (OutputStream filterState = copy.replace()) {
      saved =
          Checkpoints.read(
              model,
              (_, in) ->
                  NetworkFile.read(CheckpointReader.open(in, NetworkFile.KIND), filterState));
    }
    if (hidden != null && !Arrays.equals(hidden, saved.network().hidden())) {
      throw new IllegalArgumentException("--hidden differs from the network of --resume");
    }
    return saved;
  }

  private TrainedNetwork untrained(Split split, long weightSeed) {
    return TrainedNetwork.untrained(
        ColumnScales.of(split.features(), split.training(), 0),
        hidden == null ? new int[] {8, 8} : hidden,
        ColumnScales.of(split.targets(), split.training(), split.features().size()),
        weightSeed);
  }

  private void train(TrainingRun run, Split split, TrainerCopy copy, Interrupt interrupt)
      throws IOException {
    Consumer<String> notes = InputOptions.notesTo(err());
    TrainerHeader saved = copy.header();
    boolean carriesOn = saved != null && filter.adopt(saved);
    if (resume != null && !carriesOn) {
      notes.accept(
          "the covariance starts afresh, as "
              + (saved == null
                  ? "the saved network has none"
                  : "--method, --form or --prior-variance rules out the saved one"));
    }
    int streams = filter.streams(split.targets().size());
    var rounds =
        new Rounds(
            epochs,
            Math.ceilDiv(split.training().size(), streams),
            saved != null && carriesOn ? saved.steps() : 0);
    EkfTrainer.Builder settings = filter.settings(run.best(), rounds);
    try (EkfTrainer trainer =
        carriesOn ? copy.restore(settings) : settings.build(run.best().weights())) {
      int epoch = 0;
      long reported = System.nanoTime();
      do {
        epoch++;
        String title = "epoch " + epoch + "/" + rounds.lastEpoch();
        epoch(run, trainer, streams, title, interrupt);
        // A small network may run a thousand epochs in a second.
        if (epochs != null
            || epoch == rounds.lastEpoch()
            || System.nanoTime() - reported > REPORT_NANOS) {
          reported = System.nanoTime();
          err()
              .println(
                  title
                      + ": "
                      + scoredOn(split)
                      + " RMSE "
                      + TextTable.number(run.history().getLast()));
        }
        if (save != null && run.bestEpoch() == epoch) {
          copy.keep(trainer);
        }
      } while (!interrupt.isRequested() && rounds.goOn(epoch, run.bestLoss()));
      if (rounds.ranOut(epoch, run.bestLoss())) {
        notes.accept(
            "the error was still falling after " + epoch + " epochs; --save and --resume go on");
      }
    }
  }

  private void epoch(
      TrainingRun run, EkfTrainer trainer, int streams, String title, Interrupt interrupt) {
    try (var progress = new Progress(err(), title)) {
      run.epoch(
          trainer,
          streams,
          done -> {
            progress.update(done);
            return !interrupt.isRequested();
          });
    }
  }

  private void printJson(TrainingRun run, Split split) {
    double[] rmse = run.scoredRmse();
    Map<String, Double> byTarget = new LinkedHashMap<>();
    for (int l = 0; l < rmse.length; l++) {
      byTarget.put(split.targets().get(l), rmse[l]);
    }
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("rmse", TrainingRun.pooled(rmse));
    fields.put("rmseByTarget", byTarget);
    fields.put("trainingRmse", TrainingRun.pooled(run.trainingRmse()));
    fields.put("baselineRmse", TrainingRun.pooled(run.baselineRmse()));
    fields.put("rmseByEpoch", run.history());
    fields.put("bestEpoch", run.bestEpoch());
    fields.put("method", filter.method());
    fields.put("rows", split.training().size());
    fields.put("validationRows", split.validation().size());
    fields.put("skipped", split.skipped());
    Json.print(spec.commandLine().getOut(), fields);
  }

  private void printText(TrainingRun run, Split split) {
    PrintWriter out = spec.commandLine().getOut();
    out.printf(
        Locale.ROOT,
        "Rows: %,d for training, %,d for validation, %,d skipped.%n"
            + "Network: %,d weights, %s EKF, best after epoch %d.%n%n",
        split.training().size(),
        split.validation().size(),
        split.skipped(),
        run.best().shape().size(),
        filter.method(),
        run.bestEpoch());
    double[] training = run.trainingRmse();
    double[] scored = run.scoredRmse();
    double[] baseline = run.baselineRmse();
    var table = new TextTable();
    table.add("RMSE", "training", "validation", "always the mean");
    for (int l = 0; l < scored.length; l++) {
      table.add(
          split.targets().get(l),
          TextTable.number(training[l]),
          TextTable.number(split.validation().isEmpty() ? Double.NaN : scored[l]),
          TextTable.number(baseline[l]));
    }
    table.print(out);
  }

  private static String scoredOn(Split split) {
    return split.validation().isEmpty() ? "training" : "validation";
  }

  private PrintWriter err() {
    return spec.commandLine().getErr();
  }
}
