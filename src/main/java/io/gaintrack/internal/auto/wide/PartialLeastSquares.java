package io.gaintrack.internal.auto.wide;

import io.gaintrack.internal.lowrank.RowMatrix;
import io.gaintrack.internal.matrix.Vectors;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Fits all columns to the window by partial least squares, which is conjugate gradients stopped
 * early. It comes near the exact filter where hundreds of columns each add a little.
 *
 * <p>With prior variances D, a step takes the residual r to the series ZDZᵀr, in two products with
 * the window, and fits that series' new part. The weights are w₀ + DZᵀα, where w₀ is where the
 * round started, and α is kept alongside.
 */
final class PartialLeastSquares {
  static final int MOST_STEPS = 16;

  /** When focused, a column with no weight keeps this share of the mean prior variance. */
  private static final double BACKGROUND = 0.3;

  /** What Zᵀ must multiply next: r, and after the last step α. */
  final double[] operand;

  private final WindowMoments moments;
  private final OrthonormalSeries scores;

  /** Row i is the a for which score i is ZDZᵀa. */
  private final RowMatrix sources;

  private final double[] alpha;
  private final double[] priors;
  private final double[] source;

  /** The last round's. */
  final LinearFit fit;

  private final double[] weights;

  PartialLeastSquares(DenseState state, WindowMoments moments) {
    this.moments = moments;
    operand = state.array(moments.span);
    scores = new OrthonormalSeries(state, MOST_STEPS, moments.span);
    sources = state.matrix(MOST_STEPS + 1, moments.span);
    alpha = state.array(moments.span);
    priors = state.array(moments.columns);
    fit = new LinearFit(state, moments);
    weights = fit.weights;
    source = new double[moments.span];
  }

  /**
   * Starts a round, given the centred y − Zw₀.
   *
   * @param focused whether a column's prior grows with the weight that the last round gave it
   */
  void begin(double[] residual, boolean focused) {
    System.arraycopy(residual, 0, operand, 0, operand.length);
    Arrays.fill(alpha, 0);
    double total = 0;
    for (int j = 0; j < priors.length; j++) {
      priors[j] = focused ? Math.abs(weights[j]) * Math.sqrt(moments.squares[j]) : 0;
      total += priors[j];
    }
    double perMean = total > 0 ? priors.length / total : 0;
    for (int j = 0; j < priors.length; j++) {
      double squares = moments.squares[j];
      priors[j] = squares > 0 ? (BACKGROUND + priors[j] * perMean) / squares : 0;
    }
  }

  /** Turns Zᵀr in one row of {@code products} into DZᵀr in another. */
  void aim(RowMatrix products, int from, int to) {
    for (int j = 0; j < priors.length; j++) {
      products.set(to, j, priors[j] * products.get(from, j));
    }
  }

  /** Takes in ZDZᵀr, which it overwrites. Steps are numbered from 0. */
  void step(int step, boolean last, double[] score) {
    int length = moments.length();
    moments.centre(score);
    double factor = scores.add(step, score, length);
    double slope = Vectors.dot(score, operand);
    sources.write(MOST_STEPS, operand, length);
    sources.combine(0, step, scores.multiples, sources.row(MOST_STEPS), 0, length);
    sources.read(MOST_STEPS, source, length);
    for (int i = 0; i < length; i++) {
      source[i] *= factor;
      alpha[i] += slope * source[i];
      operand[i] = last ? alpha[i] : operand[i] - slope * score[i];
    }
    sources.write(step, source, length);
    moments.centre(operand);
  }

  /** Ends the round, given Zᵀα, and w₀ unless that was 0. */
  void publish(RowMatrix products, int row, double @Nullable [] start) {
    for (int j = 0; j < weights.length; j++) {
      weights[j] = (start == null ? 0 : start[j]) + priors[j] * products.get(row, j);
    }
    fit.centre();
  }
}
