package io.gaintrack.bench;

import static io.gaintrack.bench.Effort.FULL;
import static io.gaintrack.bench.Effort.QUICK;
import static io.gaintrack.bench.Effort.SMOKE;

import io.gaintrack.Backend;
import io.gaintrack.bench.lags.LagsBenchmark;
import java.util.List;

/** What freedom from tuning costs: each method against the tuned one that it replaces. */
final class AutoSuite implements Suite {
  private static final int BUDGET = 60;

  @Override
  public String title() {
    return "No tuning";
  }

  @Override
  public List<Comparison> comparisons() {
    return List.of(
        against(QUICK, "auto-k1", 10_000, "k1", 0.5),
        againstScalar(SMOKE, "auto", 10),
        against(QUICK, "auto-kalman", 256, "kalman", 0),
        against(FULL, "auto-kalman", 20, "kalman", 0),
        against(FULL, "autostep", 10_000, "k1", 0),
        against(FULL, "auto", 100, "kalman", 0),
        against(FULL, "auto", 512, "kalman", 0),
        onLags(QUICK, "auto", 10_000, 1),
        onLags(FULL, "auto", 100_000, 0),
        onLags(FULL, "low-rank", 10_000, 0),
        slowestRow(10_000),
        slowestRow(100_000),
        new Comparison(
            FULL,
            WideSuite.label("auto", 100_000, "lags, two threads vs one"),
            meanRow("auto", 100_000).with("threads", 2),
            meanRow("auto", 100_000),
            0),
        againstScalar(FULL, "auto-k1", 10_000),
        againstScalar(FULL, "autostep", 10_000));
  }

  private static Comparison against(
      Effort effort, String name, int n, String tuned, double target) {
    return new Comparison(
        effort,
        WideSuite.label(name, n, "vs " + tuned),
        WideSuite.block(name, n),
        WideSuite.block(tuned, n),
        target);
  }

  private static Case lags(String method, String name, int n) {
    Case timed =
        Case.of(LagsBenchmark.class, method, LagsBenchmark.ROWS, "algorithm", name, "n", n);
    return n <= 10_000 ? timed : timed.called(3);
  }

  private static Case meanRow(String name, int n) {
    return lags("meanRow", name, n);
  }

  /** Against auto's budget for a row. */
  private static Comparison onLags(Effort effort, String name, int n, double target) {
    Case k1 = WideSuite.block("k1", n);
    return new Comparison(
        effort,
        WideSuite.label(name, n, "lags, vs " + BUDGET + " steps of k1"),
        meanRow(name, n),
        new Case(k1.benchmark(), k1.method(), k1.params(), k1.steps() / BUDGET, k1.calls()),
        target);
  }

  private static Comparison slowestRow(int n) {
    return new Comparison(
        FULL,
        WideSuite.label("auto", n, "lags, slowest row vs mean"),
        lags("slowestRow", "auto", n),
        meanRow("auto", n),
        0);
  }

  private static Comparison againstScalar(Effort effort, String name, int n) {
    Case simd = WideSuite.block(name, n);
    return new Comparison(
        effort,
        WideSuite.label(name, n, "SIMD vs scalar"),
        simd,
        simd.with("backend", Backend.SCALAR),
        0);
  }
}
