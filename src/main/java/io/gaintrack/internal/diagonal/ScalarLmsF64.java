package io.gaintrack.internal.diagonal;

import static io.gaintrack.internal.runtime.RealF64.get;

import io.gaintrack.internal.runtime.Wide;
import io.gaintrack.internal.runtime.Workspace;
import java.lang.foreign.MemorySegment;

/** LMS and NLMS, which differ only in what divides the gain. */
public final class ScalarLmsF64 extends ScalarDiagonalF64 {
  private final @Wide double mu;
  private final @Wide double noise;
  private final boolean normalized;

  public ScalarLmsF64(Workspace space, @Wide double mu, @Wide double noise, boolean normalized) {
    super(space, 1, 0, mu);
    this.mu = mu;
    this.noise = noise;
    this.normalized = normalized;
  }

  @Override
  public boolean learn(MemorySegment x, long at, @Wide double y, @Wide double delta) {
    // (4) K = μx / (R̂ + n);  (5) K = μx / (R̂ + xᵀx)
    @Wide double d = noise + (normalized ? squaredNorm(x, at) : space.n());
    @Wide double step = mu * delta / d;
    for (int i = 0; i < planes.length(); i++) {
      addToTheta(i, step * get(x, at, i));
    }
    return Double.isFinite(d + step);
  }

  private @Wide double squaredNorm(MemorySegment x, long at) {
    @Wide double sum = 0;
    for (int i = 0; i < planes.length(); i++) {
      double xi = get(x, at, i);
      sum += xi * xi;
    }
    return sum;
  }
}
