package io.gaintrack.bench.peer;

import io.gaintrack.Algorithm;
import io.gaintrack.Estimator;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.zip.GZIPInputStream;

/**
 * auto beside Vowpal Wabbit, on the inputs of {@code track FILE.csv.gz --target TARGET --lags
 * LAGS}. Vowpal Wabbit gets every column standardised in hindsight, and its best setting in
 * hindsight. The RMSE is over the last three quarters of the rows. Vowpal Wabbit reads on a second
 * thread.
 */
public final class VowpalWabbitPeer {
  private record Result(String setting, double rmse, double micros) {}

  /** Each ends with the flag that is tuned, from 1e-6 to 100. */
  private static final List<String> LEARNERS =
      List.of(
          "--learning_rate",
          "--OjaNewton --alpha_inverse",
          "--OjaNewton --normalize false --alpha_inverse");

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

  public static void main(String[] args) throws IOException, InterruptedException {
    if (args.length < 4) {
      System.err.println("usage: VowpalWabbitPeer FILE.csv.gz TARGET LAGS VW_COMMAND...");
      System.exit(2);
    }
    var peer = new VowpalWabbitPeer(Path.of(args[0]), args[1], Integer.parseInt(args[2]));
    peer.tune(List.of(args).subList(3, args.length));
    // The first run pays for the compiler.
    print(List.of(peer.auto(), peer.auto()));
  }

  private void tune(List<String> command) throws IOException, InterruptedException {
    double[] targets = Arrays.stream(standardised).skip(lags).mapToDouble(r -> r[target]).toArray();
    double unit = deviation(target);
    try (var peer = new VowpalWabbit(command, i -> inputs(standardised, lags + i), targets)) {
      for (String learner : LEARNERS) {
        var results = new ArrayList<Result>();
        for (int power = -12; power <= 4; power++) {
          String setting =
              String.format(Locale.ROOT, "%s %.2g", learner, Math.pow(10, power / 2.0));
          long nanos = peer.learn(setting);
          double[] predictions = peer.predictions();
          double[] errors = new double[targets.length];
          Arrays.setAll(errors, i -> unit * (targets[i] - predictions[i]));
          results.add(score(setting, errors, nanos));
        }
        print(results);
      }
    }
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
      double[] errors = new double[table.length - lags];
      long start = System.nanoTime();
      Arrays.setAll(errors, i -> filter.update(inputs(table, lags + i), table[lags + i][target]));
      return score("auto", errors, System.nanoTime() - start);
    }
  }

  private static Result score(String setting, double[] errors, long nanos) {
    double square =
        Arrays.stream(errors).skip(errors.length / 4).map(e -> e * e).average().orElseThrow();
    return new Result(setting, Math.sqrt(square), nanos / 1e3 / errors.length);
  }
}
