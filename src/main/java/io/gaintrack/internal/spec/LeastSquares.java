package io.gaintrack.internal.spec;

import static io.gaintrack.internal.spec.Parameter.NOISE;
import static io.gaintrack.internal.spec.Parameter.PRIOR_VARIANCE;

import io.gaintrack.internal.engine.Engine;
import io.gaintrack.internal.kalman.KalmanEngine;
import io.gaintrack.internal.lanes.Rule;
import io.gaintrack.internal.matrix.Covariance;
import io.gaintrack.internal.runtime.Workspace;
import io.gaintrack.internal.smoothing.RandomWalk;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Least squares with covariance modification: the Kalman filter for Q̂ = λI. */
public final class LeastSquares extends Definition {
  public static final String NAME = "ls";
  static final Parameter LAMBDA =
      Parameter.positive("lambda", "L", "drift variance assumed for every weight", 0.25)
          .comparedAt(1e-8, 1e-6, 1e-4, 0.01, 1.0);

  LeastSquares() {
    super(
        NAME,
        Set.of(Trait.INTERVALS, Trait.QUADRATIC, Trait.SMOOTHS),
        LAMBDA,
        NOISE,
        PRIOR_VARIANCE);
  }

  @Override
  public Engine engine(Workspace space, Map<String, List<Double>> values) {
    double lambda = LAMBDA.in(values);
    return new KalmanEngine(
        space,
        NOISE.in(values),
        PRIOR_VARIANCE.orZero(values),
        Covariance.forBlocks(space),
        p -> p.addDiagonal(lambda));
  }

  @Override
  public double stateSize(double n, Map<String, List<Double>> values) {
    return n * n / 2 + n;
  }

  @Override
  public Optional<Rule> rule(Map<String, List<Double>> values) {
    return Optional.of(
        new Rule(
            Rule.Kind.KALMAN,
            0,
            NOISE.in(values),
            List.of(LAMBDA.in(values)),
            PRIOR_VARIANCE.orZero(values)));
  }

  @Override
  public Optional<RandomWalk> walk(int n, Map<String, List<Double>> values) {
    return Optional.of(
        new RandomWalk(
            NOISE.in(values),
            PRIOR_VARIANCE.orZero(values),
            (i, j) -> i == j ? LAMBDA.in(values) : 0));
  }

  @Override
  public String remedy(Map<String, List<Double>> values) {
    return "lower lambda, raise noise, or scale the inputs to about 1";
  }
}
