package io.gaintrack.internal.random;

import java.lang.foreign.Arena;
import java.util.Arrays;

/** The observations of one replication, a row at a time. */
public final class RowSource {
  private final Drift system;
  private final Normals normals;
  private final double[] weights;
  private final double[] disturbances;
  private int replication;
  private long step;

  public RowSource(Drift system, boolean simd, Arena arena) {
    this.system = system;
    normals = simd ? new VectorNormals(system.seed(), arena) : new ScalarNormals(system.seed());
    weights = new double[system.drifting()];
    disturbances = new double[system.drifting() + 1];
  }

  /** Goes to the first step of a replication. */
  public void start(int replication) {
    this.replication = replication;
    step = 0;
    Arrays.fill(weights, 0);
  }

  /** Fills x with the next inputs, and returns their target. */
  public double next(double[] x) {
    normals.fill(Draw.INPUTS, step, replication, x);
    normals.fill(Draw.DISTURBANCES, step, replication, disturbances);
    step++;
    double y = system.noiseSd() * disturbances[0];
    for (int i = 0; i < weights.length; i++) {
      y += weights[i] * x[i];
      weights[i] += system.driftSd() * disturbances[i + 1];
    }
    return y;
  }
}
