package io.gaintrack.internal.auto.wide;

import io.gaintrack.internal.auto.Calibration;
import io.gaintrack.internal.auto.State;
import io.gaintrack.internal.auto.narrow.AutoEngine;
import io.gaintrack.internal.checkpoint.CheckpointException;
import io.gaintrack.internal.checkpoint.CheckpointReader;
import io.gaintrack.internal.checkpoint.CheckpointWriter;
import io.gaintrack.internal.engine.Engine;
import io.gaintrack.internal.engine.SparseSteps;
import io.gaintrack.internal.runtime.Kernels;
import io.gaintrack.internal.runtime.MemoryLimit;
import io.gaintrack.internal.runtime.RealF64;
import io.gaintrack.internal.runtime.Workspace;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * auto for many weights: a base that learns every row, and a {@link DenseBlend} that builds on it.
 *
 * <p>The base is the bank of exact filters for as long as that is affordable. Beyond, it is the
 * {@link DiagonalBlend}, which costs in proportion to a row's non-zeros, and then the dense blend
 * runs only while rows are dense enough to pay for it. That depends on the rows' values alone, not
 * on whether they come as sparse rows or as dense ones.
 */
public final class WideEngine extends Engine implements SparseSteps {
  /** Up to this many weights, auto is the bank alone. */
  public static final int MAX_NARROW_WEIGHTS = 128;

  /** Beyond this many weights there is no dense blend, which would take over 3 GB. */
  private static final int MAX_DENSE_WEIGHTS = 1 << 20;

  /** Rows are dense from this mean share of non-zeros, until it falls under half of it. */
  private static final double DENSE = 1.0 / 16;

  /** The rows that the mean share remembers. */
  private static final double MEMORY = 1000;

  /** The {@link DiagonalBlend}, or the bank. */
  private final Engine base;

  private final Calibration calibration;
  private final State state;
  private final WideLeaps leaps;
  private final State.Cell rows;
  private final State.Cell density;
  private final State.Cell awake;

  /** The initial weights; empty if all are 0. */
  private double[] origin = {};

  /** Allocated when rows first prove dense. */
  private @Nullable DenseBlend dense;

  // Room for whole rows, which a filter that is fed sparse ones never needs
  private double[] wholeRow = {};
  private @Nullable MemorySegment staged;

  // The row in hand: its values, and their columns unless it is whole
  private double[] values = {};
  private int @Nullable [] columns;
  private double ofBase;
  private boolean leaping;

  public WideEngine(Workspace given) {
    super(Kernels.forMasks(given));
    state = new State(space);
    calibration = new Calibration(state.array(Calibration.SIZE), 0);
    leaps = new WideLeaps(state, space.n());
    State.Cell learned = state.cell();
    rows = learned;
    density = state.cell();
    awake = state.cell();
    base =
        space.n() <= AutoEngine.MAX_BANK_WEIGHTS
            ? AutoEngine.blended(given)
            : new DiagonalBlend(space, () -> learned.value > 0);
  }

  /** About how many numbers it holds, until rows prove dense. */
  public static double size(double n) {
    return n <= AutoEngine.MAX_BANK_WEIGHTS
        ? AutoEngine.blendedSize(n) + DenseMembers.size(n)
        : (DiagonalBlend.NUMBERS_PER_WEIGHT + WideLeaps.NUMBERS_PER_WEIGHT) * n;
  }

  @Override
  public void reset(double[] weights) {
    base.reset(weights);
    state.clear();
    origin = Arrays.stream(weights).anyMatch(w -> w != 0) ? weights.clone() : new double[0];
    if (dense != null) {
      dense.reset(origin);
    }
  }

  /** The dense blend, if it is running. */
  private @Nullable DenseBlend running() {
    return awake.value != 0 ? dense : null;
  }

  @Override
  public boolean skipsZeros() {
    return base instanceof SparseSteps;
  }

  @Override
  public MemorySegment narrow(int[] indices, double[] nonZeros) {
    if (running() == null) {
      columns = indices;
      values = nonZeros;
      return stage(nonZeros);
    }
    MemorySegment row = staged().fill((byte) 0);
    for (int k = 0; k < indices.length; k++) {
      RealF64.set(row, indices[k], nonZeros[k]);
    }
    return row;
  }

  @Override
  public void widen(int[] indices, boolean learned) {
    if (columns != null && base instanceof SparseSteps sparse) {
      sparse.widen(indices, learned);
      columns = null;
      values = wholeRow;
    }
  }

  @Override
  public double predict(MemorySegment x, long at) {
    read(x, at);
    leaping = leaps.inspect(values, columns, running() == null);
    double followed = predict(values, x, at, leaping);
    if (!leaping) {
      return leaps.predict(followed, followed);
    }
    double[] held = leaps.held();
    return leaps.predict(followed, predict(held, stage(held), 0, false));
  }

