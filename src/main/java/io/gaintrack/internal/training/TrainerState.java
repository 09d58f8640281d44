package io.gaintrack.internal.training;

import io.gaintrack.internal.checkpoint.CheckpointException;
import io.gaintrack.internal.checkpoint.CheckpointReader;
import io.gaintrack.internal.checkpoint.CheckpointWriter;
import io.gaintrack.internal.checkpoint.TrainerHeader;
import io.gaintrack.internal.runtime.Workspace;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.List;

/** All that a trainer has learned, and so all that its checkpoint holds. */
public final class TrainerState {
  /** The running mean looks back over about this many errors. */
  private static final double ERROR_MEMORY = 200;

  /** An exact fit must not drive η so high that rounding spoils P. */
  private static final double LEAST_ERROR = 1e-6;

  public final double[] weights;
  public final GroupedCovariance covariance;
  private final boolean squareRoot;
  private final List<Integer> groups;
  private long steps;
  private double recentError = 1;

  public TrainerState(
      Workspace space, double[] weights, int[] groups, boolean squareRoot, double variance) {
    this.weights = weights.clone();
    this.groups = Arrays.stream(groups).boxed().toList();
    this.squareRoot = squareRoot;
    covariance = new GroupedCovariance(space, groups, squareRoot, variance);
  }

  public long steps() {
    return steps;
  }

  /** The running mean of the squared errors: an estimate of the measurement variance 1/η. */
  public double recentError() {
    return recentError;
  }

  /** Records an update that led to these weights, from this many errors. */
  public void advance(double[] next, int errors, double sumOfSquares) {
    System.arraycopy(next, 0, weights, 0, weights.length);
    steps++;
    recentError += (sumOfSquares / errors - recentError) * (errors / (errors + ERROR_MEMORY));
    recentError = Math.max(recentError, LEAST_ERROR);
  }

  public void writeTo(OutputStream stream) throws IOException {
    var out = new CheckpointWriter(stream, TrainerHeader.KIND);
    new TrainerHeader(squareRoot, groups, steps, recentError).writeTo(out);
    for (double weight : weights) {
      out.writeDouble(weight);
    }
    covariance.save(out);
    out.finish();
  }

  public void load(InputStream stream) throws IOException {
    var in = CheckpointReader.open(stream, TrainerHeader.KIND);
    var header = TrainerHeader.readFrom(in);
    if (header.squareRoot() != squareRoot || !header.groups().equals(groups)) {
      throw new CheckpointException("the checkpoint is of another model, coupling or form");
    }
    steps = header.steps();
    recentError = header.recentError();
    for (int j = 0; j < weights.length; j++) {
      weights[j] = in.readFinite();
    }
    covariance.load(in);
    in.finish();
  }
}
