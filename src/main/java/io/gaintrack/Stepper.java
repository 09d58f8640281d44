package io.gaintrack;

import io.gaintrack.internal.engine.Diagonal;
import io.gaintrack.internal.engine.Engine;
import io.gaintrack.internal.engine.Step;
import io.gaintrack.internal.runtime.Kernels;
import io.gaintrack.internal.runtime.RealF32;
import io.gaintrack.internal.runtime.RealF64;
import io.gaintrack.internal.runtime.Workspace;
import java.lang.foreign.MemorySegment;
import org.jspecify.annotations.Nullable;

/** Drives an engine through the caller's rows, counts its steps, and notices divergence. */
final class Stepper {
  private static final int MIN_FLUSH_INTERVAL = 4096;

  private final Definition algorithm;
  private final Engine engine;
  private final Step calls;
  private final Rows rows;
  private final long rowBytes;
  private final double largest;

  /** Set if the prediction exposes a bad row, which spares a pass over each row to check it. */
  private final @Nullable Diagonal diagonal;

  /** Flushing takes O(n), so it comes at most once in n steps. */
  private final long flushMask;

  private long steps;
  private long divergedAt;

  Stepper(Definition algorithm, Workspace space, Engine engine, Rows rows) {
    this.algorithm = algorithm;
    this.engine = engine;
    calls = Kernels.apart(Step.class, engine);
    this.rows = rows;
    largest = space.single() ? Float.MAX_VALUE : Double.MAX_VALUE;
    rowBytes = (long) space.n() * space.elementBytes();
    diagonal = engine instanceof Diagonal d ? d : null;
    flushMask = Math.max(MIN_FLUSH_INTERVAL, 2L * Integer.highestOneBit(space.n())) - 1;
  }

  long steps() {
    return steps;
  }

  void restart(long steps) {
    this.steps = steps;
    divergedAt = 0;
  }

  void requireHealthy() {
    if (divergedAt > 0) {
      throw new DivergenceException(algorithm, divergedAt);
    }
  }

  DivergenceException diverge(long step) {
    engine.settle();
    divergedAt = Math.max(step, 1);
    return new DivergenceException(algorithm, divergedAt);
  }

  double predict(double[] x) {
    double prediction = calls.predict(stage(x), 0);
    if (!Double.isFinite(prediction)) {
      rows.requireInRange("x", x);
      throw overflow();
    }
    return prediction;
  }

  double update(double[] x, double y) {
    rows.requireInRange(y);
    MemorySegment row = stage(x);
    double error = y - calls.prepare(row, 0);
    if (!isFinite(error)) {
      rows.requireInRange("x", x);
    }
    learn(row, 0, y, error);
    flushIfDue();
    return error;
  }

  private MemorySegment stage(double[] x) {
    if (diagonal == null) {
      rows.requireInRange("x", x);
    }
    return rows.stage(x);
  }

  double predict(int[] indices, double[] values) {
    double prediction;
    try {
      prediction = calls.predict(narrow(indices, values), 0);
    } finally {
      widen(indices, false);
    }
    if (!Double.isFinite(prediction)) {
      throw overflow();
    }
    return prediction;
  }

  double update(int[] indices, double[] values, double y) {
    rows.requireInRange(y);
    MemorySegment row = narrow(indices, values);
    double error;
    try {
      error = y - calls.prepare(row, 0);
      learn(row, 0, y, error);
    } finally {
      widen(indices, true);
    }
    flushIfDue();
    return error;
  }

  private MemorySegment narrow(int[] indices, double[] values) {
    rows.requireSparse(indices, values);
    return diagonal != null && diagonal.skipsZeros()
        ? diagonal.narrow(indices, values)
        : rows.stage(indices, values);
  }

  private void widen(int[] indices, boolean learned) {
    if (diagonal != null && diagonal.skipsZeros()) {
      diagonal.widen(indices, learned);
    }
  }

  void updateAll(MemorySegment block, MemorySegment targets, MemorySegment errors, boolean floats) {
    long count = rows.requireBlock(block, targets, errors, floats);
    // A bad row must leave the state untouched: check all rows first, or be ready to undo them.
    Diagonal undoable = diagonal != null && diagonal.isCheaperToCopyThan(count) ? diagonal : null;
    if (undoable == null) {
      requireInRange(block, floats, count);
    }
    long stepsBefore = steps;
    // The last row is always staged: the engine may need it after the caller has reused the block.
    long inPlace = rows.fitKernels(block, floats) ? count - 1 : 0;
    for (long row = 0; row < count; row++) {
      MemorySegment x = row < inPlace ? block : rows.stage(block, floats, row);
      long at = row < inPlace ? row * rowBytes : 0;
      double y = Rows.get(targets, floats, row);
      double error = y - calls.prepare(x, at);
      if (undoable != null) {
        if (row == 0) {
          undoable.mark();
        }
        if (!isFinite(error)) {
          undoIfBad(undoable, stepsBefore, block, floats, row);
        }
      }
      learn(x, at, y, error);
      flushIfDue();
      if (floats) {
        errors.setAtIndex(RealF32.LAYOUT, row, (float) error);
      } else {
        errors.setAtIndex(RealF64.LAYOUT, row, error);
      }
    }
  }

  private void requireInRange(MemorySegment block, boolean floats, long count) {
    boolean inPlace = rows.fitKernels(block, floats);
    for (long row = 0; row < count; row++) {
      // A dot product is the fastest scan that there is.
      if (diagonal == null
          || !Double.isFinite(
              inPlace
                  ? calls.predict(block, row * rowBytes)
                  : calls.predict(rows.stage(block, floats, row), 0))) {
        rows.requireInRange(block, floats, row);
      }
    }
  }

  private void undoIfBad(
      Diagonal undoable, long stepsBefore, MemorySegment block, boolean floats, long row) {
    try {
      rows.requireInRange(block, floats, row);
    } catch (IllegalArgumentException refusal) {
      undoable.rollBack();
      steps = stepsBefore;
      throw refusal;
    }
  }

  private void learn(MemorySegment x, long at, double y, double error) {
    if (!isFinite(error) || !calls.learn(x, at, y, error)) {
      throw diverge(steps + 1);
    }
    steps++;
  }

  private boolean isFinite(double error) {
    return Math.abs(error) <= largest;
  }

  private void flushIfDue() {
    if ((steps & flushMask) == 0) {
      engine.settle();
      engine.flushTiny();
    }
  }

  /** A prediction changes nothing, so its overflow does not mark the filter as diverged. */
  private DivergenceException overflow() {
    return new DivergenceException(algorithm, steps + 1);
  }
}
