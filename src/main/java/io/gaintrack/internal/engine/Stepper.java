package io.gaintrack.internal.engine;

import io.gaintrack.internal.runtime.InputCheck;
import io.gaintrack.internal.runtime.Kernels;
import io.gaintrack.internal.runtime.Workspace;
import java.lang.foreign.MemorySegment;
import java.lang.reflect.Field;
import org.jspecify.annotations.Nullable;

/** Drives an engine through the caller's rows, counts its steps, and notices divergence. */
public final class Stepper {
  private static final int MIN_FLUSH_INTERVAL = 4096;
  private static final int PLAIN_RUN = 64;

  /** Makes the API's exception. The evidence is a clause, or empty. */
  @FunctionalInterface
  public interface Divergence {
    ArithmeticException at(long step, String evidence);
  }

  private final Divergence divergence;
  private final Engine engine;
  private final Step calls;
  private final Rows rows;
  private final InputCheck check;
  private final Workspace space;
  private final Explosion explosion = new Explosion();

  private final double largest;

  /** Set if the prediction exposes a bad row, which spares a pass over each row to check it. */
  private final @Nullable Diagonal diagonal;

  /** Flushing takes O(n), so it comes at most once in n steps. */
  private final long flushMask;

  private @Nullable PlainSteps plain;
  private double[] promised = {};
  private double[] plainErrors = {};
  private long steps;
  private long divergedAt;
  private long begunAt;
  private String evidence = "";
  private MemorySegment begun = MemorySegment.NULL;
  private MemorySegment scaled = MemorySegment.NULL;
  private double begunHalfWidth;
  private @Nullable String interruption;

  public Stepper(Workspace space, Engine engine, InputCheck check, Divergence divergence) {
    this.divergence = divergence;
    this.check = check;
    this.space = space;
    this.engine = engine;
    calls = Kernels.apart(Step.class, engine);
    rows = new Rows(space);
    largest = space.single() ? Float.MAX_VALUE : Double.MAX_VALUE;
    diagonal = engine instanceof Diagonal d ? d : null;
    flushMask = Math.max(MIN_FLUSH_INTERVAL, 2L * Integer.highestOneBit(space.n())) - 1;
  }

  /** The stepper inside an {@code Estimator}, which the API does not hand out. */
  public static Stepper of(AutoCloseable estimator) {
    try {
      Field field = estimator.getClass().getDeclaredField("stepper");
      field.setAccessible(true);
      return (Stepper) field.get(estimator);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("Estimator.stepper", e);
    }
  }

  public Workspace space() {
    return space;
  }

  public Explosion explosion() {
    return explosion;
  }

  public InputCheck check() {
    return check;
  }

  public long steps() {
    return steps;
  }

  public void restart(long steps, boolean fromZero) {
    explosion.restart(fromZero);
    this.steps = steps;
    divergedAt = 0;
    interruption = null;
  }

  public void requireOpen() {
    if (!space.arena().scope().isAlive()) {
      throw new IllegalStateException("the estimator is closed");
    }
  }

  public void requireHealthy() {
    requireOpen();
    if (interruption != null) {
      throw new IllegalStateException(
          "updateAll failed partway (" + interruption + "); reset or restore the estimator");
    }
    if (divergedAt > 0) {
      throw divergence.at(divergedAt, evidence);
    }
  }

  public ArithmeticException diverge(long step) {
    return diverge(step, "");
  }

  private ArithmeticException diverge(long step, String evidence) {
    this.evidence = evidence;
    engine.settle();
    divergedAt = Math.max(step, 1);
    return divergence.at(divergedAt, evidence);
  }

  public double predict(double[] x) {
    double prediction = calls.predict(stage(x), 0);
    if (!Double.isFinite(prediction)) {
      check.requireInRange("x", x);
      throw overflow();
    }
    return prediction;
  }

  public double update(double[] x, double y) {
    requireTarget(y);
    MemorySegment row = stage(x);
    double error = y - calls.prepare(row, 0);
    if (!isFinite(error)) {
      check.requireInRange("x", x);
    }
    learn(row, 0, y, error);
    flushIfDue();
    return error;
  }

  /** Half the width of the prediction interval at x, or NaN. */
  public double halfWidth(double[] x) {
    engine.settle();
    return engine.halfWidth(stage(x), 0);
  }

  /**
   * The first half of a step, for a caller who wants the prediction and its interval on the way.
   *
   * @param x the row, less its last input if that is the constant 1
   * @param learns whether {@link #finish} will follow
   * @return the prediction, which is not finite if it overflows or the row is out of range
   */
  public double begin(double[] x, boolean learns, boolean interval) {
    for (int i = 0; diagonal == null && i < x.length; i++) {
      if (!check.accepts(x[i])) {
        return Double.NaN;
      }
    }
    return begin(rows.stage(x), 0, learns, interval);
  }

