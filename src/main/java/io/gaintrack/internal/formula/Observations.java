package io.gaintrack.internal.formula;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;

/**
 * The rows that a formula is fitted to. Each holds the formula's variables, then the response, and
 * last the weight 1/σ of its residual.
 */
public record Observations(List<double[]> rows) {
  /** The highest and the lowest responses that a sample keeps, lest it miss a narrow peak. */
  private static final int EXTREMES = 12;

  public static double response(double[] row) {
    return row[row.length - 2];
  }

  public static double weight(double[] row) {
    return row[row.length - 1];
  }

  /** About so many rows, one at random from each stretch, so that no wave is aliased. */
  double[][] sample(int count, SplittableRandom random) {
    int size = rows.size();
    if (size <= count + 2 * EXTREMES) {
      return rows.toArray(double[][]::new);
    }
    double[] sorted = rows.stream().mapToDouble(Observations::response).sorted().toArray();
    List<double[]> sample = new ArrayList<>();
    for (double[] row : rows) {
      if (response(row) < sorted[EXTREMES] || response(row) > sorted[size - 1 - EXTREMES]) {
        sample.add(row);
      }
    }
    for (long i = 0; i < count; i++) {
      sample.add(rows.get((int) random.nextLong(i * size / count, (i + 1) * size / count)));
    }
    return sample.toArray(double[][]::new);
  }

  /** The weighted sum of squares about the weighted mean. */
  public double totalSquares() {
    double weights = 0;
    double mean = 0;
    double squares = 0;
    for (double[] row : rows) {
      double w = weight(row) * weight(row);
      double step = response(row) - mean;
      weights += w;
      mean += step * (w / weights);
      squares += w * step * (response(row) - mean);
    }
    return squares;
  }
}
