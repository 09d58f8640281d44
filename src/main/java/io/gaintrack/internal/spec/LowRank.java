package io.gaintrack.internal.spec;

import static io.gaintrack.internal.spec.LeastSquares.LAMBDA;
import static io.gaintrack.internal.spec.Parameter.NOISE;
import static io.gaintrack.internal.spec.Parameter.PRIOR_VARIANCE;

import io.gaintrack.internal.engine.Engine;
import io.gaintrack.internal.lowrank.LowRankEngine;
import io.gaintrack.internal.lowrank.LowRankFilter;
import io.gaintrack.internal.runtime.Workspace;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** {@link LeastSquares} with a covariance that is full in only a few directions. */
public final class LowRank extends Definition {
  public static final String NAME = "low-rank";
  private static final Parameter RANK =
      new Parameter(
          "rank",
          "K",
          "directions in which the covariance is full",
          List.of(32.0),
          "a whole number from 1 to 1000000",
          value -> value >= 1 && value <= 1e6 && value == Math.rint(value));

  LowRank() {
    super(NAME, Set.of(Trait.INTERVALS), LAMBDA, RANK, NOISE, PRIOR_VARIANCE);
  }

  @Override
  public Engine engine(Workspace space, Map<String, List<Double>> values) {
    double prior = PRIOR_VARIANCE.orZero(values);
    return new LowRankEngine(
        space, (int) RANK.in(values), prior, LAMBDA.in(values), NOISE.in(values));
  }

  @Override
  public double stateSize(double n, Map<String, List<Double>> values) {
    return LowRankFilter.size(n, RANK.in(values));
  }

  @Override
  public String remedy(Map<String, List<Double>> values) {
    return "lower lambda, raise noise, or scale the inputs to about 1";
  }
}