  private void read(MemorySegment x, long at) {
    if (columns == null) {
      if (wholeRow.length == 0) {
        wholeRow = new double[space.n()];
      }
      values = wholeRow;
      MemorySegment.copy(x, RealF64.LAYOUT, at, values, 0, values.length);
    }
  }

  /** The members' prediction for one row, given both on the heap and off it. */
  private double predict(double[] row, MemorySegment x, long at, boolean following) {
    ofBase = base.prepare(x, at);
    DenseBlend blend = running();
    return blend == null ? ofBase : blend.predict(row, ofBase, following);
  }

  private MemorySegment stage(double[] row) {
    if (columns != null && base instanceof SparseSteps sparse) {
      return sparse.narrow(columns, row);
    }
    space.copy(row, staged());
    return staged();
  }

  private MemorySegment staged() {
    if (staged == null) {
      staged = space.vector();
    }
    return staged;
  }

  @Override
  public boolean learn(MemorySegment x, long at, double y, double error) {
    boolean denseFromNow = weighDensity();
    double credible = leaps.judge(y);
    double[] row = leaps.row;
    if (leaping) {
      x = stage(row);
      at = 0;
      predict(row, x, at, !leaps.wereRejected());
    }
    calibration.add(error, 1);
    boolean finite = base.learn(x, at, leaps.target, leaps.target - ofBase);
    DenseBlend blend = running();
    finite &= blend == null || blend.learn(row, leaps.target, credible);
    awake.value = denseFromNow ? 1 : 0;
    return finite;
  }

  /** Takes the row into the mean share of non-zeros, and returns whether rows are now dense. */
  private boolean weighDensity() {
    int nonZeros = 0;
    for (double value : values) {
      nonZeros += value != 0 ? 1 : 0;
    }
    double share = (double) nonZeros / space.n();
    double mean = density.value + (share - density.value) / Math.min(rows.value + 1, MEMORY);
    double needed = !skipsZeros() ? 0 : awake.value != 0 ? DENSE / 2 : DENSE;
    boolean isDense = mean >= needed && space.n() <= MAX_DENSE_WEIGHTS;
    if (isDense) {
      // Before any change, since it may be refused.
      allocateDense();
    }
    rows.value++;
    density.value = mean < RealF64.TINY ? 0 : mean;
    return isDense;
  }

  private DenseBlend allocateDense() {
    DenseBlend blend = dense;
    if (blend == null) {
      MemoryLimit.require(
          DenseMembers.size(space.n()) * Double.BYTES,
          "auto with dense rows of " + space.n() + " weights",
          "use auto-k1");
      blend = new DenseBlend(space);
      blend.reset(origin);
      dense = blend;
    }
    return blend;
  }

  @Override
  public void settle() {
    base.settle();
  }

  @Override
  public void flushTiny() {
    base.flushTiny();
    DenseBlend blend = running();
    if (blend != null) {
      blend.flushTiny();
    }
  }

  @Override
  public double[] weights() {
    DenseBlend blend = running();
    return blend == null ? base.weights() : blend.weights(base.weights());
  }

  @Override
  public double[] gains() {
    return base.gains();
  }

  @Override
  public boolean @Nullable [] drifting() {
    return base.drifting();
  }

  /** On a leap the interval spans both outcomes. */
  @Override
  public double halfWidth(MemorySegment x, long at) {
    if (!leaps.isSettled()) {
      // A version 1 model has only the base's errors to go by.
      return base.halfWidth(x, at);
    }
    read(x, at);
    if (!leaps.inspect(values, columns, running() == null)) {
      return calibration.halfWidth(1);
    }
    double ofBaseAlone = skipsZeros() ? 0 : base.halfWidth(x, at);
    return Math.max(calibration.halfWidth(1) + leaps.spread(predict(x, at)), ofBaseAlone);
  }

  @Override
  public void save(CheckpointWriter out) throws IOException {
    base.save(out);
    state.save(out);
    out.writeDoubles(origin);
    out.writeBoolean(dense != null);
    if (dense != null) {
      dense.save(out);
    }
  }

  @Override
  public void load(CheckpointReader in) throws IOException {
    base.load(in);
    if (in.version() == 1) {
      // The base was all of it. The dense members start afresh, and must earn a share.
      return;
    }
    state.load(in);
    origin = in.readDoubles();
    if (origin.length != 0 && origin.length != space.n()) {
      throw new CheckpointException("the checkpoint is damaged: a count is out of range");
    }
    if (in.readBoolean()) {
      allocateDense().load(in);
    }
  }
}
