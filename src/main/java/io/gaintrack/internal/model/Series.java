package io.gaintrack.internal.model;

import io.gaintrack.Backend;
import io.gaintrack.DivergenceException;
import io.gaintrack.Estimator;
import io.gaintrack.internal.checkpoint.CheckpointException;
import io.gaintrack.internal.checkpoint.CheckpointReader;
import io.gaintrack.internal.checkpoint.CheckpointWriter;
import io.gaintrack.internal.runtime.InputCheck;
import io.gaintrack.internal.spec.Catalog;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Takes raw rows to an estimator. What was predicted for the last row can then be read from it. */
public final class Series {
  public static final String KIND = "track";

  /** What a row does to the state: nothing, moves the lags on, or teaches the estimator too. */
  public enum Use {
    PEEK,
    PASS,
    LEARN
  }

  /** Stands for the missing input of the first H rows, for which no forecast was made. */
  private static final int TOO_EARLY = Integer.MAX_VALUE;

  /** Leaves room in a double for the squares of the values that a weight scales. */
  private static final double MOST_WEIGHT = 1e100;

  private final InputPlan plan;
  private final Seat seat;
  private final @Nullable KeptRows kept;
  private Past past;
  private @Nullable Scout scout;
  private boolean intervals = true;

  /** While another series has the seat: the estimator, unless it is new or has diverged. */
  private @Nullable MemorySegment parked;

  /** Where it parks: off the heap, which could not hold as many, and freed with the seat. */
  private MemorySegment parking = MemorySegment.NULL;

  private double[] parkedExplosion = {};
  private @Nullable DivergenceException failure;

  private double prediction;
  private double halfWidth;
  private double baseline;
  private int missing;
  private int filled;

  /** The first series in a seat takes the estimator as it is, and later ones start afresh. */
  public Series(Seat seat) {
    this.seat = seat;
    plan = seat.plan;
    past = new Past(seat);
    kept = plan.design.smooth() ? new KeptRows(plan.size(), plan.budget) : null;
    if (seat.holder == null) {
      seat.holder = this;
    }
  }

  /**
   * Predicts a row, and puts it to use. Keep this above the 325 bytes that C2 inlines, or it is
   * compiled again into each of its callers, which takes a second.
   */
  public void take(double[] features, List<String> labels, double target, double weight, Use use) {
    boolean learns = start(target, weight, use);
    requireRow(features, labels);
    double[] whole = past.filled(features, seat.filled);
    if (past.open != null) {
      recall(past.open, 1, features, whole, labels);
      if (learns && missing < 0) {
        past.open.score(past.rows, seat.inputs, features, target);
        scale(true);
        finish(target, weigh(begin(seat.inputs, true, false), weight, true, false), weight);
      }
    } else {
      double own;
      if (!plan.isRaw()) {
        missing = past.assemble(seat.inputs, whole, labels, 1, false);
        if (missing < 0) {
          scale(learns);
        }
        own = missing < 0 ? begin(seat.inputs, learns, intervals) : Double.NaN;
      } else if (plan.design.lags() > 0) {
        own = beginWithLags(whole, learns);
      } else {
        own = seat.stepper.begin(whole, learns, intervals);
        // Only a row that fails is scanned, which would cost a good part of a step.
        missing = Double.isFinite(own) ? -1 : screen(whole, null);
      }
      if (missing < 0) {
        boolean unlearned = isUnlearned(finite(own));
        prediction = unlearned ? baseline : own;
        own = weigh(own, weight, learns, intervals);
        halfWidth = unlearned ? Double.NaN : seat.stepper.begunHalfWidth();
        if (learns) {
          finish(target, own, weight);
        }
      }
    }
    if (use != Use.PEEK) {
      filled = past.add(features, whole, labels, target, use == Use.LEARN);
      if (past.open != null) {
        forecastAhead(past.open, whole, labels, learns && missing < 0);
      }
    }
  }

