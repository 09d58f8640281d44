package io.gaintrack;

import io.gaintrack.internal.engine.Engine;
import io.gaintrack.internal.kalman.KalmanEngine;
import io.gaintrack.internal.runtime.Workspace;
import java.util.List;
import java.util.Map;

/** See {@link Algorithm#leastSquares}. */
record LeastSquares(double lambda, double noise) implements Definition {
  LeastSquares {
    Parameters.requirePositive("lambda", lambda);
    Parameters.requirePositive("noise", noise);
  }

  @Override
  public String name() {
    return "ls";
  }

  @Override
  public Map<String, List<Double>> parameters() {
    return Parameters.withNoise("lambda", lambda, noise);
  }

  @Override
  public double stateSize(double n) {
    return n * n / 2 + n;
  }

  @Override
  public boolean hasFloat() {
    return false;
  }

  @Override
  public String remedy() {
    return "lower lambda, raise noise, or scale the inputs to about 1";
  }

  @Override
  public Engine engine(Workspace space) {
    return new KalmanEngine(space, noise, p -> p.addDiagonal(lambda));
  }
}
