package io.gaintrack.internal.cli.track;

import io.gaintrack.Backend;
import io.gaintrack.Estimator;
import io.gaintrack.internal.checkpoint.AtomicFile;
import io.gaintrack.internal.checkpoint.CheckpointException;
import io.gaintrack.internal.checkpoint.CheckpointReader;
import io.gaintrack.internal.checkpoint.CheckpointWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An estimator with all that it takes to go on where a table left off. */
public final class TrackModel implements AutoCloseable {
  public static final String KIND = "track";

  private final Estimator estimator;
  private Design design;

  /** The target and features of the last rows, newest first; NaN where missing or not yet seen. */
  final double[] history;

  final @Nullable Scaler scaler;

  /** The baseline's prediction. Like the estimator's, it is 0 before any target has been seen. */
  double lastTarget;

  /** The greatest magnitude of a target so far, against which errors count as exploding. */
  double largestTarget;

  long rowsRead;

  /** Takes over the estimator, which must have the design's size. */
  public TrackModel(Design design, Estimator estimator) {
    this.design = design;
    this.estimator = estimator;
    history = new double[design.historySize()];
    Arrays.fill(history, Double.NaN);
    scaler = design.standardize() ? new Scaler(design) : null;
  }

  public Design design() {
    return design;
  }

  /** Replaces the tokens for a missing value. */
  public void setMissing(List<String> tokens) {
    design =
        new Design(
            design.columns(), design.lags(), design.intercept(), design.standardize(), tokens);
  }

  public Estimator estimator() {
    return estimator;
  }

  /** The rows of data that it has been given in all, the skipped ones among them. */
  public long rowsRead() {
    return rowsRead;
  }

  /** The weights, in the units of the table's columns. */
  public double[] weights() {
    double[] weights = estimator.weights();
    if (scaler != null) {
      scaler.unscale(weights);
    }
    return weights;
  }

  public void save(Path file) throws IOException {
    AtomicFile.write(file, this::writeTo);
  }

  private void writeTo(OutputStream stream) throws IOException {
    var out = new CheckpointWriter(stream, KIND);
    design.writeTo(out);
    estimator.writeTo(out);
    out.writeLong(rowsRead);
    out.writeDouble(lastTarget);
    out.writeDouble(largestTarget);
    for (double value : history) {
      out.writeDouble(value);
    }
    if (scaler != null) {
      scaler.writeTo(out);
    }
    out.finish();
  }

  /** Reads the rest of a checkpoint of this {@link #KIND}. */
  public static TrackModel readFrom(CheckpointReader in, Backend backend) throws IOException {
    Design design = Design.readFrom(in);
    Estimator estimator = Estimator.readFrom(in, backend);
    try {
      if (estimator.size() != design.size()) {
        throw CheckpointException.invalid(
            "it has " + estimator.size() + " weights for " + design.size() + " inputs");
      }
      var model = new TrackModel(design, estimator);
      model.readState(in);
      return model;
    } catch (IOException | RuntimeException e) {
      estimator.close();
      throw e;
    }
  }

  private void readState(CheckpointReader in) throws IOException {
    rowsRead = in.readLong();
    lastTarget = in.readFinite();
    largestTarget = in.readFinite();
    for (int i = 0; i < history.length; i++) {
      history[i] = in.readDouble();
    }
    if (scaler != null) {
      scaler.readFrom(in);
    }
    in.finish();
  }

  @Override
  public void close() {
    estimator.close();
  }
}
