package io.gaintrack.bench;

import static io.gaintrack.bench.Effort.FULL;
import static io.gaintrack.bench.Effort.QUICK;
import static io.gaintrack.bench.Effort.SMOKE;

import io.gaintrack.Backend;
import io.gaintrack.bench.EstimatorBenchmark.History;
import io.gaintrack.nonlinear.EkfTrainer.Coupling;
import io.gaintrack.nonlinear.EkfTrainer.Form;
import java.util.List;

/** The steps of recursive least squares and of network training, SIMD against scalar. */
final class LeastSquaresSuite implements Suite {
  @Override
  public String title() {
    return "RLS and EKF";
  }

  @Override
  public List<Comparison> comparisons() {
    // From n = 256 on, the workload has fewer rows than weights, which would spare rls most of its
    // work.
    Case rls = WideSuite.block("rls", 200);
    return List.of(
        rls(FULL, 20),
        againstScalar(FULL, "rls by update", 20, EstimatorBenchmark.of("update", "rls", 20)),
        rls(QUICK, 200),
        new Comparison(
            FULL,
            WideSuite.label("rls", 200, "after every other algorithm vs alone"),
            rls.with("history", History.EVERY_ALGORITHM),
            rls,
            0),
        ekf(SMOKE, "global EKF", Coupling.GLOBAL, Form.SEQUENTIAL),
        ekf(FULL, "square-root EKF", Coupling.GLOBAL, Form.SQUARE_ROOT),
        ekf(FULL, "node-decoupled EKF", Coupling.NODE, Form.BATCH));
  }

  private static Comparison rls(Effort effort, int n) {
    return againstScalar(effort, "rls", n, WideSuite.block("rls", n));
  }

  private static Comparison ekf(Effort effort, String name, Coupling coupling, Form form) {
    Case step = Case.of(TrainerBenchmark.class, "update", 1, "coupling", coupling, "form", form);
    return againstScalar(effort, name, TrainerBenchmark.NETWORK.size(), step);
  }

  private static Comparison againstScalar(Effort effort, String name, int n, Case simd) {
    String label = WideSuite.label(name, n, "SIMD vs scalar");
    return new Comparison(effort, label, simd, simd.with("backend", Backend.SCALAR), 0);
  }
}
