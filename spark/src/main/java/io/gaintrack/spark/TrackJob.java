package io.gaintrack.spark;

import static org.apache.spark.sql.functions.count;
import static org.apache.spark.sql.functions.min;

import io.gaintrack.internal.cli.options.AlgorithmOptions;
import io.gaintrack.internal.model.Design;
import java.io.IOException;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.TimeoutException;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.network.util.JavaUtils;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.streaming.StreamingQueryException;
import org.apache.spark.sql.streaming.Trigger;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Runs a {@link KeyedTracker} over files, from spark-submit. */
@Command(
    name = "TrackJob",
    description = "Runs one tracker for each key, over its rows in time order.",
    sortOptions = false,
    footer = {
      "",
      "Example:",
      "  spark-submit --class io.gaintrack.spark.TrackJob gaintrack-spark-jobs.jar \\",
      "    readings --key sensor --time t --target y --features a,b --out tracked"
    })
public final class TrackJob extends Job {
  /** CSV is absent: it holds no array, and a spreadsheet would run a key such as =1+1. */
  enum OutputFormat {
    PARQUET,
    JSON,
    ORC
  }

  @Mixin private InputFiles input;

  @Option(names = "--key", required = true, paramLabel = "COL", description = "Whose row it is.")
  private String key = "";

  @Option(
      names = "--time",
      required = true,
      paramLabel = "COL",
      description = "Orders a key's rows.")
  private String time = "";

  @Option(names = "--target", required = true, paramLabel = "COL", description = "What to predict.")
  private String target = "";

  @Option(
      names = "--features",
      required = true,
      split = ",",
      paramLabel = "COL",
      description = "What to predict it from.")
  private List<String> features = List.of();

  @Option(names = "--no-intercept", description = "Add no constant input.")
  private boolean noIntercept;

  @Option(
      names = "--lags",
      paramLabel = "K",
      description = "Also predict from the key's last K rows.")
  private int lags;

  @Option(
      names = "--standardize",
      description = "Scale each input by its running mean and deviation.")
  private boolean standardize;

  @Option(
      names = "--horizon",
      paramLabel = "H",
      description = "Forecast H of the key's rows ahead.")
  private int horizon;

  @Option(
      names = "--known",
      split = ",",
      paramLabel = "COL",
      description = "Features or categories whose future is known.")
  private List<String> known = List.of();

  @Option(
      names = "--categories",
      split = ",",
      paramLabel = "COL",
      description = "Columns of text or codes, with a weight for each level.")
  private List<String> categories = List.of();

  @Option(
      names = "--levels",
      paramLabel = "N",
      description = "The levels of a category beyond which they are hashed (default: 64).")
  private int levels = Design.DEFAULT_LEVELS;

  @Option(names = "--fill", description = "Guess missing features and lags from their past.")
  private boolean fill;

  @Option(
      names = "--row-weight",
      paramLabel = "COL",
      description = "Weights the rows, as inverse variances.")
  private @Nullable String rowWeight;

  @Option(
      names = "--out",
      required = true,
      paramLabel = "DIR",
      description = "A new directory for the results.")
  private String output = "";

  @Option(
      names = "--out-format",
      paramLabel = "NAME",
      description = "parquet (default), json or orc.")
  private OutputFormat outputFormat = OutputFormat.PARQUET;

  @Option(names = "--weights", description = "Also write the weights after each row.")
  private boolean weights;

  @Option(
      names = "--checkpoint",
      paramLabel = "DIR",
      description =
          "Read the INPUT directory as a stream, and keep its state here. A later run goes on with the new files.")
  private @Nullable String checkpoint;

  @Option(names = "--follow", description = "With --checkpoint, keep waiting for new files.")
  private boolean follow;

  @Option(
      names = "--ttl",
      paramLabel = "TIME",
      description =
          "With --checkpoint, forget a key that has had no row for this long, such as 30d.")
  private @Nullable String timeToLive;

