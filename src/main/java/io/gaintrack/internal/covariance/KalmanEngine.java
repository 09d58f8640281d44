package io.gaintrack.internal.covariance;

import io.gaintrack.internal.Engine;
import io.gaintrack.internal.Workspace;
import io.gaintrack.internal.checkpoint.CheckpointReader;
import io.gaintrack.internal.checkpoint.CheckpointWriter;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.function.Consumer;

/** The Kalman filter for a random walk, and with Q̂ = λI, LS. Numbers are Sutton's (1992). */
public final class KalmanEngine extends Engine {
  private static final double NORMAL_95 = 1.959963984540054;

  /** The error scale remembers about this many steps. */
  private static final double SCALE_MEMORY = 500;

  private final double noise;
  private final Consumer<Covariance> addDrift;
  private final Covariance p;
  private final MemorySegment theta;
  private final MemorySegment px;

  /**
   * The recent mean of δ²/(R̂ + xᵀPx). It is 1 if R̂ and Q̂ are right, and corrects them if not.
   */
  private double errorScale;

  private double errorCount;

  /**
   * Allocates the state.
   *
   * @param addDrift adds Q̂ to its argument
   */
  public KalmanEngine(Workspace space, double noise, Consumer<Covariance> addDrift) {
    super(space);
    this.noise = noise;
    this.addDrift = addDrift;
    p = Covariance.create(space);
    theta = space.vector();
    px = space.vector();
  }

  @Override
  public void reset(double[] weights) {
    space.copy(weights, theta);
    px.fill((byte) 0);
    p.reset(0);
    errorScale = 1;
    errorCount = 1;
  }

  @Override
  public double predict(MemorySegment x, long at) {
    return p.dot(theta, x, at);
  }

  @Override
  public boolean learn(MemorySegment x, long at, double y, double delta) {
    double d = noise + p.multiply(x, at, px);
    // (3), (6) θ += δ·Px / (R̂ + xᵀPx)
    p.addScaled(theta, delta / d, px);
    // (7) P += Q̂ − PxxᵀP / (R̂ + xᵀPx)
    p.downdate(px, d);
    addDrift.accept(p);
    errorCount = Math.min(errorCount + 1, SCALE_MEMORY);
    errorScale += (delta * delta / d - errorScale) / errorCount;
    return d > 0 && Double.isFinite(d + errorScale);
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
    return NORMAL_95 * Math.sqrt(errorScale * (noise + p.multiply(x, at, px)));
  }

  @Override
  public double[] standardErrors() {
    return Arrays.stream(p.diagonal()).map(v -> Math.sqrt(errorScale * Math.max(v, 0))).toArray();
  }

  @Override
  public void save(CheckpointWriter out) throws IOException {
    space.save(theta, out);
    p.save(out);
    out.writeDouble(errorScale);
    out.writeDouble(errorCount);
  }

  @Override
  public void load(CheckpointReader in) throws IOException {
    space.load(theta, in);
    p.load(in);
    errorScale = in.readFinite();
    errorCount = in.readFinite();
  }
}
