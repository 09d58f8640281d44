package io.gaintrack.internal.diagonal;

import static io.gaintrack.internal.engine.Planes.P;
import static io.gaintrack.internal.engine.Planes.THETA;
import static io.gaintrack.internal.runtime.LanesF64.EXACT;
import static io.gaintrack.internal.runtime.LanesF64.ORDER;
import static io.gaintrack.internal.runtime.LanesF64.SPECIES;
import static io.gaintrack.internal.runtime.LanesF64.STRIDE;
import static io.gaintrack.internal.runtime.Segments.offHeap;
import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromMemorySegment;

import io.gaintrack.internal.runtime.LanesF64;
import io.gaintrack.internal.runtime.Wide;
import io.gaintrack.internal.runtime.Workspace;
import java.lang.foreign.MemorySegment;
import jdk.incubator.vector.DoubleVector;

/** K2 in two passes a step: the gains, then the weights with the next row's three sums. */
public final class SimdK2F64 extends SimdDiagonalF64 {
  private static final int QUADRATIC_FORM = LanesF64.COUNT;
  private static final int FOURTH_POWERS = 2 * LanesF64.COUNT;

  private final GainStepF64 gainStep = new GainStepF64();
  private final @Wide double mu;
  private final @Wide double noise;

  public SimdK2F64(Workspace space, @Wide double mu, @Wide double noise) {
    super(space, 2, 0, noise);
    this.mu = mu;
    this.noise = noise;
  }

  @Override
  public boolean learn(MemorySegment x, long at, @Wide double y, @Wide double delta) {
    @Wide double residual = delta * delta - noise - LanesF64.sum(lanes, QUADRATIC_FORM);
    @Wide double fourthPowers = LanesF64.sum(lanes, FOURTH_POWERS);
    @Wide double rate = mu * residual / (1 + fourthPowers);
    @Wide double d = noise + gainStep.apply(planes.get(P), bytes(), rate, x, at, x, at);
    defer(x, at, 1 / d, delta);
    return Double.isFinite(d + fourthPowers);
  }

  @Override
  protected @Wide double advance(
      MemorySegment last, long lastAt, double scale, double delta, MemorySegment x, long at) {
    last = offHeap(last);
    x = offHeap(x);
    MemorySegment theta = offHeap(planes.get(THETA));
    MemorySegment p = offHeap(planes.get(P));
    DoubleVector error = broadcast(SPECIES, delta);
    DoubleVector dot = EXACT.cast(DoubleVector.zero(SPECIES));
    DoubleVector quadratic = dot;
    DoubleVector fourth = dot;
    for (long i = 0, end = bytes(); i < end; i += STRIDE) {
      DoubleVector pi = EXACT.cast(fromMemorySegment(SPECIES, p, i, ORDER));
      DoubleVector xi = EXACT.cast(fromMemorySegment(SPECIES, x, at + i, ORDER));
      DoubleVector k = pi.mul(scale).mul(fromMemorySegment(SPECIES, last, lastAt + i, ORDER));
      DoubleVector weight = k.fma(error, fromMemorySegment(SPECIES, theta, i, ORDER));
      weight.intoMemorySegment(theta, i, ORDER);
      DoubleVector square = xi.mul(xi);
      dot = weight.fma(xi, dot);
      quadratic = pi.fma(square, quadratic);
      fourth = square.fma(square, fourth);
    }
    dot.intoArray(lanes, 0);
    quadratic.intoArray(lanes, QUADRATIC_FORM);
    fourth.intoArray(lanes, FOURTH_POWERS);
    return LanesF64.sum(lanes, 0);
  }
}
