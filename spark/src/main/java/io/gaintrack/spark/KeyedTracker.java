package io.gaintrack.spark;

import static org.apache.spark.sql.functions.col;

import io.gaintrack.Algorithm;
import io.gaintrack.Backend;
import io.gaintrack.Precision;
import io.gaintrack.track.Tracker;
import java.time.Duration;
import java.time.ZoneId;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoder;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.KeyValueGroupedDataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.streaming.GroupStateTimeout;
import org.apache.spark.sql.streaming.OutputMode;
import org.apache.spark.sql.types.StructType;

/**
 * One {@link Tracker} for each key of a batch or streaming Dataset. Immutable.
 *
 * {@snippet :
 * Dataset<Row> tracked =
 *     KeyedTracker.of(Algorithm.k1(0.001), "sensor", "time", "load", List.of("heat", "wind"))
 *         .track(readings);
 * }
 */
public final class KeyedTracker {
  private final Settings settings;

  private KeyedTracker(Settings settings) {
    this.settings = settings;
  }

  /**
   * Predicts the target column from the feature columns and an intercept.
   *
   * @param time a column of timestamps, dates or numbers, or their text, which orders each key's
   *     rows
   */
  public static KeyedTracker of(
      Algorithm algorithm, String key, String time, String target, List<String> features) {
    KeyColumns columns = new KeyColumns(key, time, target, List.copyOf(features), true);
    return new KeyedTracker(
        new Settings(algorithm, columns, false, RowChoices.NONE, null, Precision.DOUBLE, null));
  }

  /** Returns a tracker that adds no constant input. */
  public KeyedTracker withoutIntercept() {
    return with(settings.columns().withoutIntercept(), settings.reportWeights(), settings.rows());
  }

  /**
   * Returns a tracker whose output also has {@code weights}, an array of the weights after each
   * row: the features' in order, any lags' and levels', then the intercept.
   */
  public KeyedTracker withWeights() {
    return with(settings.columns(), true, settings.rows());
  }

  /**
   * Returns a tracker that also predicts from the key's last rows, as {@link Tracker.Builder#lags}.
   */
  public KeyedTracker withLags(int lags) {
    RowChoices rows = settings.rows();
    return with(
        new RowChoices(lags, rows.standardize(), rows.horizon(), rows.known(), rows.fill()));
  }

  /** Returns a tracker that scales each key's inputs, as {@link Tracker.Builder#standardize}. */
  public KeyedTracker standardized() {
    RowChoices rows = settings.rows();
    return with(new RowChoices(rows.lags(), true, rows.horizon(), rows.known(), rows.fill()));
  }

  /**
   * Returns a tracker that forecasts each row from this many of its key's rows before, as {@link
   * Tracker.Builder#horizon}.
   *
   * @param known the features and categories whose future is known
   */
  public KeyedTracker withHorizon(int horizon, List<String> known) {
    RowChoices rows = settings.rows();
    return with(
        new RowChoices(rows.lags(), rows.standardize(), horizon, List.copyOf(known), rows.fill()));
  }

  /** Returns a tracker that guesses missing features and lags, as {@link Tracker.Builder#fill}. */
  public KeyedTracker filled() {
    RowChoices rows = settings.rows();
    return with(
        new RowChoices(rows.lags(), rows.standardize(), rows.horizon(), rows.known(), true));
  }

  /**
   * Returns a tracker with a weight for each level of these columns, as {@link
   * Tracker.Builder#categories} and {@link Tracker.Builder#levels}.
   */
  public KeyedTracker withCategories(List<String> categories, int levels) {
    return with(
        settings.columns().withCategories(categories, levels),
        settings.reportWeights(),
        settings.rows());
  }

  /** Returns a tracker that weights its rows by this column, as inverse variances. */
  public KeyedTracker withRowWeight(String column) {
    return with(
        settings.columns().withRowWeight(column), settings.reportWeights(), settings.rows());
  }

  /**
   * Returns a tracker on this back end and precision, instead of each executor's best in float64.
   */
  public KeyedTracker on(Backend backend, Precision precision) {
    return new KeyedTracker(
        new Settings(
            settings.algorithm(),
            settings.columns(),
            settings.reportWeights(),
            settings.rows(),
            backend,
            precision,
            settings.timeToLive()));
  }

  /**
   * Returns a tracker whose streaming state forgets a key that has had no row for this long, by the
   * cluster's clock. If the key comes back, it starts afresh. A batch is not affected.
   *
   * @throws IllegalArgumentException if the time is under a millisecond
   */
  public KeyedTracker withTimeToLive(Duration time) {
    if (time.toMillis() < 1) {
      throw new IllegalArgumentException("the time to live must be at least 1 ms, not " + time);
    }
    return new KeyedTracker(
        new Settings(
            settings.algorithm(),
            settings.columns(),
            settings.reportWeights(),
            settings.rows(),
            settings.backend(),
            settings.precision(),
            time));
  }

  private KeyedTracker with(RowChoices rows) {
    return with(settings.columns(), settings.reportWeights(), rows);
  }

  private KeyedTracker with(KeyColumns columns, boolean reportWeights, RowChoices rows) {
    return new KeyedTracker(
        new Settings(
            settings.algorithm(),
            columns,
            reportWeights,
            rows,
            settings.backend(),
            settings.precision(),
            settings.timeToLive()));
  }

  /**
   * Gives one output row for each input row, with the columns {@code key, time, target, prediction,
   * error, lower, upper, status, message}. The prediction is made before the row is learned from.
   *
   * <p>The status is one of:
   *
   * <ul>
   *   <li>{@code learned};
   *   <li>{@code predicted}: the row has no target, or no weight;
   *   <li>{@code skipped}: its key, its time, a feature or a lag is missing, or a value is
   *       unusable;
   *   <li>{@code late}: an earlier micro-batch taught this key a row with a later time;
   *   <li>{@code diverged}: the key's estimator diverged here, and starts afresh at its next row.
   * </ul>
   *
   * <p>A streaming result must be written in append mode.
   *
   * @throws IllegalArgumentException if a column is absent or of the wrong type, the target is
   *     among the features, or the algorithm does not suit this many inputs
   */
  public Dataset<Row> track(Dataset<Row> rows) {
    Dataset<Row> observations = settings.columns().observations(rows);
    // Fail on the driver, once, and not in every task.
    settings.newTracker().close();

    StructType schema = observations.schema();
    KeyValueGroupedDataset<Row, Row> byKey =
        observations
            .groupBy(col(Observation.KEY))
            .as(
                Encoders.row(new StructType().add(schema.apply(Observation.KEY))),
                Encoders.row(schema));
    Encoder<Row> results = Encoders.row(KeySeries.resultSchema(schema, settings.reportWeights()));
    ZoneId zone =
        ZoneId.of(rows.sparkSession().conf().get("spark.sql.session.timeZone"), ZoneId.SHORT_IDS);
    GroupTracker tracker = new GroupTracker(settings, settings.columns().fingerprint(schema), zone);
    GroupStateTimeout timeout =
        settings.timeToLive() == null
            ? GroupStateTimeout.NoTimeout()
            : GroupStateTimeout.ProcessingTimeTimeout();
    return rows.isStreaming()
        ? byKey.flatMapGroupsWithState(
            tracker, OutputMode.Append(), Encoders.BINARY(), results, timeout)
        : byKey.flatMapSortedGroups(Observation.sortColumns(), tracker, results);
  }
}
