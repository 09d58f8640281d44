package io.gaintrack.internal.kalman;

import io.gaintrack.internal.checkpoint.CheckpointReader;
import io.gaintrack.internal.checkpoint.CheckpointWriter;
import io.gaintrack.internal.engine.Engine;
import io.gaintrack.internal.matrix.Covariance;
import io.gaintrack.internal.runtime.Workspace;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.function.Consumer;

/** The Kalman filter for a random walk, and with Q̂ = λI, LS. Numbers are Sutton's (1992). */
public final class KalmanEngine extends Engine {
  /** A short memory, so that the large errors on the way from θ = 0 soon leave the scale. */
  public static final double SCALE_FORGETTING = 0.97;

  private final double noise;
  private final double priorVariance;
  private final Consumer<Covariance> addDrift;
  private final Covariance p;
  private final MemorySegment theta;
  private final MemorySegment px;

  /**
   * The recent mean of δ²/(R̂ + xᵀPx). It is 1 if R̂ and Q̂ are right, and corrects them if not.
   */
  private final NoiseEstimate errorScale = new NoiseEstimate(SCALE_FORGETTING);

  /**
   * Allocates the state.
   *
   * @param addDrift adds Q̂ to its argument
   */
  public KalmanEngine(
      Workspace space,
      double noise,
      double priorVariance,
      Covariance p,
      Consumer<Covariance> addDrift) {
    super(space);
    this.noise = noise;
    this.priorVariance = priorVariance;
    this.addDrift = addDrift;
    this.p = p;
    theta = space.vector();
    px = space.vector();
  }

  @Override
  public void reset(double[] weights) {
    space.copy(weights, theta);
    px.fill((byte) 0);
    p.reset(priorVariance);
    errorScale.reset();
  }

  @Override
  public double predict(MemorySegment x, long at) {
    return p.dot(theta, x, at);
  }

  @Override
  public int horizon() {
    return p.horizon();
  }

  @Override
  public void foresee(int ahead, MemorySegment x, long at) {
    p.foresee(ahead, x, at);
  }

  @Override
  public boolean learn(MemorySegment x, long at, double y, double delta) {
    double d = noise + p.multiply(x, at, px);
    // (3), (6) θ += δ·Px / (R̂ + xᵀPx)
    p.addScaled(theta, delta / d, px);
    // (7) P += Q̂ − PxxᵀP / (R̂ + xᵀPx)
    p.downdate(px, d);
    addDrift.accept(p);
    errorScale.add(delta * delta / d);
    return d > 0 && Double.isFinite(d + errorScale.variance());
  }

  @Override
  public void flushTiny() {
    space.flushTiny(theta);
  }

  @Override
  public double[] weights() {
    return space.toArray(theta);
  }

  @Override
  public double[] gains() {
    return p.diagonal();
  }

  @Override
  public double halfWidth(MemorySegment x, long at) {
    if (errorScale.isEmpty()) {
      return Double.NaN;
    }
    return errorScale.quantile()
        * Math.sqrt(errorScale.variance() * (noise + p.multiply(x, at, px)));
  }

  @Override
  public double[] standardErrors() {
    double scale = errorScale.isEmpty() ? 1 : errorScale.variance();
    return Arrays.stream(p.diagonal()).map(v -> Math.sqrt(scale * Math.max(v, 0))).toArray();
  }

  @Override
  public void save(CheckpointWriter out) throws IOException {
    space.save(theta, out);
    p.save(out);
    errorScale.save(out);
  }

  @Override
  public void load(CheckpointReader in) throws IOException {
    space.load(theta, in);
    p.load(in);
    errorScale.load(in);
  }
}
