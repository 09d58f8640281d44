package io.gaintrack.internal.random;

import static io.gaintrack.internal.runtime.LanesF64.ORDER;
import static io.gaintrack.internal.runtime.LanesF64.SPECIES;
import static io.gaintrack.internal.runtime.LanesF64.STRIDE;
import static io.gaintrack.internal.runtime.Segments.offHeap;
import static jdk.incubator.vector.DoubleVector.fromMemorySegment;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import jdk.incubator.vector.DoubleVector;

/** What {@link RowSource} gives, for consecutive replications in the lanes of a float64 vector. */
public final class LaneSource {
  /** Vectors past a row's target that {@link #next} may overwrite. */
  public static final int OVERHANG = 2;

  private final Drift system;
  private final VectorNormals normals;
  private final MemorySegment weights;
  private final MemorySegment disturbances;
  private int firstReplication;
  private long step;

  public LaneSource(Drift system, Arena arena) {
    this.system = system;
    normals = new VectorNormals(system.seed(), arena);
    weights = arena.allocate(system.drifting() * STRIDE, STRIDE);
    disturbances = arena.allocate((system.drifting() + Philox.WORDS) * STRIDE, STRIDE);
  }

  /** Goes to the first step, with this replication in lane 0. */
  public void start(int firstReplication) {
    this.firstReplication = firstReplication;
    step = 0;
    weights.fill((byte) 0);
  }

  /** Writes the next row at a byte offset: n vectors of inputs, then one of targets. */
  public void next(MemorySegment rows, long at) {
    normals.fillLanes(Draw.INPUTS, step, firstReplication, system.n(), rows, at);
    normals.fillLanes(
        Draw.DISTURBANCES, step, firstReplication, system.drifting() + 1, disturbances, 0);
    step++;
    observe(rows, at);
  }

  private void observe(MemorySegment rows, long at) {
    rows = offHeap(rows);
    MemorySegment weights = offHeap(this.weights);
    MemorySegment disturbances = offHeap(this.disturbances);
    DoubleVector y = fromMemorySegment(SPECIES, disturbances, 0, ORDER).mul(system.noiseSd());
    for (long i = 0, end = weights.byteSize(); i < end; i += STRIDE) {
      DoubleVector weight = fromMemorySegment(SPECIES, weights, i, ORDER);
      y = y.add(weight.mul(fromMemorySegment(SPECIES, rows, at + i, ORDER)));
      DoubleVector change = fromMemorySegment(SPECIES, disturbances, i + STRIDE, ORDER);
      weight.add(change.mul(system.driftSd())).intoMemorySegment(weights, i, ORDER);
    }
    y.intoMemorySegment(rows, at + system.n() * STRIDE, ORDER);
  }
}