  /** The same for a sparse row, at a cost that does not grow with a plain design's width. */
  public void take(int[] indices, double[] values, double target, Use use) {
    int count = plan.width - 1;
    InputCheck.requireIndices(indices, values, count);
    if (!plan.isPlain()) {
      double[] features = new double[count];
      for (int k = 0; k < indices.length; k++) {
        features[indices[k]] = values[k];
      }
      take(features, List.of(), target, 1, use);
      return;
    }
    boolean learns = start(target, 1, use);
    missing = screen(values, indices);
    if (missing < 0) {
      int[] at = Arrays.copyOf(indices, indices.length + plan.size() - count);
      double[] x = Arrays.copyOf(values, at.length);
      if (at.length > indices.length) {
        at[indices.length] = count;
        x[indices.length] = 1;
      }
      double own = seat.estimator.predict(at, x);
      prediction = isUnlearned(own) ? baseline : own;
      if (learns) {
        seat.estimator.update(at, x, target);
      }
    }
    if (use != Use.PEEK) {
      past.add(values, values, List.of(), target, false);
    }
  }

  /** Tells of a row that is coming, and returns whether another would be of use. */
  public boolean foresee(double[] features, List<String> labels, double target, double weight) {
    if (seat.holder != this || seat.stepper.foresight() == 0) {
      return false;
    }
    seat.stepper.requireHealthy();
    boolean fits =
        features.length == plan.width - 1
            && labels.size() == plan.design.categories().size()
            && isAccepted(target)
            && Arrays.stream(features).allMatch(this::isAccepted);
    scout = scout == null ? new Scout(seat, past) : scout;
    return fits && scout.show(features, labels, target, weight);
  }

  /** Recalls the forecast for the row so many ahead, of which only the known values are read. */
  public void peekAhead(int ahead, double[] features, List<String> labels) {
    if (past.open == null || ahead < 1 || ahead > plan.design.horizon()) {
      throw new IllegalArgumentException(
          "row " + ahead + " is outside the horizon of " + plan.design.horizon());
    }
    start(Double.NaN, 1, Use.PEEK);
    requireRow(features, labels);
    recall(past.open, ahead, features, past.filled(features, seat.filled), labels);
  }

  /** Returns whether the row will be learned from, if it is whole. */
  private boolean start(double target, double weight, Use use) {
    sit();
    scout = null;
    seat.stepper.requireHealthy();
    if (!isAccepted(target)) {
      throw refusal(plan.design.columns().targetName(), target);
    }
    if (weight < 0 || weight > MOST_WEIGHT) {
      throw new IllegalArgumentException(
          "its weight is " + weight + ", but must be from 0 to " + MOST_WEIGHT);
    }
    if (weight > 0 && weight != 1 && !seat.weighsRows) {
      throw new IllegalArgumentException(
          "its weight is %s, but %s cannot weight rows, except by 0 and 1; choose from %s"
              .formatted(
                  weight,
                  seat.estimator.algorithm().name(),
                  String.join(", ", Catalog.weighingRows())));
    }
    prediction = Double.NaN;
    halfWidth = Double.NaN;
    baseline = past.baseline();
    missing = -1;
    filled = 0;
    boolean learns = use == Use.LEARN && !Double.isNaN(target) && weight > 0;
    if (learns && kept != null) {
      kept.requireRoom();
      if (kept.rows.isEmpty()) {
        kept.start = seat.estimator.weights();
      }
    }
    return learns;
  }

  private void requireRow(double[] features, List<String> labels) {
    int categories = plan.design.categories().size();
    if (features.length != plan.width - 1 || labels.size() != categories) {
      throw new IllegalArgumentException(
          "the row has %d features and %d categories, but needs %d and %d"
              .formatted(features.length, labels.size(), plan.width - 1, categories));
    }
    if (!plan.isPlain()) {
      screen(features, null);
    }
  }

  /** Returns the estimator's prediction for a row and its lags, unless one is missing. */
  private double beginWithLags(double[] features, boolean learns) {
    int lagged = past.history.firstMissing();
    missing = screen(features, null);
    missing = missing < 0 && lagged >= 0 ? features.length + lagged : missing;
    if (missing >= 0) {
      return Double.NaN;
    }
    LagWindow window = seat.nextWindow();
    return finite(
        seat.stepper.begin(
            window.memory(), window.show(features, past.history), learns, intervals));
  }

  private double begin(double[] x, boolean learns, boolean interval) {
    return finite(seat.stepper.begin(x, learns, interval));
  }

  private double finite(double own) {
    if (!Double.isFinite(own)) {
      throw seat.stepper.diverge(seat.estimator.steps() + 1);
    }
    return own;
  }

  /** Scales the row just begun by √weight, which gives it the usual noise, and predicts that. */
  private double weigh(double own, double weight, boolean learns, boolean interval) {
    return weight > 0 && weight != 1
        ? finite(seat.stepper.beginScaled(Math.sqrt(weight), learns, interval))
        : own;
  }

