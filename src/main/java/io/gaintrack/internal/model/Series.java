package io.gaintrack.internal.model;

import io.gaintrack.Backend;
import io.gaintrack.Estimator;
import io.gaintrack.internal.checkpoint.CheckpointException;
import io.gaintrack.internal.checkpoint.CheckpointReader;
import io.gaintrack.internal.checkpoint.CheckpointWriter;
import io.gaintrack.internal.engine.Explosion;
import io.gaintrack.internal.engine.Stepper;
import io.gaintrack.internal.runtime.InputCheck;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Takes raw rows to an estimator, and keeps what is needed to go on where they left off. */
public final class Series {
  public static final String KIND = "track";

  /** What a row does to the state: nothing, moves the lags on, or teaches the estimator too. */
  public enum Use {
    PEEK,
    PASS,
    LEARN
  }

  private final Design design;
  private final List<String> weightNames;
  private final Estimator estimator;
  private final Stepper stepper;
  private final Explosion explosion;

  /** The target and features of the last rows, newest first; NaN where missing or not yet seen. */
  private final double[] history;

  /** The features and lags of this row. Unused by a design that takes the features as they are. */
  private final double[] inputs;

  private final @Nullable Scaler scaler;
  private double lastTarget;
  private long rowsRead;
  private boolean intervals = true;

  private double prediction;
  private double halfWidth;
  private double baseline;
  private int missing;

  public Series(Design design, Estimator estimator) {
    if (estimator.size() != design.size()) {
      throw new IllegalArgumentException(
          "the estimator has " + estimator.size() + " weights for " + design.size() + " inputs");
    }
    this.design = design;
    this.estimator = estimator;
    weightNames = design.weightNames();
    stepper = Stepper.of(estimator);
    explosion = stepper.explosion();
    if (explosion.isWatching()) {
      explosion.watch(design.lags());
    }
    history = new double[design.historySize()];
    Arrays.fill(history, Double.NaN);
    inputs = new double[design.isPlain() ? 0 : design.columns().size() + history.length];
    scaler = design.standardize() ? new Scaler(inputs.length, design.intercept()) : null;
  }

  /** Predicts a row, and puts it to use. */
  public void take(double[] features, double target, Use use) {
    int count = design.columns().size();
    if (features.length != count) {
      throw new IllegalArgumentException(
          "the row has " + features.length + " values for " + count + " features");
    }
    boolean learns = start(target, use);
    double[] x = design.isPlain() ? features : assemble(features, learns);
    if (missing < 0) {
      prediction = stepper.begin(x, learns, intervals);
      if (Double.isFinite(prediction)) {
        halfWidth = stepper.begunHalfWidth();
        if (learns) {
          stepper.finish(target, target - prediction);
        }
      } else {
        // Only now is a plain row scanned, which would cost a good part of a step.
        screen(x, null);
        prediction = Double.NaN;
        if (missing < 0) {
          throw stepper.diverge(estimator.steps() + 1);
        }
      }
    }
    if (use != Use.PEEK && history.length > 0) {
      System.arraycopy(history, 0, history, count + 1, history.length - count - 1);
      history[0] = target;
      System.arraycopy(features, 0, history, 1, count);
    }
    end(target, use);
  }

  /** The same for a sparse row, at a cost that does not grow with a plain design's width. */
  public void take(int[] indices, double[] values, double target, Use use) {
    int count = design.columns().size();
    InputCheck.requireIndices(indices, values, count);
    if (!design.isPlain()) {
      double[] features = new double[count];
      for (int k = 0; k < indices.length; k++) {
        features[indices[k]] = values[k];
      }
      take(features, target, use);
      return;
    }
    boolean learns = start(target, use);
    screen(values, indices);
    if (missing < 0) {
      int[] at = Arrays.copyOf(indices, indices.length + (design.intercept() ? 1 : 0));
      double[] x = Arrays.copyOf(values, at.length);
      if (design.intercept()) {
        at[indices.length] = count;
        x[indices.length] = 1;
      }
      prediction = estimator.predict(at, x);
      if (learns) {
        estimator.update(at, x, target);
      }
    }
    end(target, use);
  }

  /** Returns whether the row will be learned from, if it is whole. */
  private boolean start(double target, Use use) {
    stepper.requireHealthy();
    if (!isAccepted(target)) {
      throw refusal(design.columns().targetName(), target);
    }
    prediction = Double.NaN;
    halfWidth = Double.NaN;
    baseline = lastTarget;
    missing = -1;
    return use == Use.LEARN && !Double.isNaN(target);
  }

