package io.gaintrack.internal.bank;

import io.gaintrack.Algorithm;
import io.gaintrack.Backend;
import io.gaintrack.Estimator;
import io.gaintrack.Precision;
import io.gaintrack.internal.checkpoint.EstimatorHeader;
import io.gaintrack.internal.lanes.LaneBank;
import io.gaintrack.internal.lanes.Rule;
import io.gaintrack.internal.opencl.OpenCl;
import io.gaintrack.internal.runtime.MemoryLimit;
import io.gaintrack.internal.runtime.Workers;
import io.gaintrack.internal.spec.Catalog;
import io.gaintrack.internal.spec.Definition;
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

  Definition definition() {
    return Catalog.get(algorithms.getFirst().name());
  }

  public EstimatorHeader header(int filter, long steps) {
    Algorithm algorithm = algorithms.get(filter);
    return new EstimatorHeader(algorithm.name(), algorithm.parameters(), n, single(), steps);
  }

  public Filters open(Backend backend, int deviceIndex, Workers workers) {
    boolean device = backend == Backend.OPENCL;
    if (device) {
      Catalog.requireOpenCl(algorithms.getFirst().name());
    }
    requireRoom(device ? Backend.SCALAR : backend);
    List<Rule> rules =
        algorithms.stream().flatMap(a -> definition().rule(a.parameters()).stream()).toList();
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

  private void requireRoom(Backend backend) {
    Algorithm first = algorithms.getFirst();
    // One filter raises an estimator's refusals.
    Estimator.create(first, n, backend, precision).close();
    double bytes = definition().stateSize(n, first.parameters()) * Double.BYTES;
    MemoryLimit.require(
        filters() * (bytes + ESTIMATOR_OVERHEAD),
        "a bank of %d %s filters with %d weights".formatted(filters(), first.name(), n),
        "use fewer filters or weights");
  }
}