  @Mixin private AlgorithmOptions algorithm;

  TrackJob() {}

  /** Exits with 2 for bad usage or input, and with 1 for any other failure. */
  public static void main(String[] args) {
    new TrackJob().submit(args);
  }

  @Override
  void run(PrintWriter out) throws IOException, TimeoutException, StreamingQueryException {
    if (follow && checkpoint == null) {
      throw new IllegalArgumentException("--follow needs --checkpoint");
    }
    KeyedTracker tracker = tracker();
    if (timeToLive != null) {
      if (checkpoint == null) {
        throw new IllegalArgumentException("--ttl needs --checkpoint");
      }
      tracker = tracker.withTimeToLive(duration(timeToLive));
      // While any key may time out, Spark would run empty micro-batches without end.
      spark().conf().set("spark.sql.streaming.noDataMicroBatches.enabled", false);
    }
    Dataset<Row> results =
        tracker.track(input.read(spark(), checkpoint != null, features.getFirst()));
    String sink = outputFormat.name().toLowerCase(Locale.ROOT);
    if (checkpoint == null) {
      results.write().format(sink).save(output);
    } else {
      requireBothOrNeither(checkpoint);
      results
          .writeStream()
          .format(sink)
          .option("checkpointLocation", checkpoint)
          .trigger(follow ? Trigger.ProcessingTime(0) : Trigger.AvailableNow())
          .start(output)
          .awaitTermination();
    }
    summarise(
        spark().read().format(sink).schema("status STRING, message STRING").load(output), out);
  }

  private static Duration duration(String text) {
    if (!text.matches("\\d{1,9}(ms|s|m|h|d)")) {
      throw new IllegalArgumentException(
          "--ttl takes a whole number and ms, s, m, h or d, such as 30d");
    }
    return Duration.ofMillis(JavaUtils.timeStringAsMs(text));
  }

  private KeyedTracker tracker() {
    KeyedTracker tracker =
        KeyedTracker.of(algorithm.algorithm("auto"), key, time, target, features)
            .on(algorithm.backend(), algorithm.precision())
            .withLags(lags)
            .withHorizon(horizon, known)
            .withCategories(categories, levels);
    tracker = fill ? tracker.filled() : tracker;
    tracker = rowWeight == null ? tracker : tracker.withRowWeight(rowWeight);
    tracker = standardize ? tracker.standardized() : tracker;
    tracker = noIntercept ? tracker.withoutIntercept() : tracker;
    return weights ? tracker.withWeights() : tracker;
  }

  /** Spark drops any batch whose number an output directory has seen, even from another query. */
  private void requireBothOrNeither(String checkpoint) throws IOException {
    boolean resumes = hasContent(checkpoint);
    if (resumes != hasContent(output)) {
      throw new IllegalArgumentException(
          (resumes ? checkpoint : output)
              + " is in use, but "
              + (resumes ? output : checkpoint)
              + " is new: give the --checkpoint and --out of an earlier run, or two new"
              + " directories");
    }
  }

  private boolean hasContent(String directory) throws IOException {
    Path path = new Path(directory);
    FileSystem files = path.getFileSystem(spark().sparkContext().hadoopConfiguration());
    return files.exists(path) && files.listStatusIterator(path).hasNext();
  }

  private void summarise(Dataset<Row> results, PrintWriter out) {
    List<Row> counts =
        results.groupBy("status").agg(count("*"), min("message")).orderBy("status").collectAsList();
    for (Row row : counts) {
      String example = row.isNullAt(2) ? "" : "  such as: " + row.getString(2);
      out.printf(Locale.ROOT, "%-9s %12d%s%n", row.getString(0), row.getLong(1), example);
    }
    if (counts.stream().noneMatch(row -> row.getString(0).equals("learned"))) {
      throw new IllegalArgumentException("no row of " + input.path() + " could be learned from");
    }
  }
}
