package io.gaintrack.internal.diagonal;

import static io.gaintrack.internal.engine.Planes.H;
import static io.gaintrack.internal.engine.Planes.P;
import static io.gaintrack.internal.runtime.RealF64.get;
import static io.gaintrack.internal.runtime.RealF64.set;

import io.gaintrack.internal.runtime.RealF64;
import io.gaintrack.internal.runtime.Wide;
import io.gaintrack.internal.runtime.Workspace;
import java.lang.foreign.MemorySegment;

/** K1: a diagonal Kalman gain, adapted by gradient descent. */
public final class ScalarK1F64 extends ScalarDiagonalF64 {
  private final @Wide double mu;
  private final @Wide double noise;

  public ScalarK1F64(Workspace space, @Wide double mu, @Wide double noise) {
    // (14) βᵢ(0) = log R̂
    super(space, 3, 0, noise);
    this.mu = mu;
    this.noise = noise;
  }

  @Override
  public boolean learn(MemorySegment x, long at, @Wide double y, @Wide double delta) {
    MemorySegment p = planes.get(P);
    MemorySegment h = planes.get(H);
    descendBeta(x, at, mu * delta);
    @Wide double d = noise + quadraticForm(x, at);
    for (int i = 0; i < planes.length(); i++) {
      double xi = get(x, at, i);
      // (10) K = P̂x / (R̂ + xᵀP̂x)
      @Wide double k = get(p, i) * xi / d;
      addToTheta(i, k * delta);
      // (15) hᵢ = (hᵢ + kᵢδ)[1 − kᵢxᵢ]⁺
      set(h, i, RealF64.of((get(h, i) + k * delta) * Math.max(0, 1 - k * xi)));
    }
    return Double.isFinite(d);
  }
}