  /** Learns the row that {@link #weigh} predicted. */
  private void finish(double target, double own, double weight) {
    double scaled = weight == 1 ? target : Math.sqrt(weight) * target;
    seat.stepper.finish(scaled, scaled - own);
    if (kept != null) {
      kept.add(past.rows + 1, seat.stepper, scaled);
    }
  }

  private void scale(boolean learns) {
    if (past.scaler != null) {
      if (learns) {
        past.scaler.count(seat.inputs, 0);
      }
      past.scaler.scale(seat.inputs);
    }
  }

  /**
   * Whether the last target is a better guess than this, the 0 of an estimator that knows nothing.
   */
  private boolean isUnlearned(double own) {
    return own == 0 && seat.untuned && seat.estimator.steps() == 0;
  }

  /** Leaves the row's inputs in the seat, if it is the next one. */
  private void recall(
      OpenForecasts open, int ahead, double[] features, double[] whole, List<String> labels) {
    long row = past.rows + ahead - 1;
    int horizon = plan.design.horizon();
    if (row < horizon) {
      missing = TOO_EARLY;
      return;
    }
    baseline = open.baseline(row);
    missing = past.assemble(seat.inputs, whole, labels, horizon - ahead + 1, false);
    if (missing < 0) {
      prediction = finite(open.value(row, seat.inputs, features));
      halfWidth = open.halfWidth(row);
    }
  }

  /** Opens the forecast for H rows after the one just taken, whose known values stand in. */
  private void forecastAhead(
      OpenForecasts open, double[] features, List<String> labels, boolean learned) {
    long row = past.rows - 1 + plan.design.horizon();
    double own = Double.NaN;
    if (past.assemble(seat.inputs, features, labels, 1, true) < 0) {
      scale(false);
      own = begin(seat.inputs, false, false);
    }
    open.open(row, isUnlearned(own) ? past.baseline() : own, past.baseline());
    if (open.needsWeights() && !isUnlearned(own)) {
      double[] weights = weights();
      if (learned) {
        open.average(weights, seat.estimator.steps());
      }
      if (!Double.isNaN(own)) {
        if (past.scaler != null) {
          past.assemble(seat.inputs, features, labels, 1, true);
        }
        open.keepWeights(row, weights, seat.inputs);
      }
    }
  }

  /** Refuses a feature that is out of range, and returns the first that is missing, or -1. */
  private int screen(double[] values, int @Nullable [] indices) {
    int first = -1;
    for (int k = 0; k < values.length; k++) {
      int feature = indices == null ? k : indices[k];
      if (!isAccepted(values[k])) {
        throw refusal(plan.design.columns().get(feature), values[k]);
      }
      first = first < 0 && Double.isNaN(values[k]) ? feature : first;
    }
    return first;
  }

  private boolean isAccepted(double value) {
    boolean squared = plan.design.standardize() || plan.design.fill();
    return Double.isNaN(value)
        || (seat.stepper.check().accepts(value) && (!squared || Math.abs(value) < Scaler.LIMIT));
  }

  private IllegalArgumentException refusal(String name, double value) {
    return seat.stepper.check().accepts(value)
        ? new IllegalArgumentException('"' + name + "\" is too large to standardise or fill")
        : seat.stepper.check().refusal('"' + name + '"', value);
  }

  public double prediction() {
    return prediction;
  }

  public double halfWidth() {
    return intervals ? halfWidth : Double.NaN;
  }

  public double baseline() {
    return baseline;
  }

  public @Nullable String missing() {
    if (missing == TOO_EARLY) {
      return plan.design.columns().targetName() + "_lag" + plan.design.horizon();
    }
    return missing < 0 ? null : plan.names().get(missing);
  }

  /** The values that were filled in the last row. */
  public int filled() {
    return filled;
  }

  public void setIntervals(boolean intervals) {
    this.intervals = intervals;
  }

  public Design design() {
    return plan.design;
  }

  public Estimator estimator() {
    sit();
    return seat.estimator;
  }

  public long rowsRead() {
    return past.rows;
  }

  public String bookmark() {
    return past.bookmark;
  }

  public void setBookmark(String bookmark) {
    past.bookmark = bookmark;
  }

  public List<String> weightNames() {
    return past.weightNames();
  }

