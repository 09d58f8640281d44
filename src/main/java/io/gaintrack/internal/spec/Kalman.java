package io.gaintrack.internal.spec;

import static io.gaintrack.internal.spec.Parameter.NOISE;
import static io.gaintrack.internal.spec.Parameter.PRIOR_VARIANCE;

import io.gaintrack.internal.engine.Engine;
import io.gaintrack.internal.kalman.KalmanEngine;
import io.gaintrack.internal.lanes.Rule;
import io.gaintrack.internal.matrix.Covariance;
import io.gaintrack.internal.runtime.Checks;
import io.gaintrack.internal.runtime.Workspace;
import io.gaintrack.internal.smoothing.RandomWalk;
import java.lang.foreign.MemorySegment;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** The Kalman filter, for a drift covariance Q that is given as its diagonal or in full. */
public final class Kalman extends Definition {
  public static final String NAME = "kalman";
  private static final String RANGE = "finite and at least 0";
  private static final Parameter RHO =
      new Parameter(
          "rho",
          "RHO",
          "assume the drift (1 - RHO) Q + RHO I",
          List.of(0.0),
          RANGE,
          value -> value >= 0);
  private static final Parameter DRIFT =
      new Parameter(
          "drift",
          "Q",
          "assumed drift variances: one value, or one for each weight",
          List.of(1.0),
          RANGE,
          value -> value >= 0,
          true,
          List.of(1e-7, 1e-5, 0.001, 0.1, 10.0));
  private static final Parameter MATRIX =
      new Parameter("drift-matrix", "Q", "", List.of(), "finite", _ -> true, true, List.of());

  Kalman() {
    super(
        NAME,
        Set.of(Trait.INTERVALS, Trait.QUADRATIC, Trait.SMOOTHS, Trait.INFORMED),
        RHO,
        NOISE,
        DRIFT,
        MATRIX,
        PRIOR_VARIANCE);
  }

  @Override
  public Engine engine(Workspace space, Map<String, List<Double>> values) {
    int n = space.n();
    double rho = RHO.in(values);
    boolean full = values.containsKey(MATRIX.name());
    List<Double> drift = drift(values);
    if (full ? drift.size() != (long) n * n : drift.size() != n && drift.size() != 1) {
      throw new IllegalArgumentException(
          "drift has %d values, but %d weights need %s"
              .formatted(drift.size(), n, full ? n + " x " + n : "1 or " + n));
    }
    if (full) {
      Covariance q = Covariance.create(space);
      for (int i = 0; i < n; i++) {
        for (int j = 0; j <= i; j++) {
          q.set(i, j, DriftMatrix.blend(drift.get(i * n + j), rho, i == j));
        }
      }
      return new KalmanEngine(
          space,
          NOISE.in(values),
          PRIOR_VARIANCE.orZero(values),
          Covariance.create(space),
          p -> p.add(q));
    }
    MemorySegment q = space.vector();
    for (int i = 0; i < n; i++) {
      space.set(q, i, DriftMatrix.blend(drift.get(i % drift.size()), rho, true));
    }
    return new KalmanEngine(
        space,
        NOISE.in(values),
        PRIOR_VARIANCE.orZero(values),
        Covariance.forBlocks(space),
        p -> p.addDiagonal(q));
  }

  @Override
  public double stateSize(double n, Map<String, List<Double>> values) {
    return values.containsKey(MATRIX.name()) ? n * n + n : n * n / 2 + 2 * n;
  }

  @Override
  public Optional<Rule> rule(Map<String, List<Double>> values) {
    return Optional.ofNullable(values.get(DRIFT.name()))
        .map(
            drift ->
                new Rule(
                    Rule.Kind.KALMAN,
                    RHO.in(values),
                    NOISE.in(values),
                    drift,
                    PRIOR_VARIANCE.orZero(values)));
  }

  @Override
  public Optional<RandomWalk> walk(int n, Map<String, List<Double>> values) {
    List<Double> q = drift(values);
    double rho = RHO.in(values);
    RandomWalk.Entries given =
        values.containsKey(MATRIX.name())
            ? (i, j) -> q.get(i * n + j)
            : (i, j) -> i == j ? q.get(i % q.size()) : 0;
    return Optional.of(
        new RandomWalk(
            NOISE.in(values),
            PRIOR_VARIANCE.orZero(values),
            (i, j) -> DriftMatrix.blend(given.get(i, j), rho, i == j)));
  }

  @Override
  public String remedy(Map<String, List<Double>> values) {
    return "lower drift, raise noise, or scale the inputs to about 1";
  }

  @Override
  public Map<String, List<Double>> complete(Map<String, List<Double>> given) {
    Map<String, List<Double>> values = super.complete(given);
    double rho = RHO.in(values);
    if (!given.containsKey(MATRIX.name())) {
      for (double q : drift(values)) {
        double assumed = DriftMatrix.blend(q, rho, true);
        Checks.require(
            assumed >= 0 && Double.isFinite(assumed),
            "(1 - rho) * drift + rho must be " + RANGE,
            assumed);
      }
    } else if (given.containsKey(DRIFT.name())) {
      throw new IllegalArgumentException("give drift or drift-matrix, not both");
    } else {
      values.remove(DRIFT.name());
      DriftMatrix.requireCovariance(drift(values), 0);
      DriftMatrix.requireCovariance(drift(values), rho);
    }
    return values;
  }

  /** Q row by row; or its diagonal, or one value for all of that. */
  private static List<Double> drift(Map<String, List<Double>> values) {
    return values.getOrDefault(MATRIX.name(), values.getOrDefault(DRIFT.name(), DRIFT.fallback()));
  }
}
