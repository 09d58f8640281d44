package io.gaintrack.bench;

import static io.gaintrack.bench.Effort.FULL;
import static io.gaintrack.bench.Effort.QUICK;
import static io.gaintrack.bench.Effort.SMOKE;

import io.gaintrack.Backend;
import java.util.List;

/** What freedom from tuning costs: each method against the tuned one that it replaces. */
final class AutoSuite implements Suite {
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
        against(FULL, "auto", 10_000, "k1", 0),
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
