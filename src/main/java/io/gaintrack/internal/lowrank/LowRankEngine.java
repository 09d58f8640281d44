package io.gaintrack.internal.lowrank;

import io.gaintrack.internal.checkpoint.CheckpointReader;
import io.gaintrack.internal.checkpoint.CheckpointWriter;
import io.gaintrack.internal.engine.Engine;
import io.gaintrack.internal.kalman.KalmanEngine;
import io.gaintrack.internal.kalman.NoiseEstimate;
import io.gaintrack.internal.runtime.Workspace;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;

/** low-rank: a {@link LowRankFilter}, on the inputs as they are and with no level. */
public final class LowRankEngine extends Engine {
  private final double noise;
  private final MemorySegment row;
  private final LowRankFilter filter;
  private double prediction;

  /** The recent mean of δ²/(R̂ + xᵀPx), as in the {@link KalmanEngine}. */
  private final NoiseEstimate errorScale = new NoiseEstimate(KalmanEngine.SCALE_FORGETTING);

  /** Allocates a filter with P(0) = prior·I, Q̂ = drift·I and R̂ = noise. */
  public LowRankEngine(Workspace space, int rank, double prior, double drift, double noise) {
    super(space);
    this.noise = noise;
    row = space.vector();
    var assumed = new LowRankFilter.Assumptions(prior / noise, drift / noise, 0);
    filter = new LowRankFilter(space, space.n(), rank, assumed, row);
  }

  @Override
  public void reset(double[] weights) {
    filter.reset(false);
    space.copy(weights, filter.weights());
    errorScale.reset();
  }

  @Override
  public double predict(MemorySegment x, long at) {
    MemorySegment.copy(x, at, row, 0, row.byteSize());
    prediction = filter.predict();
    return prediction;
  }

  @Override
  public boolean learn(MemorySegment x, long at, double y, double delta) {
    boolean finite = filter.learn(y, prediction, 0);
    errorScale.add(delta * delta / (noise * filter.lastVariance()));
    return finite && Double.isFinite(errorScale.variance());
  }

  @Override
  public void flushTiny() {
    space.flushTiny(filter.weights());
  }

  @Override
  public double[] weights() {
    return space.toArray(filter.weights());
  }

  @Override
  public double[] gains() {
    return Arrays.stream(filter.diagonal()).map(variance -> variance * noise).toArray();
  }

  @Override
  public double halfWidth(MemorySegment x, long at) {
    if (errorScale.isEmpty()) {
      return Double.NaN;
    }
    MemorySegment.copy(x, at, row, 0, row.byteSize());
    return errorScale.quantile()
        * Math.sqrt(errorScale.variance() * noise * filter.varianceAtRow());
  }

  @Override
  public void save(CheckpointWriter out) throws IOException {
    filter.save(out);
    errorScale.save(out);
  }

  @Override
  public void load(CheckpointReader in) throws IOException {
    filter.load(in);
    errorScale.load(in);
  }
}