  /** The same for a row in range that is already in the form of {@link Engine}. */
  public double begin(MemorySegment x, long at, boolean learns, boolean interval) {
    begun = x;
    begunAt = at;
    begunHalfWidth = Double.NaN;
    if (interval && diagonal == null) {
      engine.settle();
      begunHalfWidth = engine.halfWidth(begun, begunAt);
    }
    double prediction = learns ? calls.prepare(begun, begunAt) : calls.predict(begun, begunAt);
    // Asked only now, a diagonal engine has done its deferred work in the same pass.
    if (interval && diagonal != null && Double.isFinite(prediction)) {
      begunHalfWidth = engine.halfWidth(begun, begunAt);
    }
    return prediction;
  }

  /** Begins the same row again, times a factor. The interval stays in the units of the first. */
  public double beginScaled(double factor, boolean learns, boolean interval) {
    if (scaled.byteSize() == 0) {
      scaled = space.vector();
    }
    for (int i = 0; i < space.n(); i++) {
      space.set(scaled, i, factor * begunInput(i));
    }
    double prediction = begin(scaled, 0, learns, interval);
    begunHalfWidth /= factor;
    return prediction;
  }

  /** An input of the row just begun. */
  public double begunInput(int i) {
    return space.get(begun, begunAt / space.elementBytes() + i);
  }

  /** How many coming rows the engine would like to {@link #foresee}. */
  public int foresight() {
    return engine.horizon();
  }

  /** Tells of the row that will be learned after so many others. It changes no result. */
  public void foresee(int ahead, double[] x) {
    engine.foresee(ahead, rows.stage(x), 0);
  }

  /** Half the width of the interval for the row just begun, or NaN. */
  public double begunHalfWidth() {
    return Double.isFinite(begunHalfWidth) ? begunHalfWidth : Double.NaN;
  }

  /** Learns from the row just begun. */
  public void finish(double y, double error) {
    learn(begun, begunAt, y, error);
    flushIfDue();
  }

  private void requireTarget(double y) {
    if (!check.accepts(y)) {
      throw check.refusal("y", y);
    }
  }

  private MemorySegment stage(double[] x) {
    check.requireLength("x", x);
    if (diagonal == null) {
      check.requireInRange("x", x);
    }
    return rows.stage(x);
  }

