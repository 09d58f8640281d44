package io.gaintrack.bench.peer;

import io.gaintrack.Algorithm;
import io.gaintrack.Estimator;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.IntToDoubleFunction;
import java.util.zip.GZIPInputStream;
import org.vowpalwabbit.spark.VowpalWabbitNative;
import org.vowpalwabbit.spark.prediction.ScalarPrediction;

/**
 * auto beside Vowpal Wabbit, on the inputs of {@code track FILE.csv.gz --target TARGET --lags
 * LAGS}. Vowpal Wabbit gets every column standardised in hindsight, and its best setting in
 * hindsight. The RMSE is over the last three quarters of the rows, and the time is the thread's.
 *
 * <p>{@code --OjaNewton} is left out: through this binding it aborts the process in free().
 */
public final class VowpalWabbitPeer {
  private record Result(String setting, double rmse, double micros) {}

  private final double[][] table;
  private final double[][] standardised;
  private final int target;
  private final int lags;
  private final double[] x;

  private VowpalWabbitPeer(Path file, String targetName, int lags) throws IOException {
    var bytes = new GZIPInputStream(Files.newInputStream(file));
    try (var lines = new BufferedReader(new InputStreamReader(bytes, StandardCharsets.UTF_8))) {
      target = List.of(lines.readLine().split(",", -1)).indexOf(targetName);
      table =
          lines
              .lines()
              .map(
                  line ->
                      Arrays.stream(line.split(",", -1)).mapToDouble(Double::parseDouble).toArray())
              .toArray(double[][]::new);
    }
    if (target < 0) {
      throw new IllegalArgumentException(file + " has no column " + targetName);
    }
    this.lags = lags;
    int width = table[0].length;
    x = new double[width * (lags + 1)];
    standardised = new double[table.length][width];
    for (int j = 0; j < width; j++) {
      double mean = mean(j);
      double deviation = deviation(j);
      for (int t = 0; t < table.length; t++) {
        standardised[t][j] = deviation > 0 ? (table[t][j] - mean) / deviation : 0;
      }
    }
  }

  public static void main(String[] args) throws IOException {
    if (args.length != 3) {
      System.err.println("usage: VowpalWabbitPeer FILE.csv.gz TARGET LAGS");
      System.exit(2);
    }
    var peer = new VowpalWabbitPeer(Path.of(args[0]), args[1], Integer.parseInt(args[2]));
    var plain = new ArrayList<Result>();
    for (double rate : new double[] {0.003, 0.01, 0.03, 0.1, 0.3, 1}) {
      plain.add(peer.vowpalWabbit("--learning_rate " + rate));
    }
    print(plain);
    // The first run pays for the compiler.
    print(List.of(peer.auto(), peer.auto()));
  }

  private static void print(List<Result> results) {
    Result best = results.stream().min(Comparator.comparingDouble(Result::rmse)).orElseThrow();
    double micros = results.stream().mapToDouble(Result::micros).min().orElseThrow();
    System.out.printf(
        Locale.ROOT, "RMSE %.4g, %.0f us a row: %s%n", best.rmse(), micros, best.setting());
  }

  private double mean(int column) {
    return Arrays.stream(table).mapToDouble(row -> row[column]).average().orElseThrow();
  }

  private double deviation(int column) {
    double mean = mean(column);
    return Math.sqrt(
        Arrays.stream(table).mapToDouble(row -> Math.pow(row[column] - mean, 2)).sum()
            / table.length);
  }

  /** The other columns, the lags of all, and last a constant. */
  private double[] inputs(double[][] rows, int t) {
    int width = rows[t].length;
    System.arraycopy(rows[t], 0, x, 0, target);
    System.arraycopy(rows[t], target + 1, x, target, width - target - 1);
    for (int lag = 1; lag <= lags; lag++) {
      System.arraycopy(rows[t - lag], 0, x, lag * width - 1, width);
    }
    x[x.length - 1] = 1;
    return x;
  }

  private Result auto() {
    try (var filter = Estimator.create(Algorithm.auto(), x.length)) {
      return run("auto", t -> filter.update(inputs(table, t), table[t][target]));
    }
  }

  private Result vowpalWabbit(String setting) {
    double unit = deviation(target);
    try (var learner = new VowpalWabbitNative("--quiet -b 16 --noconstant " + setting);
        var example = learner.createExample()) {
      return run(
          setting,
          t -> {
            example.clear();

            example.addToNamespaceDense('x', 0, inputs(standardised, t));
            example.setLabel((float) standardised[t][target]);
            example.learn();
            return unit
                * (standardised[t][target]
                    - ((ScalarPrediction) example.getPrediction()).getValue());
          });
    }
  }

  private Result run(String setting, IntToDoubleFunction step) {
    var threads = ManagementFactory.getThreadMXBean();
    int rows = table.length - lags;
    double squares = 0;
    long start = threads.getCurrentThreadCpuTime();
    for (int i = 0; i < rows; i++) {
      double error = step.applyAsDouble(lags + i);
      squares += i < rows / 4 ? 0 : error * error;
    }
    double micros = (threads.getCurrentThreadCpuTime() - start) / 1e3 / rows;
    int scored = rows - rows / 4;
    return new Result(setting, Math.sqrt(squares / scored), micros);
  }
}
