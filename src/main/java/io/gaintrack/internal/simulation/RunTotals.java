package io.gaintrack.internal.simulation;

import java.io.Serializable;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;

/** The exact totals of one setting's runs. */
public final class RunTotals implements Serializable {
  private static final long serialVersionUID = 1;

  /** Each block's squared errors. */
  private final ExactSum[] curve;

  // BigDecimal is exact too. It is slow, but these two are added to once in a run.
  private BigDecimal rmseSum = BigDecimal.ZERO;
  private BigDecimal rmseSquares = BigDecimal.ZERO;
  private int survived;
  private int diverged;

  public RunTotals(Blocks blocks) {
    curve = new ExactSum[blocks.count()];
    Arrays.setAll(curve, _ -> new ExactSum());
  }

  /** Counts a run, from each block's sum of squared errors. */
  public synchronized void add(double[] squares, Blocks blocks, double divergenceLimit) {
    double all = 0;
    double measured = 0;
    for (int block = 0; block < curve.length; block++) {
      all += squares[block];
      measured += block < blocks.firstMeasured() ? 0 : squares[block];
    }
    long steps = blocks.to(curve.length - 1) - blocks.from(blocks.firstMeasured());
    double rmse = Math.sqrt(measured / steps);
    if (!Double.isFinite(all) || rmse > divergenceLimit) {
      diverged++;
      return;
    }
    survived++;
    var exact = new BigDecimal(rmse);
    rmseSum = rmseSum.add(exact);
    rmseSquares = rmseSquares.add(exact.pow(2));
    for (int block = 0; block < curve.length; block++) {
      curve[block].add(squares[block]);
    }
  }

  public void add(RunTotals other) {
    survived += other.survived;
    diverged += other.diverged;
    rmseSum = rmseSum.add(other.rmseSum);
    rmseSquares = rmseSquares.add(other.rmseSquares);
    for (int block = 0; block < curve.length; block++) {
      curve[block].add(other.curve[block]);
    }
  }

  public int diverged() {
    return diverged;
  }

  /** The mean RMSE of the runs that did not diverge; NaN if all did. */
  public double rmse() {
    return survived == 0
        ? Double.NaN
        : rmseSum.divide(BigDecimal.valueOf(survived), MathContext.DECIMAL128).doubleValue();
  }

  public double standardError() {
    // s²/N = (NΣr² − (Σr)²) / (N²(N − 1)). Exact sums leave nothing to cancel.
    double spread =
        BigDecimal.valueOf(survived).multiply(rmseSquares).subtract(rmseSum.pow(2)).doubleValue();
    return survived < 2 ? Double.NaN : Math.sqrt(spread / (survived - 1)) / survived;
  }

  /** A block's sum of squared errors, as a mean over the runs that did not diverge. */
  public double squares(int block) {
    return curve[block].mean(survived);
  }
}
