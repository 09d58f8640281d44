package io.gaintrack.internal.training;

import io.gaintrack.internal.matrix.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The global scaling matrix A = (rI + Σⱼ HⱼᵀPⱼHⱼ)⁻¹, as vectors b with A = Σbbᵀ. Row l of {@code h}
 * is the gradient of output l, and row l of {@code ph} is P times it.
 */
final class ScalingMatrix {
  private ScalingMatrix() {}

  /** By Cholesky: if the sum is CCᵀ, the vectors are the rows of C⁻¹. */
  static List<double[]> byInversion(double[][] h, double[][] ph, double r) {
    int count = h.length;
    double[][] c = gram(h, ph, 0, h[0].length);
    double[][] inverse = new double[count][count];
    for (int l = 0; l < count; l++) {
      c[l][l] += r;
      inverse[l][l] = 1;
      for (int k = 0; k < l; k++) {
        c[l][k] = (c[l][k] - Vectors.dot(c[l], c[k], 0, k)) / c[k][k];
        Vectors.addScaled(inverse[l], -c[l][k], inverse[k]);
      }
      double square = c[l][l] - Vectors.dot(c[l], c[l], 0, l);
      // An overflow must show: dividing by infinity would only stop the learning.
      c[l][l] = Double.isFinite(square) ? Math.sqrt(square) : Double.NaN;
      for (int k = 0; k <= l; k++) {
        inverse[l][k] /= c[l][l];
      }
    }
    return List.of(inverse);
  }

  /** From A = I/r, by one step of the matrix inversion lemma for each rank-one term of the sum. */
  static List<double[]> byLemma(double[][] h, double[][] ph, double r, int[] groups) {
    int count = h.length;
    double[][] a = new double[count][count];
    for (int l = 0; l < count; l++) {
      a[l][l] = 1 / r;
    }
    double[] av = new double[count];
    int first = 0;
    for (int size : groups) {
      // Symmetric terms keep every denominator at 1 or more.
      for (double[] v : rankOneTerms(gram(h, ph, first, first + size), size)) {
        // (A⁻¹ + vvᵀ)⁻¹ = A − AvvᵀA / (1 + vᵀAv)
        Arrays.setAll(av, l -> Vectors.dot(a[l], v));
        subtractOuter(a, av, 1 / (1 + Vectors.dot(v, av)));
      }
      first += size;
    }
    return rankOneTerms(a, count);
  }

  /** HᵀPH over a range of weights. */
  private static double[][] gram(double[][] h, double[][] ph, int from, int to) {
    double[][] gram = new double[h.length][h.length];
    for (int l = 0; l < h.length; l++) {
      for (int k = 0; k <= l; k++) {
        gram[l][k] = Vectors.dot(h[l], ph[k], from, to);
        gram[k][l] = gram[l][k];
      }
    }
    return gram;
  }

  /** Uses up a positive semidefinite matrix as Σvvᵀ, by Cholesky with the largest pivot first. */
  private static List<double[]> rankOneTerms(double[][] matrix, int mostTerms) {
    List<double[]> terms = new ArrayList<>();
    double rounding = 0;
    while (terms.size() < Math.min(mostTerms, matrix.length)) {
      int pivot = 0;
      for (int l = 1; l < matrix.length; l++) {
        pivot = matrix[l][l] > matrix[pivot][pivot] ? l : pivot;
      }
      double square = matrix[pivot][pivot];
      if (square <= rounding) {
        break;
      }
      rounding = Math.max(rounding, Math.ulp(square));
      double[] v = new double[matrix.length];
      Vectors.addScaled(v, 1 / Math.sqrt(square), matrix[pivot]);
      subtractOuter(matrix, v, 1);
      terms.add(v);
    }
    return terms;
  }

  private static void subtractOuter(double[][] matrix, double[] v, double scale) {
    for (int l = 0; l < v.length; l++) {
      Vectors.addScaled(matrix[l], -scale * v[l], v);
    }
  }
}
