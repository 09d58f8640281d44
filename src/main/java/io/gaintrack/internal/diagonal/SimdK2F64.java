package io.gaintrack.internal.diagonal;

import static io.gaintrack.internal.engine.Planes.P;
import static io.gaintrack.internal.engine.Planes.THETA;
import static io.gaintrack.internal.runtime.LanesF64.ORDER;
import static io.gaintrack.internal.runtime.LanesF64.SPECIES;
import static io.gaintrack.internal.runtime.LanesF64.STRIDE;
import static io.gaintrack.internal.runtime.Segments.slice;
import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromMemorySegment;

import io.gaintrack.internal.engine.PlainSteps;
import io.gaintrack.internal.runtime.Wide;
import io.gaintrack.internal.runtime.Workspace;
import java.lang.foreign.MemorySegment;
import jdk.incubator.vector.DoubleVector;
import org.jspecify.annotations.Nullable;

/** K2 in two passes a step: the gains, then the weights with the next row's three sums. */
public final class SimdK2F64 extends SimdDiagonalF64 {
  static final int QUADRATIC_FORM = 1;
  static final int FOURTH_POWERS = 2;

  private final @Wide double mu;
  private final @Wide double noise;

  public SimdK2F64(Workspace space, @Wide double mu, @Wide double noise) {
    super(space, 2, 0, noise);
    this.mu = mu;
    this.noise = noise;
  }

  @Override
  public boolean learn(MemorySegment x, long at, @Wide double y, @Wide double error) {
    @Wide double residual = error * error - noise - total(QUADRATIC_FORM);
    @Wide double fourthPowers = total(FOURTH_POWERS);
    @Wide double d = noise + adaptGains(mu * residual / (1 + fourthPowers));
    defer(1 / d, error);
    return Double.isFinite(d + fourthPowers);
  }

  @Override
  protected void adapt(int part) {
    GainStepF64.apply(
        planes.get(P),
        from(part),
        from(part + 1),
        rate,
        row,
        rowAt,
        row,
        rowAt,
        sums,
        slot(part, FIRST_SUM));
  }

  @Override
  public @Nullable PlainSteps plainSteps() {
    return ShortStepsF64.of(this, planes, mu, noise);
  }

  @Override
  protected void advance(int part) {
    long from = from(part);
    long bytes = from(part + 1) - from;
    MemorySegment last = slice(lastRow, lastRowAt + from, bytes);
    MemorySegment x = slice(row, rowAt + from, bytes);
    MemorySegment theta = slice(planes.memory(), planes.offset(THETA) + from, bytes);
    MemorySegment p = slice(planes.memory(), planes.offset(P) + from, bytes);
    DoubleVector sharedGain = broadcast(SPECIES, scale);
    DoubleVector error = broadcast(SPECIES, delta);
    DoubleVector dot = DoubleVector.zero(SPECIES);
    DoubleVector quadratic = dot;
    DoubleVector fourth = dot;
    for (long i = 0; i < bytes; i += STRIDE) {
      DoubleVector pi = fromMemorySegment(SPECIES, p, i, ORDER);
      DoubleVector xi = fromMemorySegment(SPECIES, x, i, ORDER);
      DoubleVector k = pi.mul(sharedGain).mul(fromMemorySegment(SPECIES, last, i, ORDER));
      DoubleVector weight = k.fma(error, fromMemorySegment(SPECIES, theta, i, ORDER));
      weight.intoMemorySegment(theta, i, ORDER);
      DoubleVector square = xi.mul(xi);
      dot = weight.fma(xi, dot);
      quadratic = pi.fma(square, quadratic);
      fourth = square.fma(square, fourth);
    }
    dot.intoArray(sums, slot(part, FIRST_SUM));
    quadratic.intoArray(sums, slot(part, QUADRATIC_FORM));
    fourth.intoArray(sums, slot(part, FOURTH_POWERS));
  }
}
