package io.gaintrack.track;

import io.gaintrack.Algorithm;
import io.gaintrack.Backend;
import io.gaintrack.Estimator;
import io.gaintrack.Precision;
import io.gaintrack.internal.checkpoint.AtomicFile;
import io.gaintrack.internal.checkpoint.Checkpoints;
import io.gaintrack.internal.model.Columns;
import io.gaintrack.internal.model.Design;
import io.gaintrack.internal.model.Series;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Predicts each raw row of a series and then learns from it, as {@code gaintrack track} does.
 *
 * {@snippet :
 * try (Tracker tracker = Tracker.builder("heat", List.of("cold", "wind")).lags(2).build()) {
 *   Forecast forecast = tracker.update(new double[] {cold, wind}, heat);
 *   double perDegree = tracker.weights().get("cold");
 * }
 * }
 *
 * <p>NaN is a missing value. A row without a target is predicted but not learned from, and one
 * without a feature or a lag is skipped. A wrong length, or a value that is infinite or too large,
 * throws {@link IllegalArgumentException} and leaves the state untouched. Numbers that overflow and
 * errors that explode throw {@link io.gaintrack.DivergenceException}, until {@link #reset}.
 *
 * <p>A tracker may pass between threads, but only one may use it at a time, even to predict.
 */
public final class Tracker implements AutoCloseable {
  private final Design design;
  private final Series series;
  private boolean learning = true;
  private long settling = 50;
  private Scores scores = new Scores();
  private Scores settled = new Scores();

  private Tracker(Series series) {
    this.series = series;
    design = series.design();
  }

  /** Starts a tracker of the target, from these features and an intercept, with {@code auto}. */
  public static Builder builder(String target, List<String> features) {
    return new Builder(Columns.of(target, features));
  }

  /** The choices for a new tracker. It can build any number of them. */
  public static final class Builder {
    private final Columns columns;
    private Algorithm algorithm = Algorithm.auto();
    private @Nullable Backend backend;
    private Precision precision = Precision.DOUBLE;
    private int lags;
    private boolean intercept = true;
    private boolean standardize;

    private Builder(Columns columns) {
      this.columns = columns;
    }

    /** Sets the algorithm. */
    public Builder algorithm(Algorithm algorithm) {
      this.algorithm = algorithm;
      return this;
    }

    /** Replaces the default, which is the best back end in float64. */
    public Builder on(Backend backend, Precision precision) {
      this.backend = backend;
      this.precision = precision;
      return this;
    }

    /** Adds this many earlier values of the target and each feature, named like wind_lag2. */
    public Builder lags(int lags) {
      this.lags = lags;
      return this;
    }

    /** Sets whether there is a constant input, named intercept. */
    public Builder intercept(boolean intercept) {
      this.intercept = intercept;
      return this;
    }

    /** Sets whether inputs are scaled by their running mean and deviation. Auto has no need. */
    public Builder standardize(boolean standardize) {
      this.standardize = standardize;
      return this;
    }

    /** Returns a tracker that has learned nothing. */
    public Tracker build() {
      var design = new Design(columns, lags, intercept, standardize);
      return build(
          Estimator.create(
              algorithm, design.size(), backend == null ? Backend.best() : backend, precision));
    }

    /** Returns a tracker that takes over an estimator with one weight for each of its inputs. */
    public Tracker build(Estimator estimator) {
      return new Tracker(new Series(new Design(columns, lags, intercept, standardize), estimator));
    }
  }

  /** Predicts the next row, and changes nothing. The values are those of {@link #features}. */
  public Forecast predict(double[] features) {
    series.take(features, Double.NaN, Series.Use.PEEK);
    return forecast();
  }

  /** Predicts a sparse row, given as in {@link #update(int[], double[], double)}. */
  public Forecast predict(int[] indices, double[] values) {
    series.take(indices, values, Double.NaN, Series.Use.PEEK);
    return forecast();
  }

  /** Takes the next row: predicts it, scores the forecast, learns, and moves the lags on. */
  public Forecast update(double[] features, double target) {
    series.take(features, target, learning ? Series.Use.LEARN : Series.Use.PASS);
    return scored(target);
  }

  /**
   * Takes a sparse row. Without lags and standardising it stays sparse, and gets no interval.
   *
   * @param indices the features that are not zero, counted from 0 and strictly ascending
   */
  public Forecast update(int[] indices, double[] values, double target) {
    series.take(indices, values, target, learning ? Series.Use.LEARN : Series.Use.PASS);
    return scored(target);
  }

  private Forecast forecast() {
    double value = series.prediction();
    double half = series.halfWidth();
    return new Forecast(value, value - half, value + half, series.baseline(), series.missing());
  }

  private Forecast scored(double target) {
    Forecast forecast = forecast();
    if (scores.rows() >= settling) {
      settled.add(forecast, target);
    }
    scores.add(forecast, target);
    return forecast;
  }

  /** Turns learning off or on. While it is off, {@code update} does all the rest. */
  public void setLearning(boolean learning) {
    this.learning = learning;
  }

  /** Turns intervals off or on. For the O(n²) methods they cost about as much as learning. */
  public void setIntervals(boolean intervals) {
    series.setIntervals(intervals);
  }

  /** Returns the scores since it was built or loaded. */
  public Scores scores() {
    return scores;
  }

  /** Returns the scores without the first 50 rows, when little had been learned. */
  public Scores settledScores() {
    return settled;
  }

  /** Starts new scores, of which the settled ones leave out this many rows. */
  public void restartScores(long settling) {
    this.settling = settling;
    scores = new Scores();
    settled = new Scores();
  }

  /** Returns a copy of the weights by name, in the units of the columns. */
  public Map<String, Double> weights() {
    Map<String, Double> named = new LinkedHashMap<>();
    for (double weight : weightValues()) {
      named.put(weightNames().get(named.size()), weight);
    }
    return named;
  }

  /** Returns a name for each weight: the features, the lags from 1 up, and the intercept. */
  public List<String> weightNames() {
    return series.weightNames();
  }

  /** Returns a copy of the weights in the order of their names, in the units of the columns. */
  public double[] weightValues() {
    return series.weights();
  }

  /** Returns the estimator inside, for its gains, standard errors and drifting weights. */
  public Estimator estimator() {
    return series.estimator();
  }

  /** Returns the name of the target. */
  public String target() {
    return design.columns().targetName();
  }

  /** Returns the names of the features, in the order that a row gives them. */
  public List<String> features() {
    return design.columns();
  }

  /** Returns the number of lags. */
  public int lags() {
    return design.lags();
  }

  /** Returns whether there is a constant input. */
  public boolean hasIntercept() {
    return design.intercept();
  }

  /** Returns whether the inputs are standardised. */
  public boolean standardizes() {
    return design.standardize();
  }

  /** Returns the number of rows that it has taken in its life, the skipped ones among them. */
  public long rowsRead() {
    return series.rowsRead();
  }

  /** Forgets all rows, and starts new scores. */
  public void reset() {
    series.reset();
    restartScores(settling);
  }

  /** Writes the file of {@code track --save}, atomically. The scores are not saved. */
  public void save(Path file) throws IOException {
    AtomicFile.write(file, this::writeTo);
  }

  /** Writes what {@link #save} does. */
  public void writeTo(OutputStream out) throws IOException {
    series.writeTo(out);
  }

  /** Returns the tracker that {@link #save} or {@code track --save} wrote, on the best back end. */
  public static Tracker load(Path file) throws IOException {
    return Checkpoints.read(file, (_, in) -> readFrom(in, Backend.best()));
  }

  /** Returns the tracker that {@link #writeTo} wrote. Reads no byte past the checkpoint. */
  public static Tracker readFrom(InputStream in, Backend backend) throws IOException {
    return new Tracker(Series.readFrom(in, backend));
  }

  /**
   * Replaces the state with a checkpoint's, so that one tracker can serve many series in turn.
   *
   * @throws IOException also if it was built with other choices. The tracker is then reset.
   */
  public void restore(InputStream in) throws IOException {
    restartScores(settling);
    series.restore(in);
  }

  /** Frees the estimator. Closing twice does no harm. */
  @Override
  public void close() {
    series.estimator().close();
  }
}
