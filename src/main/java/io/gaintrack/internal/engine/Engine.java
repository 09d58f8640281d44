package io.gaintrack.internal.engine;

import io.gaintrack.internal.checkpoint.CheckpointReader;
import io.gaintrack.internal.checkpoint.CheckpointWriter;
import io.gaintrack.internal.runtime.Workspace;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import org.jspecify.annotations.Nullable;

/**
 * One algorithm on one back end, with its state. Engines trust their arguments.
 *
 * <p>A row is given as a segment {@code x} that {@link Segments#suitsKernels}, and a byte offset
 * {@code at}. It has {@link Workspace#padded} finite elements in the workspace's precision, with
 * zeros in the padding.
 *
 * <p>A step is {@link #prepare} and then {@link #learn} on the same row. {@code learn} may defer
 * its last pass, to fuse it with the next step's first; the row stays in place until the next call
 * of {@code predict}, {@code prepare} or {@link #settle}. When deferred work is done must never
 * change a bit of any result.
 */
public abstract class Engine implements Step {
  protected final Workspace space;

  protected Engine(Workspace space) {
    this.space = space;
  }

  /** Starts afresh from these n weights. Called once before first use. */
  public abstract void reset(double[] weights);

  @Override
  public double prepare(MemorySegment x, long at) {
    return predict(x, at);
  }

  /**
   * Finishes deferred work, and lets go of the last row even if that fails. Called before each of
   * the methods below.
   */
  public void settle() {}

  /** Makes a faster way through a block, if there is one. */
  public @Nullable PlainSteps plainSteps() {
    return null;
  }

  /** How many coming rows it would like to {@link #foresee}; 0 if that would not help. */
  public int horizon() {
    return 0;
  }

  /**
   * Tells of the row that will be learned after so many others, in order from 0 and within the
   * {@link #horizon}. It is a hint, which is copied, and which changes no bit even if it is wrong.
   */
  public void foresee(int ahead, MemorySegment x, long at) {}

  /**
   * Promises that the rows just foreseen are learned next, with these targets, and that nothing
   * else is asked meanwhile. So the state may run ahead, and the steps only collect their results.
   */
  public void promise(double[] targets, int count) {}

  /** Called every few thousand steps, to zero state that is decaying into subnormal numbers. */
  public void flushTiny() {}

  public abstract double[] weights();

  /** How strongly each weight responds to an error: the diagonal of P, or what stands for it. */
  public abstract double[] gains();

  /** Half the width of the 95% prediction interval, or NaN where there is none. */
  public double halfWidth(MemorySegment x, long at) {
    return Double.NaN;
  }

  /** The weights' standard errors, or null where there are none. */
  public double @Nullable [] standardErrors() {
    return null;
  }

  /** Which weights drift, or null if the algorithm does not judge that. */
  public boolean @Nullable [] drifting() {
    return null;
  }

  /** Writes the state in a form that depends on neither the back end nor the vector width. */
  public abstract void save(CheckpointWriter out) throws IOException;

  /** Reads what {@link #save} wrote, into an engine that has just been reset. */
  public abstract void load(CheckpointReader in) throws IOException;
}
