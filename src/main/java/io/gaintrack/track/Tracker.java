package io.gaintrack.track;

import io.gaintrack.Algorithm;
import io.gaintrack.Backend;
import io.gaintrack.Estimator;
import io.gaintrack.Precision;
import io.gaintrack.internal.checkpoint.AtomicFile;
import io.gaintrack.internal.checkpoint.Checkpoints;
import io.gaintrack.internal.model.Columns;
import io.gaintrack.internal.model.Design;
import io.gaintrack.internal.model.Groups;
import io.gaintrack.internal.model.InputPlan;
import io.gaintrack.internal.model.Seat;
import io.gaintrack.internal.model.Series;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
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
  private final boolean inGroups;
  private boolean learning = true;
  private long settling = 50;
  private Scores scores = new Scores();
  private Scores settled = new Scores();

  Tracker(Series series, boolean inGroups) {
    this.series = series;
    this.inGroups = inGroups;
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
    private int horizon;
    private List<String> known = List.of();
    private List<String> categories = List.of();
    private int levels = Design.DEFAULT_LEVELS;
    private boolean fill;
    private int threads = 1;
    private boolean smooth;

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

    /**
     * Forecasts this many rows ahead. A row's forecast uses only the rows and the weights of that
     * many rows before, so lags start there. At 0, the default, a row is predicted from its own
     * features.
     */
    public Builder horizon(int rows) {
      horizon = rows;
      return this;
    }

    /** Names the features and categories that are known over the horizon, such as a calendar. */
    public Builder known(List<String> names) {
      known = names;
      return this;
    }

    /** Adds columns of text or codes, with a weight for each level, named like day=Mon. */
    public Builder categories(List<String> names) {
      categories = names;
      return this;
    }

    /**
     * Sets how many levels of a category get a weight of their own: 64 unless set. Later levels are
     * hashed onto a quarter as many more, named like day#3.
     */
    public Builder levels(int levels) {
      this.levels = levels;
      return this;
    }

    /** Sets whether a missing feature or lag is guessed from its column's past, not skipped. */
    public Builder fill(boolean fill) {
      this.fill = fill;
      return this;
    }

    /** Sets how many threads may share one step of a wide model. It changes no result. */
    public Builder threads(int threads) {
      this.threads = threads;
      return this;
    }

    /**
     * Sets whether it keeps and saves each row that it learns, for {@link Tracker#smoothed}. That
     * needs {@code kalman}, {@code ls} or {@code auto-kalman}, at most 256 weights, and no
     * standardising. At about 40 bytes a row for each weight, a row past half the heap is refused.
     */
    public Builder smooth(boolean smooth) {
      this.smooth = smooth;
      return this;
    }

    /** Returns a tracker that has learned nothing. */
    public Tracker build() {
      return new Tracker(new Series(seat()), false);
    }

    /** Returns a tracker that takes over an estimator with one weight for each of its inputs. */
    public Tracker build(Estimator estimator) {
      return new Tracker(new Series(new Seat(plan(), estimator)), false);
    }

    /** Returns a tracker for each value of the column of this name, made as the values come. */
    public GroupedTracker buildBy(String column) {
      if (threads != 1) {
        throw new IllegalArgumentException("threads serve one wide model, and not groups");
      }
      return new GroupedTracker(new Groups(Objects.requireNonNull(column), seat()));
    }

    private InputPlan plan() {
      return new InputPlan(
          new Design(
              columns,
              lags,
              intercept,
              standardize,
              horizon,
              known,
              categories,
              levels,
              fill,
              smooth));
    }

    private Seat seat() {
      InputPlan plan = plan();
      Backend chosen = backend == null ? Backend.best() : backend;
      Seat.requireSmoothing(plan, algorithm);
      return new Seat(plan, Estimator.create(algorithm, plan.size(), chosen, precision, threads));
    }
  }

  /** Predicts the next row, and changes nothing. The values are those of {@link #features}. */
  public Forecast predict(double[] features) {
    return predict(features, List.of());
  }

  /** Predicts a row with a level for each of the {@link #categories}. An empty one is missing. */
  public Forecast predict(double[] features, List<String> levels) {
    series.take(features, levels, Double.NaN, 1, Series.Use.PEEK);
    return forecast();
  }

  /** Predicts a sparse row, given as in {@link #update(int[], double[], double)}. */
  public Forecast predict(int[] indices, double[] values) {
    series.take(indices, values, Double.NaN, Series.Use.PEEK);
    return forecast();
  }

  /**
   * Returns the open forecast for a later row, from 1 for the next up to the horizon. Of that row's
   * values only the {@link #known} ones are read.
   */
  public Forecast predictAhead(int row, double[] features, List<String> levels) {
    series.peekAhead(row, features, levels);
    return forecast();
  }

  /** The same, for a tracker that knows nothing ahead. */
  public Forecast predictAhead(int row) {
    double[] unknown = new double[features().size()];
    Arrays.fill(unknown, Double.NaN);
    return predictAhead(row, unknown, Collections.nCopies(categories().size(), ""));
  }

  /** Takes the next row: predicts it, scores the forecast, learns, and moves the lags on. */
  public Forecast update(double[] features, double target) {
    return update(features, List.of(), target, 1);
  }

  /**
   * Takes a row with a level for each of the {@link #categories}, and a weight.
   *
   * @param weight the inverse of the row's relative variance. At 0 or NaN the row is only
   *     predicted. Any other weight than 1 needs {@code rls}, or an algorithm but {@code lms} that
   *     is told the noise
   */
  public Forecast update(double[] features, List<String> levels, double target, double weight) {
    series.take(features, levels, target, weight, learning ? Series.Use.LEARN : Series.Use.PASS);
    return scored(target, weight);
  }

  /**
   * Takes a sparse row. Without lags, standardising, filling and a horizon it stays sparse, and
   * gets no interval.
   *
   * @param indices the features that are not zero, counted from 0 and strictly ascending
   */
  public Forecast update(int[] indices, double[] values, double target) {
    series.take(indices, values, target, learning ? Series.Use.LEARN : Series.Use.PASS);
    return scored(target, 1);
  }

  /**
   * Tells of a row that {@code update} will be given later, after those told of since the last
   * update. Wide {@code ls} and {@code kalman} can then multiply many rows at once. It is a hint,
   * and changes no result even if it is wrong.
   *
   * @return whether it would help to be told of the next row too
   */
  public boolean foresee(double[] features, List<String> levels, double target, double weight) {
    return learning && series.foresee(features, levels, target, weight);
  }

  private Forecast forecast() {
    double value = series.prediction();
    double half = series.halfWidth();
    return new Forecast(value, value - half, value + half, series.baseline(), series.missing());
  }

  private Forecast scored(double target, double weight) {
    Forecast forecast = forecast();
    if (scores.rows() >= settling) {
      settled.add(forecast, target, weight, series.filled());
    }
    scores.add(forecast, target, weight, series.filled());
    return forecast;
  }

  boolean hasDiverged() {
    return series.hasDiverged();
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
    Iterator<String> names = weightNames().iterator();
    Map<String, Double> named = new LinkedHashMap<>();
    for (double weight : weightValues()) {
      named.put(names.next(), weight);
    }
    named.remove("");
    return named;
  }

  /**
   * Returns a name for each weight: the features, the lags from the newest, the categories' levels,
   * and the intercept. A place that no level has taken yet has an empty name.
   */
  public List<String> weightNames() {
    return series.weightNames();
  }

  /** Returns a copy of the weights in the order of their names, in the units of the columns. */
  public double[] weightValues() {
    return series.weights();
  }

  /**
   * Returns each weight's path given all the rows learned, in O(n³) a row, and changes nothing.
   * {@code kalman} and {@code ls} keep their noise, their drift, and their prior. For {@code
   * auto-kalman} the start is free, and the noise and the drifts are the likeliest for all the
   * rows.
   *
   * @throws IllegalStateException unless it {@link #smooths}, and has learned a row
   */
  public SmoothedWeights smoothed() {
    return new SmoothedWeights(series.smoothed());
  }

  /**
   * Returns the estimator inside, for its gains, standard errors and drifting weights. Groups take
   * turns in theirs, so it serves until another group is used.
   */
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

  /** Returns how many rows ahead it forecasts, or 0. */
  public int horizon() {
    return design.horizon();
  }

  /** Returns the features and categories that are known ahead, sorted. */
  public List<String> known() {
    return design.known();
  }

  /** Returns the names of the categories, in the order that a row gives them. */
  public List<String> categories() {
    return design.categories();
  }

  /** Returns how many levels of a category get a weight of their own. */
  public int levels() {
    return design.levels();
  }

  /** Returns whether missing values are filled. */
  public boolean fills() {
    return design.fill();
  }

  /** Returns whether it keeps its rows for {@link #smoothed}. */
  public boolean smooths() {
    return design.smooth();
  }

  /** Returns what {@link #setBookmark} was last given, or an empty text. */
  public String bookmark() {
    return series.bookmark();
  }

  /** Keeps a text that is saved with the model, such as where its rows left off. */
  public void setBookmark(String bookmark) {
    series.setBookmark(Objects.requireNonNull(bookmark));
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
    return readFrom(in, backend, 1);
  }

  /** The same, with the threads of {@link Builder#threads}. */
  public static Tracker readFrom(InputStream in, Backend backend, int threads) throws IOException {
    return new Tracker(Series.readFrom(in, backend, threads), false);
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

  /** Frees the estimator. Closing twice does no harm, nor does closing one of a group. */
  @Override
  public void close() {
    if (!inGroups) {
      series.estimator().close();
    }
  }
}
