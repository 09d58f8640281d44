package io.gaintrack.internal.engine;

import static io.gaintrack.internal.engine.Planes.H;
import static io.gaintrack.internal.engine.Planes.P;
import static io.gaintrack.internal.engine.Planes.THETA;

import io.gaintrack.internal.checkpoint.CheckpointReader;
import io.gaintrack.internal.checkpoint.CheckpointWriter;
import io.gaintrack.internal.runtime.Workers;
import io.gaintrack.internal.runtime.Workspace;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * An O(n) engine: a few numbers for each weight, and perhaps a few for the whole filter.
 *
 * <p>Kernels reach the per-weight state through {@link #planes}, and must hold to two rules. A zero
 * input leaves its weight's state alone, so a sparse step is a dense step on the gathered non-zeros
 * (unless {@link #skipsZeros} says otherwise). And rows are not checked beforehand: a NaN or
 * infinity in one must come out in the prediction, as it does in any θ·x, and harm no state.
 */
public abstract class Diagonal extends Engine implements SparseSteps {
  /** The state that the current step works on. Read it afresh in each call. */
  protected Planes planes;

  /** The state that belongs to the whole filter; saved, and rolled back, with the planes. */
  protected final double[] scalars;

  private final Planes all;
  private final double initialGain;
  private final double[] markedScalars;
  private final Workers.Task markPart = this::markPart;
  private @Nullable Planes marked;
  private @Nullable Gather gather;

  /**
   * Allocates the state.
   *
   * @param initialGain the start of plane P; without that plane, the gain of every weight
   */
  protected Diagonal(Workspace space, int planeCount, int scalarCount, double initialGain) {
    super(space);
    this.all = new Planes(space, planeCount);
    this.planes = all;
    this.scalars = new double[scalarCount];
    this.markedScalars = new double[scalarCount];
    this.initialGain = initialGain;
  }

  @Override
  public void reset(double[] weights) {
    settle();
    Arrays.fill(scalars, 0);
    for (int plane = 0; plane < all.count(); plane++) {
      all.get(plane).fill((byte) 0);
    }
    space.copy(weights, all.get(THETA));
    if (all.count() > P) {
      space.fill(all.get(P), initialGain);
    }
  }

  @Override
  public final MemorySegment narrow(int[] indices, double[] values) {
    settle();
    if (gather == null) {
      gather = new Gather(space, all);
    }
    planes = gather.collect(indices, values);
    return gather.row();
  }

  @Override
  public final void widen(int[] indices, boolean learned) {
    settle();
    if (learned && gather != null) {
      gather.putBack(indices);
    }
    planes = all;
  }

  /** Whether copying the state costs less than reading this many rows. */
  public final boolean isCheaperToCopyThan(long rows) {
    return rows >= 4L * all.count();
  }

  /** Remembers the settled state for {@link #rollBack}. */
  public final void mark() {
    if (marked == null) {
      marked = new Planes(space, all.count());
    }
    space.workers().run(all.parts(), true, markPart);
    System.arraycopy(scalars, 0, markedScalars, 0, scalars.length);
  }

  private void markPart(int worker, int part) {
    copy(all, Objects.requireNonNull(marked), part);
  }

  private void copy(Planes from, Planes to, int part) {
    long start = (long) all.start(part) * space.elementBytes();
    long bytes = (long) all.start(part + 1) * space.elementBytes() - start;
    for (int plane = 0; plane < all.count(); plane++) {
      MemorySegment.copy(from.get(plane), start, to.get(plane), start, bytes);
    }
  }

  /** Returns to the state at the last {@link #mark}. */
  public final void rollBack() {
    settle();
    if (marked != null) {
      for (int part = 0; part < all.parts(); part++) {
        copy(marked, all, part);
      }
      System.arraycopy(markedScalars, 0, scalars, 0, scalars.length);
    }
  }

  @Override
  public void flushTiny() {
    space.flushTiny(all.get(THETA));
    if (all.count() > H) {
      space.flushTiny(all.get(H));
    }
  }

  @Override
  public double[] weights() {
    return space.toArray(all.get(THETA));
  }

  @Override
  public double[] gains() {
    if (all.count() > P) {
      return space.toArray(all.get(P));
    }
    double[] gains = new double[space.n()];
    Arrays.fill(gains, initialGain);
    return gains;
  }

  @Override
  public final void save(CheckpointWriter out) throws IOException {
    for (int plane = 0; plane < all.count(); plane++) {
      space.save(all.get(plane), out);
    }
    for (double scalar : scalars) {
      out.writeDouble(scalar);
    }
  }

  @Override
  public final void load(CheckpointReader in) throws IOException {
    for (int plane = 0; plane < all.count(); plane++) {
      space.load(all.get(plane), in);
    }
    for (int i = 0; i < scalars.length; i++) {
      scalars[i] = in.readFinite();
    }
  }
}
