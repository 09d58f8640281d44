package io.gaintrack.internal.kalman;

import static io.gaintrack.internal.runtime.RealF64.BYTES;

import io.gaintrack.internal.checkpoint.CheckpointReader;
import io.gaintrack.internal.checkpoint.CheckpointWriter;
import io.gaintrack.internal.engine.Engine;
import io.gaintrack.internal.matrix.Projection;
import io.gaintrack.internal.runtime.RealF64;
import io.gaintrack.internal.runtime.Workspace;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Least squares on the last W rows. A step rotates the new row in and the oldest out. Taking a row
 * out magnifies rounding, so the fit is made afresh from {@link WindowRows} once in each block, and
 * at once when a row that it leaned on has left.
 *
 * <p>The factor has the last column first. That is where a tracker puts the intercept, and what the
 * rows do not tell apart goes to the earliest column.
 */
public final class SlidingRlsEngine extends Engine {
  /** How far a pivot may fall from its peak, and so how much rounding may grow, between refits. */
  private static final double MOST_SHRINKAGE = 16;

  /** The same for the residuals' sum of squares, which falls when a wild target leaves. */
  private static final double MOST_RESIDUAL_SHRINKAGE = 1024;

  /** Residuals under this share of the fitted sum of squares are rounding, and rise and fall. */
  private static final double EXACT_FIT = 1e-26;

  private final int n;
  private final double priorInformation;
  private final WindowRows rows;
  private final RowFit fit;
  private final Projection projection;

  /** [x y], in the factor's order. */
  private final MemorySegment row;

  /** The weights that it started from, which stand where the window says nothing. */
  private final double[] start;

  /** The largest value of each pivot since the last refit, and last that of the residuals' sum. */
  private final double[] peaks;

  /**
   * Allocates the state.
   *
   * @param priorInformation this times I is added to Σxxᵀ, and never leaves the window
   */
  public SlidingRlsEngine(Workspace space, int window, double priorInformation) {
    super(space);
    this.priorInformation = priorInformation;
    n = space.n();
    rows = new WindowRows(space, window);
    fit = new RowFit(space);
    projection = new Projection(space, fit.factor);
    row = space.resized(n + 1).vector();
    start = new double[n];
    peaks = new double[n + 1];
  }

  /** About how many numbers it holds. */
  public static double stateSize(double n, double window) {
    return 1.5 * window * (n + 1) + 2.5 * n * (n + 10);
  }

  @Override
  public void reset(double[] weights) {
    Arrays.setAll(start, i -> weights[(i + n - 1) % n]);
    rows.reset();
    clearFit();
  }

  private void clearFit() {
    fit.reset(priorInformation);
    fit.factor.moveTo(start);
    Arrays.fill(peaks, 0);
  }

  private MemorySegment arrange(MemorySegment x, long at) {
    MemorySegment.copy(x, at, row, BYTES, (n - 1) * BYTES);
    RealF64.set(row, 0, RealF64.get(x, at, n - 1));
    return row;
  }

  private double[] inColumnOrder(double[] arranged) {
    double[] values = new double[n];
    Arrays.setAll(values, i -> arranged[(i + 1) % n]);
    return values;
  }

  @Override
  public double predict(MemorySegment x, long at) {
    return projection.predict(arrange(x, at), 0);
  }

  @Override
  public boolean learn(MemorySegment x, long at, double y, double error) {
    RealF64.set(arrange(x, at), n, y);
    fit.add(row, 0);
    boolean slides = rows.isFull();
    boolean accurate = !slides || removeOldest();
    rows.add(row);
    if (slides && (!accurate || rows.isAtBlock())) {
      clearFit();
      rows.addAllTo(fit);
    }
    return Double.isFinite(fit.residualSquares());
  }

  /** Returns whether the fit is still accurate. */
  private boolean removeOldest() {
    for (int i = 0; i < n; i++) {
      peaks[i] = Math.max(peaks[i], fit.factor.pivot(i));
    }
    peaks[n] = Math.max(peaks[n], fit.residualSquares());
    boolean accurate = rows.removeOldest(fit) <= MOST_SHRINKAGE;
    for (int i = 0; i < n; i++) {
      accurate &= MOST_SHRINKAGE * fit.factor.pivot(i) >= peaks[i];
    }
    double squares = fit.residualSquares() + EXACT_FIT * fit.fittedSquares();
    return accurate && MOST_RESIDUAL_SHRINKAGE * squares >= peaks[n];
  }

  @Override
  public double[] weights() {
    return inColumnOrder(fit.factor.solve());
  }

  @Override
  public double[] gains() {
    return inColumnOrder(projection.variances(0));
  }

  /** The residuals' degrees of freedom. */
  private int freedom() {
    return rows.count() - (priorInformation > 0 ? 0 : fit.rank());
  }

  private double noise() {
    return Math.max(0, fit.residualSquares()) / freedom();
  }

  @Override
  public double halfWidth(MemorySegment x, long at) {
    if (freedom() < 1) {
      return Double.NaN;
    }
    predict(x, at);
    return NoiseEstimate.quantile(freedom()) * Math.sqrt(noise() * (1 + projection.leverage()));
  }

  @Override
  public double @Nullable [] standardErrors() {
    if (freedom() < 1) {
      return null;
    }
    double noise = noise();
    return Arrays.stream(inColumnOrder(projection.variances()))
        .map(p -> Double.isInfinite(p) ? p : Math.sqrt(noise * p))
        .toArray();
  }

  @Override
  public void save(CheckpointWriter out) throws IOException {
    for (double value : start) {
      out.writeDouble(value);
    }
    for (double value : peaks) {
      out.writeDouble(value);
    }
    fit.save(out);
    rows.save(out);
  }

  @Override
  public void load(CheckpointReader in) throws IOException {
    for (int i = 0; i < n; i++) {
      start[i] = in.readFinite();
    }
    for (int i = 0; i <= n; i++) {
      peaks[i] = in.readNonNegative();
    }
    fit.load(in);
    rows.load(in);
  }
}
