package io.gaintrack.internal.bank;

import static io.gaintrack.internal.runtime.Segments.offHeap;
import static io.gaintrack.internal.runtime.Segments.suitsKernels;

import io.gaintrack.internal.lanes.Batch;
import io.gaintrack.internal.runtime.InputCheck;
import io.gaintrack.internal.runtime.RealF64;
import io.gaintrack.internal.runtime.Workers;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Checks the caller's data, and hands it on in batches that every thread can reach. */
public final class Feed {
  /** How much of a heap or confined segment is copied at a time. */
  private static final long COPY_BYTES = 8 << 20;

  private final int n;
  private final int filters;
  private final Workers workers;

  /** The bits of the largest magnitude that is accepted. */
  private final long limit;

  private final InputCheck check;

  private MemorySegment scratch = MemorySegment.NULL;

  public Feed(BankDesign design, Workers workers) {
    n = design.n();
    filters = design.filters();
    this.workers = workers;
    check = design.definition().inputCheck(n, design.single());
    limit = Double.doubleToLongBits(Math.nextDown(check.limit()));
  }

  /** A checked batch of one step. It lasts until the next call. */
  public Batch step(double[][] x, double[] y, boolean shared) {
    if (!shared && (x.length != filters || y.length != filters)) {
      throw new IllegalArgumentException(
          "x has %d rows and y %d values, but the bank has %d filters"
              .formatted(x.length, y.length, filters));
    }
    Batch batch = inScratch(x.length, 1);
    for (int stream = 0; stream < x.length; stream++) {
      if (x[stream].length != n) {
        check.requireLength(shared ? "x" : "x[" + stream + "]", x[stream]);
      }
      MemorySegment.copy(x[stream], 0, batch.rows(), RealF64.LAYOUT, bytes(stream, n), n);
    }
    MemorySegment.copy(y, 0, batch.targets(), RealF64.LAYOUT, 0, y.length);
    requireFinite(batch);
    return batch;
  }

  public void requireWeights(double[] weights) {
    check.requireRow("weights", weights);
  }

  /** A block of T × streams × n inputs, with its shape checked. */
  public Batch block(MemorySegment rows, MemorySegment targets, MemorySegment errors, int streams) {
    long steps = check.requireBlock(rows, targets, errors, bytes(streams, 1), bytes(filters, 1));
    return new Batch(n, filters, streams, 0, steps, rows, targets, errors);
  }

  /** A lane-major block, with its shape checked. */
  public Batch laneMajor(MemorySegment observations, MemorySegment errors, int lanes) {
    long steps = errors.byteSize() / bytes(filters, 1);
    long stepBytes = bytes(Math.ceilDiv(filters, lanes) * (long) lanes, n + 1);
    if (errors.byteSize() != bytes(steps, filters)
        || observations.byteSize() != steps * stepBytes) {
      throw new IllegalArgumentException(
          "each step needs %d bytes of observations and %d of errors, but they have %d and %d"
              .formatted(stepBytes, bytes(filters, 1), observations.byteSize(), errors.byteSize()));
    }
    InputCheck.requireUsable(observations, observations, errors);
    return new Batch(n, filters, filters, lanes, steps, observations, observations, errors);
  }

  /** Whether kernels can use a batch where it is. */
  public static boolean isInPlace(Batch batch) {
    return suitsKernels(batch.rows())
        && suitsKernels(batch.targets())
        && suitsKernels(batch.errors());
  }

  /** Checks all of a block, and only then passes it on. */
  public void pass(Batch whole, Consumer<Batch> learner) {
    requireFinite(whole);
    if (whole.steps() > 0 && isInPlace(whole)) {
      learner.accept(whole);
      return;
    }
    long most = Math.max(1, COPY_BYTES / (bytes(whole.streams(), n + 1) + bytes(filters, 1)));
    for (long step = 0; step < whole.steps(); step += most) {
      Batch part = inScratch(whole.streams(), Math.min(most, whole.steps() - step));
      copy(whole, step, part);
      learner.accept(part);
      whole.errors().asSlice(bytes(step, filters)).copyFrom(part.errors());
    }
  }

