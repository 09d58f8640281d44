package io.gaintrack.internal.kalman;

import io.gaintrack.internal.checkpoint.CheckpointReader;
import io.gaintrack.internal.checkpoint.CheckpointWriter;
import io.gaintrack.internal.engine.Engine;
import io.gaintrack.internal.matrix.InformationFactor;
import io.gaintrack.internal.matrix.Projection;
import io.gaintrack.internal.runtime.RealF64;
import io.gaintrack.internal.runtime.Workspace;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Movellan's sequential least squares, equations (9) to (11), on a factor of f_xx/(1 − γ). */
public final class RlsEngine extends Engine {
  /** Inputs and targets of this size or more are refused. */
  public static final double INPUT_LIMIT = 1e20;

  private final double gamma;
  private final double priorInformation;
  private final InformationFactor factor;
  private final Projection projection;
  private final Forgetting forgetting;
  private final NoiseEstimate noise;
  private final PivotOrder order;
  private final @Nullable Wavefront wavefront;

  /** The next of the rows that the wavefront has already included, or ROWS if none is left. */
  private int turn = Wavefront.ROWS;

  /** The row that the factor last predicted: an interval and an update then share one pass. */
  private final MemorySegment predictedRow;

  /** The prediction for that row, or NaN once the factor has moved on. */
  private double prediction = Double.NaN;

  /**
   * Allocates the state.
   *
   * @param priorInformation P(0)⁻¹ is this times I; 0 is the exact start
   */
  public RlsEngine(Workspace space, double gamma, double priorInformation) {
    super(space);
    this.gamma = gamma;
    this.priorInformation = priorInformation;
    factor = new InformationFactor(space);
    projection = new Projection(space, factor);
    forgetting = new Forgetting(space, gamma);
    noise = new NoiseEstimate(gamma);
    order = new PivotOrder(space);
    wavefront = space.simd() ? new Wavefront(space, factor, forgetting, gamma) : null;
    predictedRow = space.vector();
  }

  @Override
  public void reset(double[] weights) {
    factor.reset(priorInformation);
    factor.moveTo(weights);
    turn = Wavefront.ROWS;
    forgetting.reset();
    noise.reset();
    order.reset();
    prediction = Double.NaN;
  }

  @Override
  public double predict(MemorySegment x, long at) {
    double result = prepare(x, at);
    MemorySegment.copy(x, at, predictedRow, 0, space.n() * RealF64.BYTES);
    prediction = result;
    return result;
  }

  @Override
  public int horizon() {
    return wavefront == null ? 0 : Wavefront.ROWS;
  }

  @Override
  public void foresee(int ahead, MemorySegment x, long at) {
    if (wavefront != null) {
      wavefront.setRow(ahead, order.arrange(x, at), 0);
    }
  }

  @Override
  public void promise(double[] targets, int count) {
    if (wavefront != null
        && count == Wavefront.ROWS
        && !isBlank()
        && !order.hasRival()
        && wavefront.include(targets)) {
      turn = 0;
    }
  }

  @Override
  public double prepare(MemorySegment x, long at) {
    if (wavefront != null && turn < Wavefront.ROWS) {
      return wavefront.prediction(turn);
    }
    long bytes = space.n() * RealF64.BYTES;
    if (!Double.isNaN(prediction)
        && MemorySegment.mismatch(x, at, at + bytes, predictedRow, 0, bytes) < 0) {
      return prediction;
    }
    prediction = Double.NaN;
    MemorySegment row = order.arrange(x, at);
    if (order.misleads(x, at)) {
      // The level stays, though it is with a column that has moved.
      RealF64.set(row, 0, 1);
    }
    return projection.predict(row, 0);
  }

  @Override
  public boolean learn(MemorySegment x, long at, double y, double error) {
    prediction = Double.NaN;
    double share;
    if (wavefront != null && turn < Wavefront.ROWS) {
      share = wavefront.share(turn++);
    } else {
      share = include(x, at, y);
    }
    if (share > 0) {
      noise.add(share * error * error);
    }
    return share >= 0 && (noise.isEmpty() || Double.isFinite(noise.variance()));
  }

  private double include(MemorySegment x, long at, double y) {
    if (isBlank()) {
      factor.putFirst(order.choose(x, at));
    }
    order.observe(x, at);
    MemorySegment row = order.arrange(x, at);
    forgetting.apply(factor, row, 0);
    return factor.include(row, 0, y);
  }

  /** Whether neither a prior nor any row has said anything. */
  private boolean isBlank() {
    for (int i = 0; i < space.n(); i++) {
      if (factor.pivot(i) > 0) {
        return false;
      }
    }
    return true;
  }

  @Override
  public void flushTiny() {
    factor.flushTiny();
  }

  @Override
  public double[] weights() {
    return order.restore(factor.solve());
  }

  @Override
  public double[] gains() {
    prediction = Double.NaN;
    return order.restore(projection.variances(0));
  }

  @Override
  public double halfWidth(MemorySegment x, long at) {
    if (noise.isEmpty()) {
      return Double.NaN;
    }
    if (order.misleads(x, at)) {
      return Double.POSITIVE_INFINITY;
    }
    predict(x, at);
    return noise.quantile() * Math.sqrt(noise.variance() * (1 + projection.leverage() / gamma));
  }

  @Override
  public double @Nullable [] standardErrors() {
    if (noise.isEmpty()) {
      return null;
    }
    prediction = Double.NaN;
    return Arrays.stream(order.restore(projection.variances()))
        .map(p -> Double.isInfinite(p) ? p : Math.sqrt(noise.variance() * p))
        .toArray();
  }

  @Override
  public void save(CheckpointWriter out) throws IOException {
    factor.save(out);
    forgetting.save(out);
    noise.save(out);
    order.save(out);
  }

  @Override
  public void load(CheckpointReader in) throws IOException {
    factor.load(in);
    forgetting.load(in);
    noise.load(in);
    order.load(in);
  }
}
