package io.gaintrack.internal.diagonal;

import static io.gaintrack.internal.engine.Planes.P;
import static io.gaintrack.internal.runtime.RealF64.get;

import io.gaintrack.internal.runtime.Wide;
import io.gaintrack.internal.runtime.Workspace;
import java.lang.foreign.MemorySegment;

/** K2: a diagonal Kalman gain, found by regressing δ² on the squared inputs. */
public final class ScalarK2F64 extends ScalarDiagonalF64 {
  private final @Wide double mu;
  private final @Wide double noise;

  public ScalarK2F64(Workspace space, @Wide double mu, @Wide double noise) {
    // (14) βᵢ(0) = log R̂
    super(space, 2, 0, noise);
    this.mu = mu;
    this.noise = noise;
  }

  @Override
  public boolean learn(MemorySegment x, long at, @Wide double y, @Wide double delta) {
    // (16) βᵢ += μxᵢ² / (1 + Σxⱼ⁴) · (δ² − R̂ − Σpⱼxⱼ²), with p from before this update
    @Wide double fourthPowers = 0;
    for (int i = 0; i < planes.length(); i++) {
      double square = get(x, at, i) * get(x, at, i);
      fourthPowers += square * square;
    }
    @Wide double rate = mu * (delta * delta - noise - quadraticForm(x, at)) / (1 + fourthPowers);
    for (int i = 0; i < planes.length(); i++) {
      addToBeta(i, rate * get(x, at, i) * get(x, at, i));
    }
    // (10) K = P̂x / (R̂ + xᵀP̂x), with the new p
    MemorySegment p = planes.get(P);
    @Wide double d = noise + quadraticForm(x, at);
    for (int i = 0; i < planes.length(); i++) {
      addToTheta(i, get(p, i) * get(x, at, i) / d * delta);
    }
    return Double.isFinite(d + fourthPowers);
  }
}
