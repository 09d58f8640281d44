package io.gaintrack.bench;

import static io.gaintrack.bench.Effort.FULL;
import static io.gaintrack.bench.Effort.QUICK;
import static io.gaintrack.bench.Effort.SMOKE;

import io.gaintrack.Backend;
import io.gaintrack.Precision;
import io.gaintrack.bank.Device;
import java.util.ArrayList;
import java.util.List;

/** Banks of K1 at n = 20: against C on one core, and the three back ends on every core. */
final class BankSuite implements Suite {
  private static final int HEADLINE = 4096;

  @Override
  public String title() {
    return Device.list().stream()
        .findFirst()
        .map(device -> "Banks; OpenCL is %s, a %s".formatted(device.name(), device.type()))
        .orElse("Banks; no OpenCL device");
  }

  @Override
  public void checkBaselines() {
    CBaseline.check("paper_k1", BankBenchmark.N);
  }

  @Override
  public List<Comparison> comparisons() {
    Case c = CBenchmark.of("paper_k1", BankBenchmark.N);
    Case shared = BankBenchmark.of(HEADLINE, true);
    Case own = BankBenchmark.of(HEADLINE, false);
    var rows = new ArrayList<Comparison>();
    rows.add(row(SMOKE, HEADLINE, "shared stream, one thread vs C", shared, c, Isa.target(4, 3.5)));
    rows.add(row(QUICK, HEADLINE, "own streams, one thread vs C", own, c, Isa.target(2.5, 1)));
    Case laneMajor = own.with("laneMajor", true);
    rows.add(
        row(
            QUICK,
            HEADLINE,
            "own streams, lane-major, one thread vs C",
            laneMajor,
            c,
            Isa.target(4, 0)));
    rows.add(row(QUICK, HEADLINE, "shared stream, two threads vs one", two(shared), shared, 1.7));
    rows.add(row(FULL, HEADLINE, "own streams, two threads vs one", two(own), own, 1.7));
    rows.add(row(FULL, HEADLINE, "shared stream, float vs double", single(shared), shared, 0));
    for (int filters : List.of(64, HEADLINE, 65_536)) {
      addBackends(rows, filters);
    }
    return rows;
  }

  private static void addBackends(List<Comparison> rows, int filters) {
    Case simd = BankBenchmark.of(filters, false).with("threads", 0);
    Case scalar = simd.with("backend", Backend.SCALAR);
    rows.add(row(FULL, filters, "own streams, SIMD vs scalar", simd, scalar, 0));
    if (Device.list().isEmpty()) {
      return;
    }
    boolean headline = filters == HEADLINE;
    Case fed = simd.with("backend", Backend.OPENCL);
    Case resident = DeviceBenchmark.of(filters);
    if (Device.list().getFirst().float64()) {
      Effort effort = headline ? SMOKE : FULL;
      double target = headline ? 3 : 0;
      rows.add(row(effort, filters, "OpenCL with transfers vs scalar", fed, scalar, target));
      rows.add(row(FULL, filters, "OpenCL without transfers vs scalar", resident, scalar, target));
    }
    if (headline || !Device.list().getFirst().float64()) {
      rows.add(row(FULL, filters, "OpenCL float with transfers vs scalar", single(fed), scalar, 0));
      rows.add(
          row(
              FULL,
              filters,
              "OpenCL float without transfers vs scalar",
              single(resident),
              scalar,
              0));
    }
  }

  private static Case two(Case bank) {
    return bank.with("threads", 2);
  }

  private static Case single(Case bank) {
    return bank.with("precision", Precision.FLOAT);
  }

  private static Comparison row(
      Effort effort, int filters, String what, Case subject, Case baseline, double target) {
    String label = "k1, n = %d, %,d filters, %s".formatted(BankBenchmark.N, filters, what);
    return new Comparison(effort, label, subject, baseline, target);
  }
}
