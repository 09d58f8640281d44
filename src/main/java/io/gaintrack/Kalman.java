package io.gaintrack;

import io.gaintrack.internal.engine.Engine;
import io.gaintrack.internal.kalman.KalmanEngine;
import io.gaintrack.internal.matrix.Covariance;
import io.gaintrack.internal.runtime.Workspace;
import java.lang.foreign.MemorySegment;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * See {@link Algorithm#kalman}.
 *
 * @param drift Q row by row if {@code full}; otherwise its diagonal, or one value for all of it
 */
record Kalman(double rho, List<Double> drift, boolean full, double noise) implements Definition {
  private static final String DIAGONAL = "drift";
  private static final String MATRIX = "drift-matrix";

  Kalman {
    Parameters.requireNonNegative("rho", rho);
    Parameters.requirePositive("noise", noise);
    drift = List.copyOf(drift);
    if (drift.isEmpty()) {
      throw new IllegalArgumentException("drift needs at least one value");
    }
    if (full) {
      DriftMatrix.requireCovariance(drift, 0);
      DriftMatrix.requireCovariance(drift, rho);
    } else {
      for (double q : drift) {
        Parameters.requireNonNegative(DIAGONAL, q);
        Parameters.requireNonNegative("(1 - rho) * drift + rho", DriftMatrix.blend(q, rho, true));
      }
    }
  }

  static Kalman from(Parameters given) {
    double rho = given.one("rho", 0);
    Optional<List<Double>> diagonal = given.all(DIAGONAL);
    Optional<List<Double>> matrix = given.all(MATRIX);
    if (diagonal.isPresent() && matrix.isPresent()) {
      throw new IllegalArgumentException("give " + DIAGONAL + " or " + MATRIX + ", not both");
    }
    List<Double> drift = matrix.or(() -> diagonal).orElse(List.of(1.0));
    return new Kalman(rho, drift, matrix.isPresent(), given.noise());
  }

  @Override
  public String name() {
    return "kalman";
  }

  @Override
  public Map<String, List<Double>> parameters() {
    var parameters = new LinkedHashMap<>(Parameters.withNoise("rho", rho, noise));
    parameters.put(full ? MATRIX : DIAGONAL, drift);
    return Collections.unmodifiableMap(parameters);
  }

  @Override
  public double stateSize(double n) {
    return full ? n * n + n : n * n / 2 + 2 * n;
  }

  @Override
  public boolean hasFloat() {
    return false;
  }

  @Override
  public String remedy() {
    return "lower drift, raise noise, or scale the inputs to about 1";
  }

  @Override
  public Engine engine(Workspace space) {
    int n = space.n();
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
      return new KalmanEngine(space, noise, p -> p.add(q));
    }
    MemorySegment q = space.vector();
    for (int i = 0; i < n; i++) {
      space.set(q, i, DriftMatrix.blend(drift.get(i % drift.size()), rho, true));
    }
    return new KalmanEngine(space, noise, p -> p.addDiagonal(q));
  }
}
