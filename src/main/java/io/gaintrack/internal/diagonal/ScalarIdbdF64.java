package io.gaintrack.internal.diagonal;

import static io.gaintrack.internal.engine.Planes.H;
import static io.gaintrack.internal.engine.Planes.P;
import static io.gaintrack.internal.runtime.RealF64.get;
import static io.gaintrack.internal.runtime.RealF64.set;

import io.gaintrack.internal.runtime.RealF64;
import io.gaintrack.internal.runtime.Wide;
import io.gaintrack.internal.runtime.Workspace;
import java.lang.foreign.MemorySegment;

/** IDBD: LMS with a step size for each weight, adapted by gradient descent. */
public final class ScalarIdbdF64 extends ScalarDiagonalF64 {
  private final @Wide double mu;

  public ScalarIdbdF64(Workspace space, @Wide double mu) {
    // (18) βᵢ(0) = log 1/n
    super(space, 3, 0, 1.0 / space.n());
    this.mu = mu;
  }

  @Override
  public boolean learn(MemorySegment x, long at, @Wide double y, @Wide double delta) {
    MemorySegment p = planes.get(P);
    MemorySegment h = planes.get(H);
    descendBeta(x, at, mu * delta);
    @Wide double totalGain = 0;
    for (int i = 0; i < planes.length(); i++) {
      double xi = get(x, at, i);
      // (17) kᵢ = e^βᵢ xᵢ
      double k = get(p, i) * xi;
      addToTheta(i, k * delta);
      // (20) hᵢ = hᵢ[1 − kᵢxᵢ]⁺ + kᵢδ
      set(h, i, RealF64.of(get(h, i) * Math.max(0, 1 - k * xi) + k * delta));
      totalGain += k * xi;
    }
    return Double.isFinite(totalGain);
  }
}
