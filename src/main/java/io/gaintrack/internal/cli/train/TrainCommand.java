package io.gaintrack.internal.cli.train;

import io.gaintrack.internal.checkpoint.AtomicFile;
import io.gaintrack.internal.checkpoint.CheckpointReader;
import io.gaintrack.internal.checkpoint.Checkpoints;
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
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.Callable;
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

  @Option(names = "--epochs", paramLabel = "N", description = "Passes over the rows (default: 10).")
  private int epochs = 10;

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
      description = "Start from a saved network's columns, scales and weights.")
  private @Nullable Path resume;

  @Option(names = "--json", description = "Print the result as one JSON object.")
  private boolean json;

  @Mixin private InputOptions input;

  @Override
  public Integer call() throws IOException {
    requireSoundFlags();
    NetworkFile saved = resume == null ? null : load(resume);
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
      train(run, split, interrupt);
      if (save != null) {
        AtomicFile.write(save, new NetworkFile(run.best(), tableWidth, format.missing())::writeTo);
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
    return 0;
  }

  private void requireSoundFlags() throws IOException {
    new FileRoles().reads("the input", file).writes("--save", save);
    if (epochs < 1) {
      throw new IllegalArgumentException("--epochs must be at least 1, not " + epochs);
    }
    if (hidden != null
        && (hidden.length > TrainedNetwork.MAX_HIDDEN_LAYERS
            || Arrays.stream(hidden).anyMatch(width -> width < 1))) {
      throw new IllegalArgumentException(
          "--hidden takes up to " + TrainedNetwork.MAX_HIDDEN_LAYERS + " layers of 1 node or more");
    }
  }

  private NetworkFile load(Path model) throws IOException {
    NetworkFile saved =
        Checkpoints.read(
            model, (_, in) -> NetworkFile.read(CheckpointReader.open(in, NetworkFile.KIND)));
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

  private void train(TrainingRun run, Split split, Interrupt interrupt) {
    int streams = filter.streams(split.targets().size());
    long updates = (long) epochs * Math.ceilDiv(split.training().size(), streams);
    try (EkfTrainer trainer = filter.create(run.best(), updates)) {
      for (int epoch = 1; epoch <= epochs && !interrupt.isRequested(); epoch++) {
        try (var progress = new Progress(err(), "epoch " + epoch + "/" + epochs)) {
          run.epoch(
              trainer,
              streams,
              done -> {
                progress.update(done);
                return !interrupt.isRequested();
              });
        }
        String error = TextTable.number(run.history().getLast());
        err().println("epoch " + epoch + "/" + epochs + ": " + scoredOn(split) + " RMSE " + error);
      }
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
