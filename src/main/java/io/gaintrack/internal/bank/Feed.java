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

  /** Checks all of a block, and only then passes it on. */
  public void block(
      MemorySegment rows,
      MemorySegment targets,
      MemorySegment errors,
      int streams,
      Consumer<Batch> learner) {
    long steps = check.requireBlock(rows, targets, errors, bytes(streams, 1), bytes(filters, 1));
    var whole = new Batch(n, filters, streams, steps, rows, targets, errors);
    requireFinite(whole);
    if (steps == 0) {
      return;
    }
    if (suitsKernels(rows) && suitsKernels(targets) && suitsKernels(errors)) {
      learner.accept(whole);
    } else {
      passCopies(whole, learner);
    }
  }

  private void passCopies(Batch whole, Consumer<Batch> learner) {
    long most = Math.max(1, COPY_BYTES / (bytes(whole.streams(), n + 1) + bytes(filters, 1)));
    for (long step = 0; step < whole.steps(); step += most) {
      Batch part = inScratch(whole.streams(), Math.min(most, whole.steps() - step));
      long at = bytes(step, whole.streams());
      part.rows().copyFrom(whole.rows().asSlice(at * n, part.rows().byteSize()));
      part.targets().copyFrom(whole.targets().asSlice(at, part.targets().byteSize()));
      learner.accept(part);
      whole.errors().asSlice(bytes(step, filters)).copyFrom(part.errors());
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
    long bad = firstBad(batch.rows());
    if (bad >= 0) {
      throw check.refusal(
          "input " + bad % n + place(batch, bad / n), batch.rows().getAtIndex(RealF64.LAYOUT, bad));
    }
    bad = firstBad(batch.targets());
    if (bad >= 0) {
      throw check.refusal(
          "the target" + place(batch, bad), batch.targets().getAtIndex(RealF64.LAYOUT, bad));
    }
  }

  private static String place(Batch batch, long observation) {
    return (batch.shared() ? "" : " of filter " + observation % batch.streams())
        + (batch.steps() == 1 ? "" : " in row " + observation / batch.streams());
  }

  /** The index of the first value out of range, or −1. */
  private long firstBad(MemorySegment values) {
    if (suitsKernels(values)) {
      return scan(values);
    }
    for (long at = 0; at < values.byteSize(); at += COPY_BYTES) {
      MemorySegment part = values.asSlice(at, Math.min(COPY_BYTES, values.byteSize() - at));
      long bad = scan(scratch(part.byteSize()).copyFrom(part));
      if (bad >= 0) {
        return at / Double.BYTES + bad;
      }
    }
    return -1;
  }

  private long scan(MemorySegment values) {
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
    for (long i = 0; found.get() && i < count; i++) {
      if (hasBad(values, i, i + 1)) {
        return i;
      }
    }
    return -1;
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