  private double[] assemble(double[] features, boolean learns) {
    System.arraycopy(features, 0, inputs, 0, features.length);
    System.arraycopy(history, 0, inputs, features.length, history.length);
    screen(inputs, null);
    if (scaler != null && missing < 0) {
      if (learns) {
        scaler.count(inputs, 0);
      }
      scaler.scale(inputs);
    }
    return inputs;
  }

  /** Finds the first missing value, and refuses one that is out of range. */
  private void screen(double[] values, int @Nullable [] indices) {
    for (int k = values.length - 1; k >= 0; k--) {
      int input = indices == null ? k : indices[k];
      if (!isAccepted(values[k])) {
        throw refusal(weightNames.get(input), values[k]);
      }
      missing = Double.isNaN(values[k]) ? input : missing;
    }
  }

  private boolean isAccepted(double value) {
    return Double.isNaN(value)
        || (scaler == null ? stepper.check().accepts(value) : Math.abs(value) < Scaler.LIMIT);
  }

  private IllegalArgumentException refusal(String name, double value) {
    return scaler == null || Double.isInfinite(value)
        ? stepper.check().refusal('"' + name + '"', value)
        : new IllegalArgumentException('"' + name + "\" is too large to standardise");
  }

  private void end(double target, Use use) {
    if (use != Use.PEEK) {
      lastTarget = Double.isNaN(target) ? lastTarget : target;
      rowsRead++;
    }
  }

  public double prediction() {
    return prediction;
  }

  public double halfWidth() {
    return halfWidth;
  }

  public double baseline() {
    return baseline;
  }

  public @Nullable String missing() {
    return missing < 0 ? null : weightNames.get(missing);
  }

  public void setIntervals(boolean intervals) {
    this.intervals = intervals;
  }

  public Design design() {
    return design;
  }

  public Estimator estimator() {
    return estimator;
  }

  public long rowsRead() {
    return rowsRead;
  }

  public List<String> weightNames() {
    return weightNames;
  }

  /** The weights, in the units of the columns. */
  public double[] weights() {
    double[] weights = estimator.weights();
    if (scaler != null) {
      scaler.unscale(weights);
    }
    return weights;
  }

  public void reset() {
    estimator.reset();

    Arrays.fill(history, Double.NaN);
    lastTarget = 0;
    rowsRead = 0;
    if (scaler != null) {
      scaler.reset();
    }
  }

  public void writeTo(OutputStream stream) throws IOException {
    var out = new CheckpointWriter(stream, KIND);
    design.writeTo(out);
    estimator.writeTo(out);
    out.writeLong(rowsRead);
    out.writeDouble(lastTarget);
    out.writeDouble(explosion.state()[0]);
    for (double value : history) {
      out.writeDouble(value);
    }
    if (scaler != null) {
      scaler.writeTo(out);
    }
    out.finish();
  }

  public static Series readFrom(InputStream stream, Backend backend) throws IOException {
    var in = CheckpointReader.open(stream, KIND);
    Design design = Design.readFrom(in);
    Estimator estimator = Estimator.readFrom(in, backend);
    try {
      if (estimator.size() != design.size()) {
        throw CheckpointException.invalid("its weights do not match its inputs");
      }
      var series = new Series(design, estimator);
      series.readState(in);
      return series;
    } catch (IOException | RuntimeException | Error e) {
      estimator.close();
      throw e;
    }
  }

  public void restore(InputStream stream) throws IOException {
    try {
      var in = CheckpointReader.open(stream, KIND);
      Design saved = Design.readFrom(in);
      if (!saved.equals(design)
          || !saved.columns().targetName().equals(design.columns().targetName())) {
        throw new CheckpointException(
            "the checkpoint has other columns, lags, intercept or scaling");
      }
      estimator.restore(in);
      readState(in);
    } catch (IOException | RuntimeException e) {
      reset();
      throw e;
    }
  }

  private void readState(CheckpointReader in) throws IOException {
    rowsRead = in.readLong();
    lastTarget = in.readFinite();
    explosion.setState(new double[] {in.readFinite(), 0, 0, 0});
    for (int i = 0; i < history.length; i++) {
      history[i] = in.readDouble();
    }
    if (scaler != null) {
      scaler.readFrom(in);
    }
    in.finish();
  }
}
