package io.gaintrack.internal.auto.wide;

import java.util.Arrays;

/**
 * Recursive least squares on a constant and the first 2, 4, … 32 of some inputs, all from one
 * factor. The Gram matrix of (constant, inputs, target) is RᵀDR with R unit upper triangular, and
 * each regression reads only a leading part of it.
 */
final class NestedRegressions {
  static final int[] SIZES = {2, 4, 8, 16, 32};

  /** The terms of a row: the constant, the inputs, and the target. */
  static final int TERMS = ForwardSelection.MOST + 2;

  static final int TARGET = TERMS - 1;

  /** Each term's squares are raised by this share, which keeps rounding out of the pivots. */
  private static final double RIDGE = 1e-13;

  /** The share of its weight that a row keeps from one row to the next. */
  static final double KEEP = 0.997;

  /** R, row by row, with D in place of its diagonal. */
  final double[] factor;

  private final double[] rest = new double[TERMS];

  NestedRegressions(DenseState state) {
    factor = state.array(TERMS * TERMS);
  }

  /** Factors the Gram matrix, whose upper triangle the caller has put in {@link #factor}. */
  void factorise() {
    for (int i = 0; i < TARGET; i++) {
      rest[i] = RIDGE * factor[i * TERMS + i];
    }
    for (int i = 0; i < TARGET; i++) {
      int row = i * TERMS;
      double pivot = Math.max(factor[row + i], 0) + rest[i];
      factor[row + i] = pivot;
      for (int j = i + 1; j < TERMS; j++) {
        double ratio = pivot > 0 ? factor[row + j] / pivot : 0;
        for (int k = j; k < TERMS; k++) {
          factor[j * TERMS + k] -= ratio * factor[row + k];
        }
        factor[row + j] = ratio;
      }
    }
  }

  /** Puts each regression's prediction in {@code out}, from index {@code at}. */
  void predict(double[] terms, double[] out, int at) {
    System.arraycopy(terms, 0, rest, 0, TARGET);
    rest[TARGET] = 0;
    int i = 0;
    for (int size : SIZES) {
      for (; i <= size; i++) {
        double own = rest[i];
        for (int j = i + 1; j < TERMS; j++) {
          rest[j] -= own * factor[i * TERMS + j];
        }
      }
      out[at++] = -rest[TARGET];
    }
  }

  /** Takes in a row, by Gentleman's rotations without square roots. */
  void learn(double[] terms) {
    System.arraycopy(terms, 0, rest, 0, TERMS);
    double weight = 1;
    for (int i = 0; i < TARGET; i++) {
      int row = i * TERMS;
      double own = rest[i];
      double before = KEEP * factor[row + i];
      double pivot = before + weight * own * own;
      factor[row + i] = pivot;
      if (pivot > 0) {
        double gain = weight * own / pivot;
        weight *= before / pivot;
        for (int j = i + 1; j < TERMS; j++) {
          rest[j] -= own * factor[row + j];
          factor[row + j] += gain * rest[j];
        }
      }
    }
  }

  /**
   * Returns the terms' weights, mixed by the regressions' shares from index {@code at}. The array
   * is its own, and is soon overwritten.
   */
  double[] weights(double[] shares, int at) {
    double[] weights = rest;
    Arrays.fill(weights, 0);
    for (int i = TARGET - 1; i >= 0; i--) {
      for (int k = 0; k < SIZES.length; k++) {
        weights[i] += i <= SIZES[k] ? shares[at + k] * factor[i * TERMS + TARGET] : 0;
      }
      for (int j = i + 1; j < TARGET; j++) {
        weights[i] -= factor[i * TERMS + j] * weights[j];
      }
    }
    return weights;
  }

  void clear() {
    Arrays.fill(factor, 0);
  }
}