  private void copy(Batch whole, long firstStep, Batch part) {
    if (whole.lanes() == 0) {
      long at = bytes(firstStep, whole.streams());
      part.rows().copyFrom(whole.rows().asSlice(at * n, part.rows().byteSize()));
      part.targets().copyFrom(whole.targets().asSlice(at, part.targets().byteSize()));
      return;
    }
    double[] x = new double[n];
    for (long i = 0; i < part.steps() * filters; i++) {
      long step = firstStep + i / filters;
      int filter = (int) (i % filters);
      whole.copyRow(step, filter, x);
      MemorySegment.copy(x, 0, part.rows(), RealF64.LAYOUT, bytes(i, n), n);
      RealF64.set(part.targets(), i, whole.target(step, filter));
    }
  }

  private Batch inScratch(int streams, long steps) {
    long targets = bytes(steps, streams);
    long rows = targets * n;
    long errors = bytes(steps, filters);
    MemorySegment all = scratch(rows + targets + errors);
    return new Batch(
        n,
        filters,
        streams,
        0,
        steps,
        all.asSlice(0, rows),
        all.asSlice(rows, targets),
        all.asSlice(rows + targets, errors));
  }

  private MemorySegment scratch(long bytes) {
    if (scratch.byteSize() < bytes) {
      scratch = Arena.ofAuto().allocate(bytes, Double.BYTES);
    }
    return scratch.asSlice(0, bytes);
  }

  private void requireFinite(Batch batch) {
    if (hasBad(batch.rows()) || (batch.lanes() == 0 && hasBad(batch.targets()))) {
      requireFinite(batch, IntStream.range(0, batch.streams()).toArray());
    }
  }

  /**
   * Checks a block that has been learned from. A bad value leaves its filter's errors NaN to the
   * end, so no other filter's stream need be read again.
   */
  public void requireFiniteWhereNaN(Batch batch) {
    long last = batch.steps() - 1;
    requireFinite(
        batch,
        IntStream.range(0, filters).filter(f -> Double.isNaN(batch.error(last, f))).toArray());
  }

  private void requireFinite(Batch batch, int[] streams) {
    double[] x = new double[n];
    for (long step = 0; step < batch.steps(); step++) {
      for (int stream : streams) {
        batch.copyRow(step, stream, x);
        for (int i = 0; i <= n; i++) {
          double value = i < n ? x[i] : batch.target(step, stream);
          if (!check.accepts(value)) {
            throw check.refusal(
                (i < n ? "input " + i : "the target")
                    + (batch.shared() ? "" : " of filter " + stream)
                    + (batch.steps() == 1 ? "" : " in row " + step),
                value);
          }
        }
      }
    }
  }

  private boolean hasBad(MemorySegment values) {
    if (suitsKernels(values)) {
      return scan(values);
    }
    for (long at = 0; at < values.byteSize(); at += COPY_BYTES) {
      MemorySegment part = values.asSlice(at, Math.min(COPY_BYTES, values.byteSize() - at));
      if (scan(scratch(part.byteSize()).copyFrom(part))) {
        return true;
      }
    }
    return false;
  }

  private boolean scan(MemorySegment values) {
    long count = values.byteSize() / Double.BYTES;
    var found = new AtomicBoolean();
    workers.split(
        count,
        count / 4,
        (_, from, to) -> {
          if (hasBad(values, from, to)) {
            found.set(true);
          }
        });
    return found.get();
  }

  /** Has no branch, so that C2 vectorises it. */
  private boolean hasBad(MemorySegment values, long from, long to) {
    values = offHeap(values);
    long signs = 0;
    for (long i = from; i < to; i++) {
      signs |= limit - (values.getAtIndex(ValueLayout.JAVA_LONG_UNALIGNED, i) & Long.MAX_VALUE);
    }
    return signs < 0;
  }

  private static long bytes(long rows, long columns) {
    return rows * columns * Double.BYTES;
  }
}
