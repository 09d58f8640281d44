package io.gaintrack;

import java.io.Serializable;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * An estimation method and its parameters: an immutable, validated value. Every method updates the
 * weights by θ += K·δ, where δ = y − θ·x; they differ in the gain K. Equation numbers are those of
 * Sutton, "Gain Adaptation Beats Least Squares?" (1992). R̂, the assumed variance of the noise, is
 * 1 unless {@link #withNoise} changes it.
 *
 * <p>A parameter that is out of range or not finite throws {@link IllegalArgumentException}. The
 * serialised form is for passing a value between JVMs of one release, not for storage.
 */
public sealed interface Algorithm extends Serializable permits Definition {
  /** Returns LMS, K = μx / (R̂ + n), equation (4). It assumes inputs of unit variance. */
  static Algorithm lms(double mu) {
    return new Lms(mu, 1);
  }

  /** Returns normalised LMS, K = μx / (R̂ + x·x), equation (5). It is stable for μ &lt; 2. */
  static Algorithm nlms(double mu) {
    return new Nlms(mu, 1);
  }

  /**
   * Returns K1, a diagonal Kalman gain that is learned by gradient descent with meta-step size μ,
   * equations (10) to (15). O(n).
   */
  static Algorithm k1(double mu) {
    return new K1(mu, 1);
  }

  /**
   * Returns K2, a diagonal Kalman gain that is learned by regressing δ² on the squared inputs at
   * rate μ, equation (16). O(n).
   */
  static Algorithm k2(double mu) {
    return new K2(mu, 1);
  }

  /**
   * Returns IDBD, LMS with a step size for each weight that is learned with meta-step size μ,
   * equations (17) to (20). O(n). It has no R̂.
   */
  static Algorithm idbd(double mu) {
    return new Idbd(mu);
  }

  /** Returns least squares with covariance modification: the Kalman filter for Q̂ = λI. O(n²). */
  static Algorithm leastSquares(double lambda) {
    return new LeastSquares(lambda, 1);
  }

  /**
   * Returns the Kalman filter, equations (6) and (7), for weights that drift independently. O(n²).
   * {@code with("rho", ρ)} gives the family Q̂ = (1 − ρ)Q + ρI of equation (9).
   *
   * @param drift the diagonal of Q: the variance of each weight's step, or one value for all
   */
  static Algorithm kalman(double... drift) {
    return new Kalman(0, Parameters.list(drift), false, 1);
  }

  /**
   * Returns the Kalman filter for weights whose drifts are correlated.
   *
   * @param drift Q: n × n, symmetric and positive semidefinite
   */
  static Algorithm kalman(double[][] drift) {
    return new Kalman(0, DriftMatrix.flatten(drift), true, 1);
  }

  /**
   * Returns recursive least squares (Movellan's sequential least squares): the weights minimise Σ
   * γᵏδ², where k is a row's age. O(n²), to predict as well. It has no R̂: the noise is estimated.
   *
   * <p>It starts exactly, so with γ = 1 it equals ordinary least squares as soon as the rows
   * identify the weights. Until then a weight may have an infinite standard error. {@code
   * with("prior-variance", v)} starts from P = vI instead. A direction in which the inputs go quiet
   * keeps a millionth of the information it had, so P cannot wind up. A value of 1e20 or more in
   * magnitude is refused.
   *
   * @param forgetting γ, above 0 and at most 1; about 1/(1 − γ) rows are remembered
   */
  static Algorithm rls(double forgetting) {
    return new Rls(forgetting, null);
  }

  /**
   * Returns Autostep (Mahmood, Sutton, Degris and Pilarski 2012) with its published settings: μ =
   * 0.01, which {@code with("mu", μ)} changes, τ = 10⁴ and α₀ = 0.1. O(n).
   */
  static Algorithm autostep() {
    return of("autostep", Map.of());
  }

  /**
   * Returns K1 with nothing to tune. It does not depend on the unit of the target or of any input,
   * and its gains are bounded. An input's first value that is not zero only sets its scale. O(n).
   */
  static Algorithm autoK1() {
    return new AutoK1();
  }

  /**
   * Returns a Kalman filter that learns the noise, and the drift of each weight. It does not depend
   * on units. O(n²), and float64 only.
   */
  static Algorithm autoKalman() {
    return new AutoKalman();
  }

  /**
   * Returns the method to use when in doubt. Up to 512 weights it blends a bank of Kalman filters,
   * in O(n²); beyond, it blends {@link #autoK1} with NLMS, in O(n). It does not depend on units.
   * Float64 only.
   *
   * <p>Give it raw columns, and last a column of ones unless the target must be zero where the
   * inputs are. That column's weight then also carries what past errors foretell of the next
   * target.
   *
   * <p>Up to 512 weights, it departs from θ·x on a rare row: one far outside the recent data, or
   * just after a shock to the target. A row with a value a million times further off than its
   * column has ever moved is not learned from, unless it is the third such row in a row.
   */
  static Algorithm auto() {
    return new Auto();
  }

  /** Returns the names that {@link #of} accepts. */
  static List<String> names() {
    return Catalog.names();
  }

  /**
   * Returns the algorithm with this {@link #name} and these {@link #parameters}. One that is left
   * out takes its default; one that the algorithm lacks is refused.
   */
  static Algorithm of(String name, Map<String, List<Double>> parameters) {
    return Catalog.create(name, parameters);
  }

  /** Returns the name, as the command line spells it. */
  String name();

  /** Returns the parameters by name. The free one, which a sweep would vary, comes first. */
  Map<String, List<Double>> parameters();

  /** Returns a copy in which one of the {@link #parameters} is changed. */
  default Algorithm with(String parameter, double... values) {
    var changed = new LinkedHashMap<>(parameters());
    changed.put(parameter, Parameters.list(values));
    return of(name(), changed);
  }

  /** Returns a copy with this R̂. */
  default Algorithm withNoise(double variance) {
    return with("noise", variance);
  }
}
