package io.gaintrack.internal.diagonal;

import static io.gaintrack.internal.engine.Planes.H;
import static io.gaintrack.internal.engine.Planes.P;
import static io.gaintrack.internal.runtime.RealF64.get;
import static io.gaintrack.internal.runtime.RealF64.set;

import io.gaintrack.internal.runtime.RealF64;
import io.gaintrack.internal.runtime.Wide;
import io.gaintrack.internal.runtime.Workspace;
import java.lang.foreign.MemorySegment;

/** Autostep (Mahmood, Sutton, Degris and Pilarski 2012). Plane P holds the step sizes α. */
public final class ScalarAutostepF64 extends ScalarDiagonalF64 {
  /** The plane of normalisers v. */
  static final int V = 3;

  static final @Wide double INITIAL_STEP = 0.1;
  static final double TAU = 10_000;

  private final @Wide double mu;

  public ScalarAutostepF64(Workspace space, @Wide double mu) {
    super(space, 4, 0, INITIAL_STEP);
    this.mu = mu;
  }

  @Override
  public boolean skipsZeros() {
    return false;
  }

  @Override
  public boolean learn(MemorySegment x, long at, @Wide double y, @Wide double delta) {
    MemorySegment alpha = planes.get(P);
    MemorySegment h = planes.get(H);
    MemorySegment v = planes.get(V);
    for (int i = 0; i < planes.length(); i++) {
      double xi = get(x, at, i);
      double g = RealF64.of(delta) * xi * get(h, i);
      // vᵢ = max(|gᵢ|, vᵢ + αᵢxᵢ²(|gᵢ| − vᵢ)/τ)
      double decayed = get(v, i) + get(alpha, i) * xi * xi * (Math.abs(g) - get(v, i)) / TAU;
      set(v, i, Math.max(Math.abs(g), decayed));
      if (get(v, i) != 0) {
        addToBeta(i, mu * g / get(v, i));
      }
    }
    // αᵢ /= max(Σαⱼxⱼ², 1)
    @Wide double excess = Math.max(quadraticForm(x, at), 1);
    for (int i = 0; i < planes.length(); i++) {
      double xi = get(x, at, i);
      set(alpha, i, RealF64.of(get(alpha, i) / excess));
      double k = get(alpha, i) * xi;
      addToTheta(i, k * delta);
      // hᵢ = hᵢ(1 − αᵢxᵢ²) + αᵢδxᵢ
      set(h, i, RealF64.of(get(h, i) * (1 - k * xi) + k * delta));
    }
    return Double.isFinite(excess);
  }
}