  /** The weights, in the units of the columns. */
  public double[] weights() {
    double[] weights = estimator().weights();
    if (past.scaler != null) {
      past.scaler.unscale(weights);
    }
    return weights;
  }

  public WeightPaths smoothed() {
    if (kept == null) {
      throw new IllegalStateException("it keeps no rows to smooth; build it with smooth(true)");
    }
    if (estimator().steps() != kept.rows.size()) {
      throw new IllegalStateException("its estimator has learned other rows than it kept");
    }
    if (kept.rows.isEmpty()) {
      throw new IllegalStateException("it has learned no row to smooth");
    }
    seat.stepper.requireHealthy();
    return new WeightPaths(kept, seat.estimator, weightNames());
  }

  public boolean hasDiverged() {
    try {
      if (seat.holder == this) {
        seat.estimator.weights();
      }
      return failure != null;
    } catch (DivergenceException e) {
      return true;
    }
  }

  private void sit() {
    if (seat.holder == this) {
      return;
    }
    seat.stepper.requireOpen();
    if (failure != null) {
      throw failure;
    }
    try {
      takeSeat();
      if (parked == null) {
        seat.estimator.reset();
      } else {
        seat.estimator.restore(new ByteArrayInputStream(parked.toArray(ValueLayout.JAVA_BYTE)));
        seat.stepper.explosion().setState(parkedExplosion);
        parked = null;
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void takeSeat() throws IOException {
    Series other = seat.holder;
    if (other != null && other != this) {
      try {
        var bytes = new ByteArrayOutputStream();
        seat.estimator.writeTo(bytes);
        other.park(bytes.toByteArray());
        other.parkedExplosion = seat.stepper.explosion().state();
      } catch (DivergenceException e) {
        other.failure = e;
      }
    }
    seat.holder = this;
  }

  private void park(byte[] checkpoint) {
    if (parking.byteSize() < checkpoint.length) {
      parking =
          seat.stepper
              .space()
              .arena()
              .allocate(Math.max(checkpoint.length, 2 * parking.byteSize()));
    }
    MemorySegment.copy(checkpoint, 0, parking, ValueLayout.JAVA_BYTE, 0, checkpoint.length);
    parked = parking.asSlice(0, checkpoint.length);
  }

  public void reset() {
    parked = null;
    failure = null;
    estimator().reset();
    forgetRows();
  }

  private void forgetRows() {
    past = new Past(seat);
    if (kept != null) {
      kept.clear();
    }
  }

  public void writeTo(OutputStream stream) throws IOException {
    var out = new CheckpointWriter(stream, KIND);
    plan.design.writeTo(out);
    writeState(out);
    out.finish();
  }

  /** Writes all but the design. */
  public void writeState(CheckpointWriter out) throws IOException {
    if (parked == null) {
      estimator().writeTo(out);
      past.writeTo(out, seat.stepper.explosion().state());
    } else {
      out.write(parked.toArray(ValueLayout.JAVA_BYTE));
      past.writeTo(out, parkedExplosion);
    }
    if (kept != null) {
      kept.writeTo(out);
    }
  }

  public static Series readFrom(InputStream stream, Backend backend, int threads)
      throws IOException {
    var in = CheckpointReader.open(stream, KIND);
    Seat seat = Seat.readFrom(in, backend, threads);
    try {
      var series = new Series(seat);
      series.readPast(in);
      in.finish();
      return series;
    } catch (IOException | RuntimeException | Error e) {
      seat.estimator.close();
      throw e;
    }
  }

  public void restore(InputStream stream) throws IOException {
    try {
      var in = CheckpointReader.open(stream, KIND);
      if (!Design.readFrom(in).sameAs(plan.design)) {
        throw new CheckpointException(
            "the checkpoint has other columns, or other choices such as lags");
      }
      readState(in);
      in.finish();
    } catch (IOException | RuntimeException e) {
      reset();
      throw e;
    }
  }

  /** Reads what {@link #writeState} wrote. */
  public void readState(CheckpointReader in) throws IOException {
    parked = null;
    failure = null;
    takeSeat();
    seat.estimator.restore(in);
    readPast(in);
  }

  private void readPast(CheckpointReader in) throws IOException {
    forgetRows();
    seat.stepper.explosion().setState(past.readFrom(in, this::isAccepted));
    if (kept != null) {
      kept.readFrom(in);
    }
  }
}
