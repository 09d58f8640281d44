package io.gaintrack.internal.formula;

import io.gaintrack.internal.matrix.Vectors;
import io.gaintrack.internal.runtime.Checks;
import java.util.BitSet;

/**
 * Variable projection: for any values of the other parameters, those that enter linearly are solved
 * for, so a search need cover only the others.
 */
final class VariableProjection {
  /** A column with less than this share of its length left depends on the earlier ones. */
  private static final double DEPENDENT = 1e-11;

  private static final int MOST_REJECTIONS = 7;

  private final Formula formula;
  private final double[][] rows;
  private final int[] linear;
  private final int[] others;
  private final double[] lower;
  private final double[] upper;
  private final double[] gradient;

  /** Orthonormal columns Q, and the triangle R, of the linear parameters' columns. */
  private final double[][] q;

  private final double[][] r;
  private final double[][] jacobian;

  /** The weighted residuals after the last {@link #solve}. */
  final double[] residuals;

  private long work;

  VariableProjection(
      Formula formula, Structure structure, double[][] rows, double[] lower, double[] upper) {
    this.formula = formula;
    this.rows = rows;
    this.lower = lower;
    this.upper = upper;
    linear = structure.linear;
    others = structure.roles.stream().mapToInt(Structure.Role::parameter).toArray();
    gradient = new double[lower.length];
    q = new double[linear.length][rows.length];
    r = new double[linear.length][linear.length];
    jacobian = new double[others.length][rows.length];
    residuals = new double[rows.length];
  }

  /** The arithmetic so far, in about the cost of one node of the formula at one row. */
  long work() {
    return work;
  }

  /** Sets the linear parameters, and gives the sum of squares: infinite outside the domain. */
  double solve(double[] theta) {
    var held = new BitSet();
    while (true) {
      double rss = solve(theta, held);
      int before = held.cardinality();
      for (int j : linear) {
        if (theta[j] < lower[j] || theta[j] > upper[j]) {
          theta[j] = Math.clamp(theta[j], lower[j], upper[j]);
          held.set(j);
        }
      }
      if (held.cardinality() == before) {
        return rss;
      }
    }
  }

  private double solve(double[] theta, BitSet held) {
    for (int j : linear) {
      theta[j] = held.get(j) ? theta[j] : 0;
    }
    if (!differentiate(theta, linear, q, true)) {
      return Double.POSITIVE_INFINITY;
    }
    double[] along = new double[linear.length];
    for (int k = 0; k < linear.length; k++) {
      orthonormalise(k, held.get(linear[k]));
      along[k] = remove(q[k], residuals);
    }
    for (int k = linear.length - 1; k >= 0; k--) {
      for (int later = k + 1; later < linear.length; later++) {
        along[k] -= r[k][later] * along[later];
      }
      along[k] = r[k][k] == 0 ? 0 : along[k] / r[k][k];
      theta[linear[k]] += along[k];
    }
    double rss = Vectors.dot(residuals, residuals);
    return Double.isFinite(rss) && Checks.allFinite(along) ? rss : Double.POSITIVE_INFINITY;
  }

  /** Fills a column for each parameter; false if any entry is not finite. */
  private boolean differentiate(
      double[] theta, int[] parameters, double[][] columns, boolean withResiduals) {
    work += (long) rows.length * (formula.tape().length + theta.length * theta.length / 8);
    for (int i = 0; i < rows.length; i++) {
      double weight = Observations.weight(rows[i]);
      double value = formula.gradient(theta, rows[i], gradient);
      boolean finite = Double.isFinite(value);
      if (withResiduals) {
        residuals[i] = weight * (Observations.response(rows[i]) - value);
      }
      for (int k = 0; k < parameters.length; k++) {
        columns[k][i] = weight * gradient[parameters[k]];
        finite &= Double.isFinite(columns[k][i]);
      }
      if (!finite) {
        return false;
      }
    }
    return true;
  }

  /** Modified Gram-Schmidt. The column is scaled first, as its squares may overflow. */
  private void orthonormalise(int k, boolean held) {
    double[] column = q[k];
    double largest = 0;
    for (double value : column) {
      largest = Math.max(largest, Math.abs(value));
    }
    boolean idle = held || largest < Double.MIN_NORMAL;
    scale(column, idle ? 0 : 1 / largest);
    for (int earlier = 0; earlier < k; earlier++) {
      r[earlier][k] = largest * remove(q[earlier], column);
    }
    double length = Math.sqrt(Vectors.dot(column, column));
    scale(column, length > DEPENDENT ? 1 / length : 0);
    r[k][k] = length > DEPENDENT ? largest * length : 0;
  }

  private static double remove(double[] unit, double[] from) {
    double along = Vectors.dot(unit, from);
    Vectors.addScaled(from, -along, unit);
    return along;
  }

  private static void scale(double[] vector, double factor) {
    for (int i = 0; i < vector.length; i++) {
      vector[i] *= factor;
    }
  }

  /**
   * Moves θ downhill by Levenberg-Marquardt steps in the other parameters, whose Jacobian is taken
   * without the part that the linear ones can undo, and gives the sum of squares.
   */
  double descend(double[] theta, int steps, double tolerance) {
    double rss = solve(theta);
    double damping = 1e-2;
    int m = others.length;
    for (int step = 0; step < steps && Double.isFinite(rss); step++) {
      if (!differentiate(theta, others, jacobian, false)) {
        break;
      }
      double[][] normal = new double[m][m + 1];
      for (int k = 0; k < m; k++) {
        for (double[] unit : q) {
          remove(unit, jacobian[k]);
        }
        for (int l = 0; l <= k; l++) {
          normal[k][l] = Vectors.dot(jacobian[k], jacobian[l]);
          normal[l][k] = normal[k][l];
        }
        normal[k][m] = Vectors.dot(jacobian[k], residuals);
      }
      double before = rss;
      for (int rejected = 0; rss == before && rejected < MOST_REJECTIONS; rejected++) {
        double[] trial = stepped(theta, normal, damping);
        double trialRss = solve(trial);
        if (trialRss < rss) {
          rss = trialRss;
          System.arraycopy(trial, 0, theta, 0, theta.length);
          damping = Math.max(damping / 10, 1e-14);
        } else {
          damping *= 4 << rejected;
        }
      }
      if (rss == before || (before - rss < tolerance * rss && damping < 1)) {
        break;
      }
    }
    return rss;
  }

  /** Solves (N + μ·diag N)δ = g by elimination, where {@code normal} is [N g]. */
  private double[] stepped(double[] theta, double[][] normal, double damping) {
    int m = others.length;
    double[][] a = new double[m][];
    for (int k = 0; k < m; k++) {
      a[k] = normal[k].clone();
      a[k][k] = a[k][k] * (1 + damping) + Double.MIN_NORMAL;
    }
    for (int k = 0; k < m; k++) {
      for (int l = 0; l < m; l++) {
        if (l != k) {
          Vectors.addScaled(a[l], -a[l][k] / a[k][k], a[k]);
        }
      }
    }
    double[] trial = theta.clone();
    for (int k = 0; k < m; k++) {
      int j = others[k];
      trial[j] = Math.clamp(theta[j] + a[k][m] / a[k][k], lower[j], upper[j]);
    }
    return trial;
  }
}
