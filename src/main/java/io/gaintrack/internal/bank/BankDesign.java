package io.gaintrack.internal.bank;

import io.gaintrack.Algorithm;
import io.gaintrack.Backend;
import io.gaintrack.Estimator;
import io.gaintrack.Precision;
import io.gaintrack.internal.checkpoint.EstimatorHeader;
import io.gaintrack.internal.kalman.RlsEngine;
import io.gaintrack.internal.lanes.LaneBank;
import io.gaintrack.internal.lanes.Rule;
import io.gaintrack.internal.opencl.OpenCl;
import io.gaintrack.internal.runtime.MemoryLimit;
import io.gaintrack.internal.runtime.Workers;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Objects;

/** What a bank is, apart from its state. It chooses the code that runs it. */
public record BankDesign(List<Algorithm> algorithms, int n, Precision precision) {
  static final int MAX_FILTERS = 1 << 26;

  /** The Java objects and input staging of an estimator, roughly. */
  private static final int ESTIMATOR_OVERHEAD = 2048;

  public BankDesign {
    Objects.requireNonNull(precision, "precision");
    if (algorithms.isEmpty() || algorithms.size() > MAX_FILTERS) {
      throw new IllegalArgumentException(
          "a bank needs 1 to " + MAX_FILTERS + " filters, not " + algorithms.size());
    }
    algorithms = List.copyOf(algorithms);
    String name = algorithms.getFirst().name();
    for (int filter = 0; filter < algorithms.size(); filter++) {
      if (!algorithms.get(filter).name().equals(name)) {
        throw new IllegalArgumentException(
            "a bank runs one algorithm, but filter 0 is %s and filter %d is %s"
                .formatted(name, filter, algorithms.get(filter).name()));
      }
    }
    if (n < 1) {
      throw new IllegalArgumentException("a filter needs at least 1 weight, not " + n);
    }
  }

  public int filters() {
    return algorithms.size();
  }

  boolean single() {
    return precision == Precision.FLOAT;
  }

  /** What an estimator refuses: values of this magnitude or more. */
  double inputLimit() {
    if (single()) {
      return Float.MAX_VALUE;
    }
    return algorithms.getFirst().name().equals("rls")
        ? RlsEngine.INPUT_LIMIT
        : Double.POSITIVE_INFINITY;
  }

  public EstimatorHeader header(int filter, long steps) {
    Algorithm algorithm = algorithms.get(filter);
    return new EstimatorHeader(algorithm.name(), algorithm.parameters(), n, single(), steps);
  }

  public Filters open(Backend backend, int deviceIndex, Workers workers) {
    boolean device = backend == Backend.OPENCL;
    if (device) {
      OpenCl.requireKernel(algorithms.getFirst().name(), algorithms.getFirst().parameters());
    }
    requireRoom(device ? Backend.SCALAR : backend);
    List<Rule> rules =
        algorithms.stream().flatMap(a -> Rule.of(a.name(), a.parameters()).stream()).toList();
    if (device) {
      return new KernelFilters(this, rules, OpenCl.bank(deviceIndex, rules, n, single(), workers));
    }
    if (backend == Backend.SIMD
        && rules.size() == filters()
        && rules.stream().allMatch(rule -> rule.suitsLanes(n, single()))) {
      return new KernelFilters(this, rules, new LaneBank(rules, n, single(), workers));
    }
    return new EstimatorFilters(this, backend, workers);
  }

  /** Tries one filter, which raises an estimator's refusals and shows the size of its state. */
  private void requireRoom(Backend backend) {
    var counter = new ByteCounter();
    try (Estimator sample = Estimator.create(algorithms.getFirst(), n, backend, precision)) {
      sample.writeTo(counter);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    MemoryLimit.require(
        (double) filters() * (counter.bytes + ESTIMATOR_OVERHEAD),
        "a bank of %d %s filters with %d weights"
            .formatted(filters(), algorithms.getFirst().name(), n),
        "use fewer filters or weights");
  }

  private static final class ByteCounter extends OutputStream {
    private long bytes;

    @Override
    public void write(int value) {
      bytes++;
    }

    @Override
    public void write(byte[] values, int offset, int length) {
      bytes += length;
    }
  }
}
