package io.gaintrack.experiment;

import io.gaintrack.Algorithm;
import java.io.Serializable;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The exact totals of one setting's runs. */
final class Scores implements Serializable {
  private static final long serialVersionUID = 1;

  /** Each block's squared errors. */
  private final ExactSum[] curve;

  // BigDecimal is exact too. It is slow, but these two are added to once in a run.
  private BigDecimal rmseSum = BigDecimal.ZERO;
  private BigDecimal rmseSquares = BigDecimal.ZERO;
  private int survived;
  private int diverged;

  Scores(Blocks blocks) {
    curve = new ExactSum[blocks.count()];
    Arrays.setAll(curve, _ -> new ExactSum());
  }

  /** Counts a run, from each block's sum of squared errors. */
  synchronized void add(double[] squares, Blocks blocks, double divergenceLimit) {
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

  void add(Scores other) {
    survived += other.survived;
    diverged += other.diverged;
    rmseSum = rmseSum.add(other.rmseSum);
    rmseSquares = rmseSquares.add(other.rmseSquares);
    for (int block = 0; block < curve.length; block++) {
      curve[block].add(other.curve[block]);
    }
  }

  Outcome outcome(Algorithm algorithm, Blocks blocks) {
    if (survived == 0) {
      return new Outcome(algorithm, Double.NaN, Double.NaN, diverged, List.of());
    }
    List<CurvePoint> points = new ArrayList<>();
    for (int block = 0; block < curve.length; block++) {
      long from = blocks.from(block);
      long to = blocks.to(block);
      points.add(new CurvePoint(from, to, Math.sqrt(curve[block].mean(survived) / (to - from))));
    }
    var runs = BigDecimal.valueOf(survived);
    double mean = rmseSum.divide(runs, MathContext.DECIMAL128).doubleValue();
    // s²/N = (NΣr² − (Σr)²) / (N²(N − 1)). Exact sums leave nothing to cancel.
    double spread = runs.multiply(rmseSquares).subtract(rmseSum.pow(2)).doubleValue();
    double standardError =
        survived < 2 ? Double.NaN : Math.sqrt(spread / (survived - 1)) / survived;
    return new Outcome(algorithm, mean, standardError, diverged, points);
  }
}
