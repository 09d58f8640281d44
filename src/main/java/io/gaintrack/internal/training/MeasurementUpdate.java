package io.gaintrack.internal.training;

import io.gaintrack.internal.matrix.Vectors;
import java.util.Arrays;
import java.util.List;

/** One EKF step in any of its forms: from gradients and errors to Δw, with P updated. */
public final class MeasurementUpdate {
  /** How the outputs are combined. */
  public enum Method {
    ONE_BY_ONE,
    INVERSION,
    LEMMA
  }

  private final GroupedCovariance p;
  private final Method method;
  private final int[] groups;
  private final double[] gain;
  private double[][] products = new double[0][];

  public MeasurementUpdate(GroupedCovariance p, Method method, int[] groups, int size) {
    this.p = p;
    this.method = method;
    this.groups = groups;
    gain = new double[size];
  }

  /**
   * Adds Δw to {@code change}, which is zero on entry and not finite on return if P has failed.
   *
   * @param h a row for each output: its gradient
   * @param r the measurement variance, 1/η
   */
  public void apply(double[][] h, double[] errors, double r, double[] change) {
    switch (method) {
      case ONE_BY_ONE -> oneByOne(h, errors, r, change);
      case INVERSION -> together(ScalingMatrix.byInversion(h, multiply(h), r), errors, change);
      case LEMMA -> together(ScalingMatrix.byLemma(h, multiply(h), r, groups), errors, change);
    }
  }

  /** Plumer's update. */
  private void oneByOne(double[][] h, double[] errors, double r, double[] change) {
    for (int l = 0; l < h.length; l++) {
      // 1/a = r + Σ hᵢᵀPᵢhᵢ;  kᵢ = aPᵢhᵢ
      p.multiply(h[l], gain);
      double d = r + Vectors.dot(h[l], gain);
      // Δwᵢ += kᵢ(ξ − Σ hⱼᵀΔwⱼ)
      double left = errors[l] - Vectors.dot(h[l], change);
      Vectors.addScaled(change, d > 0 && Double.isFinite(d) ? left / d : Double.NaN, gain);
      // Pᵢ −= kᵢhᵢᵀPᵢ
      p.downdate(gain, d);
    }
  }

  private double[][] multiply(double[][] h) {
    if (products.length != h.length) {
      products = new double[h.length][gain.length];
    }
    for (int l = 0; l < h.length; l++) {
      p.multiply(h[l], products[l]);
    }
    return products;
  }

  /** With A = Σbbᵀ and g = PHb: Δw = PHAξ = Σ g(b·ξ), and Pᵢ −= PᵢHᵢAHᵢᵀPᵢ = Σ gᵢgᵢᵀ. */
  private void together(List<double[]> scaling, double[] errors, double[] change) {
    for (double[] b : scaling) {
      Arrays.fill(gain, 0);
      for (int l = 0; l < b.length; l++) {
        if (b[l] != 0) {
          Vectors.addScaled(gain, b[l], products[l]);
        }
      }
      Vectors.addScaled(change, Vectors.dot(b, errors), gain);
      p.downdate(gain, 1);
    }
  }
}
