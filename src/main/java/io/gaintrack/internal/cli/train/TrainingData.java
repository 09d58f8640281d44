package io.gaintrack.internal.cli.train;

import io.gaintrack.internal.cli.console.HeldRows;
import io.gaintrack.internal.cli.options.Choices;
import io.gaintrack.internal.io.InputException;
import io.gaintrack.internal.io.Table;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags of {@code train} that choose its columns and split its rows. */
final class TrainingData {
  /** Rows of the features and then the targets. */
  record Split(
      List<String> features,
      List<String> targets,
      List<double[]> training,
      List<double[]> validation,
      long skipped) {}

  private enum HeldOut {
    RANDOM,
    LAST
  }

  @Option(names = "--target", paramLabel = "A,B", description = "The columns to predict.")
  private List<String> targets = new ArrayList<>();

  @Option(
      names = "--features",
      paramLabel = "A,B",
      description = "The network's inputs (default: all other numeric columns).")
  private @Nullable List<String> features;

  @Option(names = "--ignore", paramLabel = "A,B", description = "Columns that are no inputs.")
  private List<String> ignored = new ArrayList<>();

  @Option(
      names = "--validation",
      paramLabel = "SHARE",
      description = "The share of rows held out to score each epoch (default: 0.2).")
  private double validation = 0.2;

  @Option(
      names = "--split",
      paramLabel = "NAME",
      description = "Which rows are held out: random (default), or last for a time series.")
  private String heldOut = "random";

  /** Names that the header should hold. */
  List<String> expected() {
    return targets.stream().flatMap(list -> Arrays.stream(list.split(","))).toList();
  }

  Split read(Table table, @Nullable TrainedNetwork resumed, Random random) throws IOException {
    if (!(validation >= 0 && validation < 1)) {
      throw new IllegalArgumentException(
          "--validation must be at least 0 and below 1, not " + validation);
    }
    boolean shuffle = Choices.parse("--split", heldOut, HeldOut.values()) == HeldOut.RANDOM;
    int[] outputs = outputs(table, resumed);
    int[] inputs = inputs(table, outputs, resumed);
    int[] columns = concat(inputs, outputs);
    if (Arrays.stream(columns).distinct().count() < columns.length) {
      throw new IllegalArgumentException("--target and --features name one column twice");
    }
    HeldRows data = HeldRows.read(table, columns, (row, _) -> row);
    List<double[]> rows = data.rows();
    if (shuffle) {
      Collections.shuffle(rows, random);
    }
    int kept =
        rows.size()
            - (validation == 0 ? 0 : Math.max(1, (int) Math.round(validation * rows.size())));
    if (kept < 1) {
      throw new InputException(table.name(), "no row is left to train on; lower --validation");
    }
    return new Split(
        names(table, inputs),
        names(table, outputs),
        rows.subList(0, kept),
        rows.subList(kept, rows.size()),
        data.skipped());
  }

  private int[] outputs(Table table, @Nullable TrainedNetwork resumed) {
    int[] given = table.columns(targets);
    if (resumed != null) {
      return saved(table, resumed.targets(), "--target", targets.isEmpty() ? null : given);
    }
    if (given.length == 0) {
      throw new IllegalArgumentException("give --target: the columns to predict");
    }
    return given;
  }

  private int[] inputs(Table table, int[] outputs, @Nullable TrainedNetwork resumed) {
    if (resumed != null && features == null && ignored.isEmpty()) {
      return saved(table, resumed.features(), "--features", null);
    }
    int[] given = table.features(features, ignored, outputs);
    if (given.length == 0) {
      throw new InputException(table.name(), "no numeric column is left as an input");
    }
    return resumed == null
        ? given
        : saved(table, resumed.features(), "--features or --ignore", given);
  }

  private static int[] saved(Table table, List<String> names, String flag, int @Nullable [] given) {
    int[] columns = names.stream().mapToInt(table::named).toArray();
    if (given != null
        && !Arrays.equals(
            Arrays.stream(given).sorted().toArray(), Arrays.stream(columns).sorted().toArray())) {
      throw new IllegalArgumentException(flag + " differs from the network of --resume");
    }
    return columns;
  }

  private static int[] concat(int[] first, int[] second) {
    return IntStream.concat(Arrays.stream(first), Arrays.stream(second)).toArray();
  }

  private static List<String> names(Table table, int[] columns) {
    return Arrays.stream(columns).mapToObj(table.names()::get).toList();
  }
}
