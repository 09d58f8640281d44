package io.gaintrack.internal.auto.k1;

import static io.gaintrack.internal.auto.k1.InputRangesF64.W;
import static io.gaintrack.internal.engine.Planes.H;
import static io.gaintrack.internal.engine.Planes.P;
import static io.gaintrack.internal.engine.Planes.THETA;
import static io.gaintrack.internal.runtime.LanesF64.ORDER;
import static io.gaintrack.internal.runtime.LanesF64.SPECIES;
import static io.gaintrack.internal.runtime.LanesF64.STRIDE;
import static io.gaintrack.internal.runtime.Segments.offHeap;
import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromMemorySegment;

import io.gaintrack.internal.engine.Planes;
import io.gaintrack.internal.runtime.LanesF64;
import io.gaintrack.internal.runtime.RealF64;
import io.gaintrack.internal.runtime.Wide;
import java.lang.foreign.MemorySegment;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorOperators;

/** {@link ScalarK1PassesF64}, a vector of weights at a time. */
final class SimdK1PassesF64 extends K1PassesF64 {
  private static final double MAX_ROOT = RealF64.of(GainControl.MAX_ROOT);

  private final double[] lanes = new double[3 * LanesF64.COUNT];

  @Override
  void adapt(Planes planes, MemorySegment x, long at, GainControl control) {
    x = offHeap(x);
    MemorySegment theta = offHeap(planes.get(THETA));
    MemorySegment r = offHeap(planes.get(P));
    MemorySegment h = offHeap(planes.get(H));
    MemorySegment w = offHeap(planes.get(W));
    double perD = RealF64.of(control.perD);
    double delta = RealF64.of(control.error);
    double metaStep = RealF64.of(control.metaStep);
    double minRoot = RealF64.of(control.minRoot);
    DoubleVector one = broadcast(SPECIES, 1);
    for (long i = 0, end = planes.length() * RealF64.BYTES; i < end; i += STRIDE) {
      DoubleVector wi = fromMemorySegment(SPECIES, w, i, ORDER);
      DoubleVector z = fromMemorySegment(SPECIES, x, at + i, ORDER).mul(wi);
      DoubleVector root = fromMemorySegment(SPECIES, r, i, ORDER);
      DoubleVector trace = fromMemorySegment(SPECIES, h, i, ORDER);
      DoubleVector rz = root.mul(z);
      DoubleVector change = rz.mul(perD * delta);
      change
          .mul(root)
          .fma(wi, fromMemorySegment(SPECIES, theta, i, ORDER))
          .intoMemorySegment(theta, i, ORDER);
      DoubleVector u = z.mul(metaStep).mul(trace);
      u = u.blend(MAX_STEP, u.compare(VectorOperators.GT, MAX_STEP));
      u = u.blend(-MAX_STEP, u.lt(-MAX_STEP));
      DoubleVector kept = rz.mul(-perD).fma(rz, u.abs().fma(-SPENDING, 1));
      trace.add(change).mul(kept).intoMemorySegment(h, i, ORDER);
      DoubleVector moved = root.mul(u.fma(0.5f, 1).fma(u, one));
      moved = moved.blend(root, moved.lt(minRoot).and(u.lt(0)));
      moved.blend(root, moved.compare(VectorOperators.GT, MAX_ROOT)).intoMemorySegment(r, i, ORDER);
    }
  }

  @Override
  @Wide
  double measure(Planes planes, MemorySegment x, long at) {
    x = offHeap(x);
    MemorySegment theta = offHeap(planes.get(THETA));
    MemorySegment r = offHeap(planes.get(P));
    MemorySegment h = offHeap(planes.get(H));
    MemorySegment w = offHeap(planes.get(W));
    DoubleVector dot = DoubleVector.zero(SPECIES);
    DoubleVector squares = dot;
    DoubleVector pulls = dot;
    boolean odd = false;
    for (long i = 0, end = planes.length() * RealF64.BYTES; i < end; i += STRIDE) {
      DoubleVector xi = fromMemorySegment(SPECIES, x, at + i, ORDER);
      DoubleVector z = fromMemorySegment(SPECIES, w, i, ORDER).mul(xi);
      DoubleVector rz = fromMemorySegment(SPECIES, r, i, ORDER).mul(z);
      dot = fromMemorySegment(SPECIES, theta, i, ORDER).fma(xi, dot);
      squares = rz.fma(rz, squares);
      pulls = rz.fma(fromMemorySegment(SPECIES, h, i, ORDER), pulls);
      DoubleVector size = z.abs();
      odd |=
          size.lt(InputRangesF64.NEGLIGIBLE)
              .and(xi.compare(VectorOperators.NE, 0))
              .or(size.compare(VectorOperators.GT, 1))
              .anyTrue();
    }
    dot.intoArray(lanes, 0);
    squares.intoArray(lanes, LanesF64.COUNT);
    pulls.intoArray(lanes, 2 * LanesF64.COUNT);
    spread = LanesF64.sum(lanes, LanesF64.COUNT);
    pull = LanesF64.sum(lanes, 2 * LanesF64.COUNT);
    outOfRange = odd;
    return LanesF64.sum(lanes, 0);
  }
}
