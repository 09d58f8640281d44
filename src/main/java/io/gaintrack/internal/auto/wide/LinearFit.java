package io.gaintrack.internal.auto.wide;

import io.gaintrack.internal.auto.State;
import io.gaintrack.internal.matrix.Vectors;

/** A weight for every column, and an intercept, which stay fixed from one round to the next. */
final class LinearFit {
  final double[] weights;
  private final State.Cell intercept;
  private final WindowMoments moments;

  LinearFit(DenseState state, WindowMoments moments) {
    this.moments = moments;
    weights = state.array(moments.columns);
    intercept = state.cell();
  }

  /** Sets the intercept so that the fit passes through the means of the stretch. */
  void centre() {
    intercept.value = moments.targetMean() - Vectors.dot(weights, moments.means);
  }

  /** Moves this share of the way to another fit. */
  void approach(LinearFit other, double share) {
    for (int j = 0; j < weights.length; j++) {
      weights[j] = (1 - share) * weights[j] + share * other.weights[j];
    }
    centre();
  }

  double predict(double[] row) {
    // Four sums, since one would wait on each addition.
    double a = 0;
    double b = 0;
    double c = 0;
    double d = 0;
    int j = 0;
    for (; j + 4 <= weights.length; j += 4) {
      a += weights[j] * row[j];
      b += weights[j + 1] * row[j + 1];
      c += weights[j + 2] * row[j + 2];
      d += weights[j + 3] * row[j + 3];
    }
    return intercept.value + (a + b) + (c + d) + Vectors.dot(weights, row, j, weights.length);
  }

  /** Adds this share of its weights to {@code total}, and returns that of its intercept. */
  double addWeights(double share, double[] total) {
    Vectors.addScaled(total, share, weights);
    return share * intercept.value;
  }
}
