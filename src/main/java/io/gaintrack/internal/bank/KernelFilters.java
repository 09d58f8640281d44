package io.gaintrack.internal.bank;

import io.gaintrack.internal.checkpoint.CheckpointException;
import io.gaintrack.internal.checkpoint.CheckpointReader;
import io.gaintrack.internal.checkpoint.CheckpointWriter;
import io.gaintrack.internal.checkpoint.EstimatorHeader;
import io.gaintrack.internal.lanes.Batch;
import io.gaintrack.internal.lanes.KernelBank;
import io.gaintrack.internal.lanes.Rule;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** Filters in SIMD lanes or on an OpenCL device. */
final class KernelFilters implements Filters {
  private final BankDesign design;
  private final List<Rule> rules;
  private final KernelBank kernels;

  /** The bank's step count when each filter was last reset. */
  private final long[] startedAt;

  private long steps;

  KernelFilters(BankDesign design, List<Rule> rules, KernelBank kernels) {
    this.design = design;
    this.rules = rules;
    this.kernels = kernels;
    startedAt = new long[rules.size()];
  }

  @Override
  public void learn(Batch batch, long stepsBefore) {
    kernels.learn(batch, stepsBefore);
    steps += batch.steps();
  }

  @Override
  public void measure(Batch batch) {
    kernels.measure(batch);
  }

  @Override
  public int lanes() {
    return kernels.lanes();
  }

  @Override
  public Optional<Runnable> mark(long count) {
    long before = steps;
    return kernels
        .mark(count)
        .map(
            rollBack ->
                () -> {
                  rollBack.run();
                  steps = before;
                });
  }

  @Override
  public boolean isFinite(int filter) {
    return Arrays.stream(kernels.state(filter)).allMatch(Double::isFinite);
  }

  @Override
  public double[] weights(int filter) {
    return Arrays.copyOf(kernels.state(filter), design.n());
  }

  @Override
  public void reset(int filter, double[] weights) {
    kernels.setState(filter, rules.get(filter).initialState(weights));
    startedAt[filter] = steps;
  }

  @Override
  public void write(int filter, OutputStream out) throws IOException {
    var writer = new CheckpointWriter(out, EstimatorHeader.KIND);
    design.header(filter, steps - startedAt[filter]).writeTo(writer);
    for (double value : kernels.state(filter)) {
      writer.writeDouble(value);
    }
    writer.finish();
  }

  @Override
  public void read(int filter, InputStream in) throws IOException {
    var reader = CheckpointReader.open(in, EstimatorHeader.KIND);
    EstimatorHeader header = EstimatorHeader.readFrom(reader);
    if (!header.equals(design.header(filter, header.steps()))) {
      throw CheckpointException.invalid("filter " + filter + " does not match the bank's header");
    }
    double[] state = new double[rules.get(filter).kind().stateSize(design.n())];
    for (int i = 0; i < state.length; i++) {
      state[i] = reader.readFinite();
    }
    reader.finish();
    kernels.setState(filter, state);
    startedAt[filter] = steps - header.steps();
  }

  @Override
  public void close() {
    kernels.close();
  }
}
