package io.gaintrack.internal.smoothing;

import io.gaintrack.internal.matrix.Vectors;
import java.util.Arrays;

/**
 * Small symmetric matrices on the heap, held in full. A vector may have spare values at its end.
 */
final class Symmetric {
  private Symmetric() {}

  /** Sets {@code out} to Mv. */
  static void multiply(double[][] matrix, double[] v, double[] out) {
    Arrays.fill(out, 0);
    for (int i = 0; i < matrix.length; i++) {
      Vectors.addScaled(out, v[i], matrix[i]);
    }
  }

  /**
   * M = (I − gaᵀ)M(I − agᵀ) + extra·ggᵀ, in O(n) for each entry of g that is not 0.
   *
   * @param work room for n values
   */
  static void transform(double[][] matrix, double[] g, double[] a, double extra, double[] work) {
    multiply(matrix, a, work);
    // With h = Ma − (aᵀMa + extra)·g/2, the change is −ghᵀ − hgᵀ.
    Vectors.addScaled(work, -(Vectors.dot(work, a) + extra) / 2, g);
    for (int i = 0; i < matrix.length; i++) {
      if (g[i] != 0) {
        Vectors.addScaled(matrix[i], -g[i], work);
        for (int j = 0; j < matrix.length; j++) {
          matrix[j][i] -= g[i] * work[j];
        }
      }
    }
  }
}