  public double predict(int[] indices, double[] values) {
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

  public double update(int[] indices, double[] values, double y) {
    requireTarget(y);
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
    check.requireSparse(indices, values);
    return engine instanceof SparseSteps sparse && sparse.skipsZeros()
        ? sparse.narrow(indices, values)
        : rows.stage(indices, values);
  }

  private void widen(int[] indices, boolean learned) {
    if (engine instanceof SparseSteps sparse && sparse.skipsZeros()) {
      sparse.widen(indices, learned);
    }
  }

  public void updateAll(
      MemorySegment block, MemorySegment targets, MemorySegment errors, boolean floats) {
    long width = floats ? Float.BYTES : Double.BYTES;
    long count = check.requireBlock(block, targets, errors, width, width);
    for (long row = 0; row < count; row++) {
      if (!check.accepts(Rows.get(targets, floats, row))) {
        throw check.refusal("the target of row " + row, Rows.get(targets, floats, row));
      }
    }
    try {
      learnAll(block, targets, errors, floats, count);
    } catch (IllegalArgumentException | ArithmeticException refusedOrDiverged) {
      throw refusedOrDiverged;
    } catch (Throwable e) {
      // A kernel may have stopped halfway. Only the text is kept: e might refer to the block.
      interruption = e.toString();
      try {
        engine.settle();
      } catch (RuntimeException again) {
        e.addSuppressed(again);
      }
      throw e;
    }
  }

  private void learnAll(
      MemorySegment block,
      MemorySegment targets,
      MemorySegment errors,
      boolean floats,
      long count) {
    // A bad row must leave the state untouched: check all rows first, or be ready to undo them.
    Diagonal undoable = diagonal != null && diagonal.isCheaperToCopyThan(count) ? diagonal : null;
    if (undoable == null) {
      requireInRange(block, floats, count);
    }
    if (plain == null) {
      plain = engine.plainSteps();
    }
    long stepsBefore = steps;
    double[] watchBefore = explosion.state();
    // The last row is always staged: the engine may need it after the caller has reused the block.
    long inPlace = rows.fitKernels(block, floats) ? count - 1 : 0;
    long foreseen = engine.horizon() > 0 ? 0 : count;
    for (long row = 0; row < count; ) {
      if (row == foreseen) {
        foreseen += Math.max(1, announce(block, targets, floats, row, count));
      }
      // Announcing stages rows too, so a run ends before it.
      boolean staged = row >= inPlace;
      long end = Math.min(foreseen, staged ? row + rows.run() : inPlace);
      MemorySegment x = staged ? rows.stage(block, floats, row, (int) (end - row)) : block;
      long first = staged ? row : 0;
      while (row < end) {
        long at = (row - first) * rows.stride();
        double y = Rows.get(targets, floats, row);
        double error = y - calls.prepare(x, at);
        if (undoable != null) {
          if (row == 0) {
            undoable.mark();
          }
          if (!isFinite(error)) {
            undoIfBad(undoable, stepsBefore, watchBefore, block, floats, row);
          }
        }
        if (plain != null && Math.abs(error) <= calmUpTo()) {
          row = learnPlainly(plain, x, at, targets, errors, floats, row, end);
        } else {
          learn(x, at, y, error);
          Rows.set(errors, floats, row++, error);
        }
        flushIfDue();
      }
    }
  }

  private double calmUpTo() {
    return Math.min(largest, explosion.calmUpTo());
  }

  /** Learns from the row just prepared and some after it, and returns the next. */
  private long learnPlainly(
      PlainSteps plain,
      MemorySegment x,
      long at,
      MemorySegment targets,
      MemorySegment errors,
      boolean floats,
      long row,
      long end) {
    int count = stepsAhead(PLAIN_RUN, end - row);
    for (int t = 0; t < count; t++) {
      promised[t] = Rows.get(targets, floats, row + t);
    }
    int taken = plain.take(x, at, count, promised, plainErrors, calmUpTo());
    for (int t = 0; t < taken; t++) {
      if (Double.isNaN(plainErrors[t])) {
        throw diverge(steps + 1);
      }
      explosion.suspects(promised[t], plainErrors[t]);
      Rows.set(errors, floats, row + t, plainErrors[t]);
      steps++;
    }
    return row + taken;
  }

  /** A flush is due after its own step, so nothing runs past it. */
  private int stepsAhead(int wanted, long left) {
    int ahead = (int) Math.min(wanted, Math.min(left, flushMask + 1 - (steps & flushMask)));
    if (promised.length < ahead) {
      promised = new double[wanted];
      plainErrors = new double[wanted];
    }
    return ahead;
  }

  /** Shows the engine the rows that it wants from this one on, and returns their number. */
  private int announce(
      MemorySegment block, MemorySegment targets, boolean floats, long row, long count) {
    int ahead = stepsAhead(engine.horizon(), count - row);
    for (int t = 0; t < ahead; t++) {
      boolean inPlace = rows.fitKernels(block, floats);
      engine.foresee(
          t,
          inPlace ? block : rows.stage(block, floats, row + t, 1),
          inPlace ? (row + t) * rows.stride() : 0);
      promised[t] = Rows.get(targets, floats, row + t);
    }
    engine.promise(promised, ahead);
    return ahead;
  }

  private void requireInRange(MemorySegment block, boolean floats, long count) {
    boolean inPlace = rows.fitKernels(block, floats);
    for (long row = 0; row < count; row++) {
      // A dot product is the fastest scan that there is.
      if (diagonal == null
          || !Double.isFinite(
              inPlace
                  ? calls.predict(block, row * rows.stride())
                  : calls.predict(rows.stage(block, floats, row, 1), 0))) {
        requireRow(block, floats, row);
      }
    }
  }

  private void requireRow(MemorySegment block, boolean floats, long row) {
    for (int i = 0; i < check.n(); i++) {
      double value = Rows.get(block, floats, row * check.n() + i);
      if (!check.accepts(value)) {
        throw check.refusal("row " + row + ", column " + i, value);
      }
    }
  }

  private void undoIfBad(
      Diagonal undoable,
      long stepsBefore,
      double[] watchBefore,
      MemorySegment block,
      boolean floats,
      long row) {
    try {
      requireRow(block, floats, row);
    } catch (IllegalArgumentException refusal) {
      undoable.rollBack();
      steps = stepsBefore;
      explosion.setState(watchBefore);
      throw refusal;
    }
  }

  private void learn(MemorySegment x, long at, double y, double error) {
    if (!isFinite(error) || !calls.learn(x, at, y, error)) {
      throw diverge(steps + 1);
    }
    if (explosion.suspects(y, error) && explosion.follows(error, y - calls.predict(x, at))) {
      throw diverge(steps + 1, explosion.evidence(error));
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
  private ArithmeticException overflow() {
    return divergence.at(steps + 1, "");
  }
}
