package io.gaintrack.internal.signal;

/**
 * The tree of factors behind {@link Fft}. Node 1 is the polynomial z^F − i. Node j, z^2h − ζ², has
 * the children 2j, z^h − ζ, and 2j + 1, z^h + ζ. The leaves F to 2F − 1 are the bins.
 */
final class Roots {
  final int bins;

  /** The real and imaginary parts of each inner node's ζ. */
  final float[] cos;

  final float[] sin;

  Roots(int bins) {
    this.bins = bins;
    cos = new float[bins];
    sin = new float[bins];
    for (int node = 1; node < bins; node++) {
      double angle = angle(2 * node);
      cos[node] = (float) StrictMath.cos(angle);
      sin[node] = (float) StrictMath.sin(angle);
    }
  }

  /** The argument of the constant c in a node's polynomial zⁿ − c, from 0 to 2π. */
  private static double angle(int node) {
    int width = Integer.highestOneBit(node);
    int reversed = Integer.reverse(node) >>> 1 >>> Integer.numberOfLeadingZeros(node);
    return Math.PI * (4.0 * reversed + 1) / (2.0 * width);
  }

  /** The ω, from −π to π, for which a bin holds Σ xₙ·e^(iωn). */
  double frequency(int bin) {
    double angle = angle(bins + bin);
    return angle > Math.PI ? angle - 2 * Math.PI : angle;
  }

  /** The bins, from the lowest |ω| to the highest. */
  int[] binsByPitch() {
    int[] order = new int[bins];
    for (int bin = 0; bin < bins; bin++) {
      order[(int) (Math.abs(frequency(bin)) / Math.PI * bins)] = bin;
    }
    return order;
  }
}
