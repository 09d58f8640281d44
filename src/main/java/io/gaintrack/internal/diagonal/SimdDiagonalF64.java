package io.gaintrack.internal.diagonal;

import static io.gaintrack.internal.engine.Planes.THETA;
import static io.gaintrack.internal.runtime.LanesF64.ORDER;
import static io.gaintrack.internal.runtime.LanesF64.SPECIES;
import static io.gaintrack.internal.runtime.LanesF64.STRIDE;
import static io.gaintrack.internal.runtime.Segments.slice;
import static jdk.incubator.vector.DoubleVector.fromMemorySegment;

import io.gaintrack.internal.engine.Diagonal;
import io.gaintrack.internal.engine.Planes;
import io.gaintrack.internal.runtime.Kernels;
import io.gaintrack.internal.runtime.LanesF64;
import io.gaintrack.internal.runtime.RealF64;
import io.gaintrack.internal.runtime.Wide;
import io.gaintrack.internal.runtime.Workers;
import io.gaintrack.internal.runtime.Workspace;
import java.lang.foreign.MemorySegment;
import jdk.incubator.vector.DoubleVector;

/**
 * An O(n) engine whose weight update waits for the next row, and then runs in the same pass as that
 * row's dot product. This saves a trip through the state on every step.
 *
 * <p>A pass is a kernel that runs on each of the {@link Planes#parts}, perhaps on several threads,
 * and leaves its sums in that part's slots. Kernels find their arguments in the fields.
 */
public abstract class SimdDiagonalF64 extends Diagonal {
  /** The slot of θ·x, and of the gain pass's Σpᵢxᵢ². A kernel's other sums follow it. */
  protected static final int FIRST_SUM = 0;

  /** A part's three sums, and two cache lines to keep threads apart. */
  private static final int PART_SLOTS = 3 * LanesF64.COUNT + (int) (128 / RealF64.BYTES);

  protected final double[] sums;

  /** The row of the current pass. */
  protected MemorySegment row = MemorySegment.NULL;

  protected long rowAt;

  /** The row whose update is deferred. */
  protected MemorySegment lastRow = MemorySegment.NULL;

  protected long lastRowAt;

  /** The factor that its gains share. If 0, {@link #advance} must leave the state as it is. */
  protected double scale;

  protected double delta;

  /** The c of the gain pass. */
  protected double rate;

  private final Workers.Task advance = pass((_, part) -> advance(part));
  private final Workers.Task dot = pass((_, part) -> dot(part));
  private final Workers.Task adapt = pass((_, part) -> adapt(part));
  private boolean pending;

  protected SimdDiagonalF64(
      Workspace space, int planeCount, int scalarCount, @Wide double initialGain) {
    super(space, planeCount, scalarCount, initialGain);
    sums = new double[planes.parts() * PART_SLOTS];
  }

  private Workers.Task pass(Workers.Task kernel) {
    return planes.parts() == 1 ? kernel : Kernels.apart(Workers.Task.class, new Pass(kernel));
  }

  private record Pass(Workers.Task kernel) implements Workers.Task {
    @Override
    public void run(int worker, int part) {
      kernel.run(worker, part);
    }
  }

  /** Applies the deferred update to a part, and sums θ·x with the new θ. */
  protected abstract void advance(int part);

  /** Steps a part's gains, and sums pᵢxᵢ² with the new p, if the algorithm has such a pass. */
  protected void adapt(int part) {}

  /** Runs {@link #adapt} for the row just prepared, and returns its sum. */
  protected final @Wide double adaptGains(@Wide double c) {
    rate = RealF64.of(c);
    if (planes.parts() == 1) {
      adapt(0);
    } else {
      workers().run(planes.parts(), true, adapt);
    }
    return total(FIRST_SUM);
  }

  /** Leaves the update for the row just prepared to the next {@link #advance}. */
  protected final void defer(@Wide double sharedGain, @Wide double error) {
    pending = true;
    lastRow = row;
    lastRowAt = rowAt;
    scale = RealF64.of(sharedGain);
    delta = RealF64.of(error);
  }

  /** A part's offset in bytes. */
  protected final long from(int part) {
    return planes.start(part) * RealF64.BYTES;
  }

  protected static int slot(int part, int sum) {
    return part * PART_SLOTS + sum * LanesF64.COUNT;
  }

  /** One of the last pass's sums, added up in a fixed order. */
  protected final @Wide double total(int sum) {
    @Wide double total = LanesF64.sum(sums, slot(0, sum));
    for (int part = 1; part < planes.parts(); part++) {
      total += LanesF64.sum(sums, slot(part, sum));
    }
    return total;
  }

  /** A sparse row is too little work to share. */
  private Workers workers() {
    return 4L * planes.length() > space.n() ? space.workers() : Workers.NONE;
  }

  @Override
  public final @Wide double prepare(MemorySegment x, long at) {
    if (!pending) {
      // Any finite vector can stand in for the last row when the scale is 0.
      lastRow = planes.get(THETA);
      lastRowAt = 0;
      scale = 0;
      delta = 0;
    }
    pending = false;
    setRow(x, at);
    if (planes.parts() == 1) {
      advance(0);
    } else {
      workers().run(planes.parts(), advance);
    }
    return total(FIRST_SUM);
  }

  private void setRow(MemorySegment x, long at) {
    row = x;
    rowAt = at;
  }

  @Override
  public final @Wide double predict(MemorySegment x, long at) {
    if (pending) {
      return prepare(x, at);
    }
    setRow(x, at);
    workers().run(planes.parts(), dot);
    return total(FIRST_SUM);
  }

  @Override
  public final void settle() {
    try {
      if (pending) {
        prepare(lastRow, lastRowAt);
      }
    } finally {
      row = MemorySegment.NULL;
      lastRow = MemorySegment.NULL;
    }
  }

  private void dot(int part) {
    long from = from(part);
    long bytes = from(part + 1) - from;
    MemorySegment x = slice(row, rowAt + from, bytes);
    MemorySegment theta = slice(planes.memory(), planes.offset(THETA) + from, bytes);
    DoubleVector sum = DoubleVector.zero(SPECIES);
    for (long i = 0; i < bytes; i += STRIDE) {
      DoubleVector xi = fromMemorySegment(SPECIES, x, i, ORDER);
      sum = fromMemorySegment(SPECIES, theta, i, ORDER).fma(xi, sum);
    }
    sum.intoArray(sums, slot(part, FIRST_SUM));
  }
}
