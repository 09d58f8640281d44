package io.gaintrack;

import io.gaintrack.internal.spec.Auto;
import io.gaintrack.internal.spec.AutoK1;
import io.gaintrack.internal.spec.AutoKalman;
import io.gaintrack.internal.spec.Autostep;
import io.gaintrack.internal.spec.Catalog;
import io.gaintrack.internal.spec.DriftMatrix;
import io.gaintrack.internal.spec.Idbd;
import io.gaintrack.internal.spec.K1;
import io.gaintrack.internal.spec.K2;
import io.gaintrack.internal.spec.Kalman;
import io.gaintrack.internal.spec.LeastSquares;
import io.gaintrack.internal.spec.Lms;
import io.gaintrack.internal.spec.LowRank;
import io.gaintrack.internal.spec.Nlms;
import io.gaintrack.internal.spec.Rls;
import java.io.Serializable;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * An estimation method and its parameters: an immutable, validated value. Every method updates the
 * weights by θ += K·δ, where δ = y − θ·x; they differ in the gain K. R̂, the assumed variance of
 * the noise, is 1 unless {@link #withNoise} changes it.
 *
 * <p>"Sutton" and equation numbers refer to R. S. Sutton, "Gain Adaptation Beats Least Squares?",
 * Proceedings of the Seventh Yale Workshop on Adaptive and Learning Systems, 161–166, 1992.
 *
 * <p>A parameter that is out of range or not finite throws {@link IllegalArgumentException}. The
 * serialised form is for passing a value between JVMs of one release, not for storage.
 */
public sealed interface Algorithm extends Serializable permits Setting {
  /**
   * Returns LMS, K = μx / (R̂ + n), Sutton's (4). It assumes inputs of unit variance. The textbook
   * step s, K = sx, is μ = s(R̂ + n).
   */
  static Algorithm lms(double mu) {
    return of(Lms.NAME, Map.of("mu", List.of(mu)));
  }

  /** Returns normalised LMS, K = μx / (R̂ + x·x), Sutton's (5). It is stable for μ &lt; 2. */
  static Algorithm nlms(double mu) {
    return of(Nlms.NAME, Map.of("mu", List.of(mu)));
  }

  /**
   * Returns K1, a diagonal Kalman gain that is learned by gradient descent with meta-step size μ:
   * Sutton's (10) to (15). O(n).
   *
   * <pre>
   * βᵢ += μδxᵢhᵢ;  pᵢ = e^βᵢ;  Kᵢ = pᵢxᵢ / (R̂ + Σpⱼxⱼ²);  hᵢ = (hᵢ + Kᵢδ)[1 − Kᵢxᵢ]⁺
   * </pre>
   */
  static Algorithm k1(double mu) {
    return of(K1.NAME, Map.of("mu", List.of(mu)));
  }

  /**
   * Returns K2, a diagonal Kalman gain that is learned by regressing δ² on the squared inputs at
   * rate μ, Sutton's (16), with the gain of {@link #k1}. O(n).
   *
   * <pre>
   * βᵢ += μxᵢ²(δ² − R̂ − Σpⱼxⱼ²) / (1 + Σxⱼ⁴)
   * </pre>
   */
  static Algorithm k2(double mu) {
    return of(K2.NAME, Map.of("mu", List.of(mu)));
  }

  /**
   * Returns IDBD, LMS with a step size for each weight that is learned with meta-step size μ:
   * Sutton's (17) to (20). O(n). It has no R̂.
   *
   * <pre>
   * βᵢ += μδxᵢhᵢ;  Kᵢ = e^βᵢ·xᵢ;  hᵢ = hᵢ[1 − Kᵢxᵢ]⁺ + Kᵢδ
   * </pre>
   */
  static Algorithm idbd(double mu) {
    return of(Idbd.NAME, Map.of("mu", List.of(mu)));
  }

  /**
   * Returns least squares with covariance modification: Sutton's name for the {@link
   * #kalman(double...) Kalman filter} with Q̂ = λI. O(n²).
   */
  static Algorithm leastSquares(double lambda) {
    return of(LeastSquares.NAME, Map.of("lambda", List.of(lambda)));
  }

  /**
   * Returns {@link #leastSquares} with a covariance that is full in {@code rank} directions, which
   * it chooses as it goes, and even in all the others. O(rank·n). Until the rows span more than
   * {@code rank} directions, it is exact.
   *
   * <pre>
   * P = UᵀSU + p(I − UᵀU),  where U has rank orthonormal rows
   * </pre>
   */
  static Algorithm lowRank(double lambda, int rank) {
    return of(LowRank.NAME, Map.of("lambda", List.of(lambda), "rank", List.of((double) rank)));
  }

  /**
   * Returns the Kalman filter, Sutton's (6) and (7), for weights that drift independently. O(n²).
   * {@code with("rho", ρ)} gives the family Q̂ = (1 − ρ)Q + ρI of equation (9). P(0) is 0, or vI
   * after {@code with("prior-variance", v)}.
   *
   * <pre>
   * K = Px / (R̂ + xᵀPx);  P += Q̂ − KxᵀP,  from P = 0
   * </pre>
   *
   * @param drift the diagonal of Q: the variance of each weight's step, or one value for all
   */
  static Algorithm kalman(double... drift) {
    return of(Kalman.NAME, Map.of()).with("drift", drift);
  }

  /**
   * Returns the Kalman filter for weights whose drifts are correlated.
   *
   * @param drift Q: n × n, symmetric and positive semidefinite
   */
  static Algorithm kalman(double[][] drift) {
    return of(Kalman.NAME, Map.of("drift-matrix", DriftMatrix.flatten(drift)));
  }

  /**
   * Returns recursive least squares (J. R. Movellan, "Sequential Least Squares", a technical note):
   * the weights minimise Σ γᵏδ², where k is a row's age. O(n²), to predict as well. It has no R̂:
   * the noise is estimated.
   *
   * <pre>
   * P⁻¹ = γP⁻¹ + xxᵀ;  K = Px
   * </pre>
   *
   * <p>It starts exactly, so with γ = 1 it equals ordinary least squares as soon as the rows
   * identify the weights. Until then a weight may have an infinite standard error. {@code
   * with("prior-variance", v)} starts from P = vI instead. A direction in which the inputs go quiet
   * keeps a millionth of the information it had, so P cannot wind up. A value of 1e20 or more in
   * magnitude is refused. {@code rls(1).with("window", w)} is least squares on the last w rows.
   *
   * @param forgetting γ, above 0 and at most 1; about 1/(1 − γ) rows are remembered
   */
  static Algorithm rls(double forgetting) {
    return of(Rls.NAME, Map.of("forgetting", List.of(forgetting)));
  }

  /**
   * Returns Autostep (A. R. Mahmood, R. S. Sutton, T. Degris and P. M. Pilarski, "Tuning-free
   * step-size adaptation", ICASSP 2012) with its published settings: μ = 0.01, which {@code
   * with("mu", μ)} changes, τ = 10⁴ and α₀ = 0.1. O(n).
   *
   * <pre>
   * gᵢ = δxᵢhᵢ;  vᵢ = max(|gᵢ|, vᵢ + αᵢxᵢ²(|gᵢ| − vᵢ)/τ);  αᵢ *= exp(μgᵢ/vᵢ)
   * αᵢ /= max(Σαⱼxⱼ², 1);  Kᵢ = αᵢxᵢ;  hᵢ = hᵢ(1 − Kᵢxᵢ) + Kᵢδ
   * </pre>
   */
  static Algorithm autostep() {
    return of(Autostep.NAME, Map.of());
  }

  /**
   * Returns K1 with nothing to tune. It does not depend on the unit of the target or of any input,
   * and its gains are bounded. An input's first value that is not zero only sets its scale. O(n).
   * It is this library's variant of Sutton's (10) to (15), on zᵢ = wᵢxᵢ with |zᵢ| ≤ 1: Kᵢ = wᵢpᵢzᵢ
   * / (R̂ + Σpⱼzⱼ²), where log pᵢ and log R̂ descend the gradient of δ² in bounded steps.
   */
  static Algorithm autoK1() {
    return of(AutoK1.NAME, Map.of());
  }

  /**
   * Returns a Kalman filter that learns the noise, and the drift of each weight. It does not depend
   * on units. O(n²), and float64 only. It is this library's own: Sutton's (6) and (7) with R̂ = 1
   * and a diagonal Q̂, in which each log qᵢ climbs the likelihood of the errors.
   */
  static Algorithm autoKalman() {
    return of(AutoKalman.NAME, Map.of());
  }

  /**
   * Returns the method to use when in doubt. Up to 512 weights it blends a bank of Kalman filters,
   * in O(n²), and beyond that {@link #autoK1} with NLMS, in O(n). From 129 weights it adds O(n)
   * members that learn correlated columns. It does not depend on units. Float64 only.
   *
   * <p>It is this library's own: θ = Σaₖθₖ, where each member's share aₖ follows its recent errors
   * by exponential weights and by ML-Poly (P. Gaillard, G. Stoltz and T. van Erven, "A second-order
   * bound with excess losses", COLT 2014, 176–196).
   *
   * <p>Give it raw columns, and last a column of ones unless the target must be zero where the
   * inputs are. That column's weight then also carries what past errors foretell of the next
   * target.
   *
   * <p>It departs from θ·x on a rare row, such as a leap: an input far outside its range so far.
   * That input is held at its last value, until the stream has shown whether the target follows.
   */
  static Algorithm auto() {
    return of(Auto.NAME, Map.of());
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
    return new Setting(name, parameters);
  }

  /** Returns the name, as the command line spells it. */
  String name();

  /** Returns the parameters by name. The free one, which a sweep would vary, comes first. */
  Map<String, List<Double>> parameters();

  /** Returns a copy in which one of the {@link #parameters} is changed. */
  default Algorithm with(String parameter, double... values) {
    var changed = new LinkedHashMap<>(parameters());
    changed.put(parameter, Arrays.stream(values).boxed().toList());
    return of(name(), changed);
  }

  /** Returns a copy with this R̂. */
  default Algorithm withNoise(double variance) {
    return with("noise", variance);
  }
}
