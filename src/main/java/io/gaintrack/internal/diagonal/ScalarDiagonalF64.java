package io.gaintrack.internal.diagonal;

import static io.gaintrack.internal.engine.Planes.H;
import static io.gaintrack.internal.engine.Planes.P;
import static io.gaintrack.internal.engine.Planes.THETA;
import static io.gaintrack.internal.runtime.RealF64.get;
import static io.gaintrack.internal.runtime.RealF64.set;

import io.gaintrack.internal.engine.Diagonal;
import io.gaintrack.internal.runtime.RealF64;
import io.gaintrack.internal.runtime.Wide;
import io.gaintrack.internal.runtime.Workspace;
import java.lang.foreign.MemorySegment;

/** The equations that the scalar O(n) engines share. Their numbers are those of Sutton (1992). */
public abstract class ScalarDiagonalF64 extends Diagonal {
  protected ScalarDiagonalF64(
      Workspace space, int planeCount, int scalarCount, @Wide double initialGain) {
    super(space, planeCount, scalarCount, initialGain);
  }

  @Override
  public @Wide double predict(MemorySegment x, long at) {
    MemorySegment theta = planes.get(THETA);
    @Wide double sum = 0;
    for (int i = 0; i < planes.length(); i++) {
      sum += get(theta, i) * get(x, at, i);
    }
    return sum;
  }

  /** (11) βᵢ += change, where the state holds pᵢ = e^βᵢ. */
  protected final void addToBeta(int i, @Wide double change) {
    MemorySegment p = planes.get(P);
    set(p, i, Math.max(RealF64.of(get(p, i) * Math.exp(change)), RealF64.MIN_GAIN));
  }

  /** (13) βᵢ += μδxᵢhᵢ. */
  protected final void descendBeta(MemorySegment x, long at, @Wide double muDelta) {
    MemorySegment h = planes.get(H);
    for (int i = 0; i < planes.length(); i++) {
      addToBeta(i, muDelta * get(x, at, i) * get(h, i));
    }
  }

  /** xᵀP̂x = Σ pᵢxᵢ². */
  protected final @Wide double quadraticForm(MemorySegment x, long at) {
    MemorySegment p = planes.get(P);
    @Wide double sum = 0;
    for (int i = 0; i < planes.length(); i++) {
      double xi = get(x, at, i);
      sum += get(p, i) * xi * xi;
    }
    return sum;
  }

  /** (3) θᵢ += kᵢδ. */
  protected final void addToTheta(int i, @Wide double change) {
    MemorySegment theta = planes.get(THETA);
    set(theta, i, get(theta, i) + RealF64.of(change));
  }
}
