package io.gaintrack.bench;

import static io.gaintrack.bench.Effort.FULL;
import static io.gaintrack.bench.Effort.QUICK;
import static io.gaintrack.bench.Effort.SMOKE;

import io.gaintrack.Backend;
import io.gaintrack.Precision;
import io.gaintrack.bench.EstimatorBenchmark.History;
import io.gaintrack.bench.EstimatorBenchmark.Input;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** One O(n) filter against C, against its limits, and against itself. */
final class WideSuite implements Suite {
  static final List<String> ALGORITHMS = List.of("lms", "nlms", "k1", "k2", "idbd");
  private static final int WIDE = 16_384;
  private static final int HUGE = 1_000_000;

  @Override
  public String title() {
    return "One wide filter";
  }

  @Override
  public void checkBaselines() {
    for (int n : new int[] {20, 1024}) {
      ALGORITHMS.forEach(name -> CBaseline.check("paper_" + name, n));
      CBaseline.check("ceiling_k1", n);
    }
  }

  @Override
  public List<Comparison> comparisons() {
    var rows = new ArrayList<Comparison>();
    rows.add(againstC(SMOKE, "k1", 20, 1));
    rows.add(againstC(QUICK, "k1", 1024, 2));
    rows.add(againstC(QUICK, "k1", WIDE, 2));
    rows.add(againstC(QUICK, "k1", 65_536, 1.7));
    rows.add(againstC(FULL, "k1", HUGE, 0));
    Map<String, Double> targets = Map.of("lms", 1.0, "nlms", 1.0, "k2", 1.8, "idbd", 1.8);
    for (String name : List.of("k2", "idbd", "lms", "nlms")) {
      for (int n : new int[] {20, 1024, WIDE, HUGE}) {
        rows.add(
            n == WIDE
                ? againstC(QUICK, name, n, targets.getOrDefault(name, 0.0))
                : againstC(FULL, name, n, n == 20 && !name.endsWith("lms") ? 1 : 0));
      }
    }
    addLimits(rows);
    addOtherPaths(rows);
    addTracker(rows);
    addThreads(rows);
    addRobustness(rows);
    return rows;
  }

  private static void addLimits(List<Comparison> rows) {
    for (int n : new int[] {1024, WIDE, 65_536}) {
      rows.add(
          new Comparison(
              QUICK,
              label("k1", n, "vs the C ceiling"),
              block("k1", n),
              CBenchmark.of("ceiling_k1", n),
              0.85));
    }
    for (int n : new int[] {WIDE, HUGE}) {
      rows.add(
          new Comparison(
              n == WIDE ? QUICK : FULL,
              label("k1", n, "vs bare memory traffic"),
              block("k1", n),
              CBenchmark.of("traffic_k1", n),
              0));
    }
    for (String name : List.of("k1", "nlms")) {
      rows.add(
          new Comparison(
              name.equals("k1") ? QUICK : FULL,
              label(name, WIDE, "streamed from memory, vs C"),
              block(name, WIDE).with("input", Input.STREAMED),
              CBenchmark.of("paper_" + name, WIDE).with("input", Input.STREAMED),
              0));
    }
  }

  private static void addOtherPaths(List<Comparison> rows) {
    for (String name : ALGORITHMS) {
      boolean headline = name.equals("k1");
      Effort effort = headline ? QUICK : FULL;
      Case simd = block(name, WIDE);
      rows.add(
          new Comparison(
              effort,
              label(name, WIDE, "update(double[], y) vs C"),
              EstimatorBenchmark.of("update", name, WIDE),
              CBenchmark.of("paper_" + name, WIDE),
              headline ? 1.3 : 0));
      rows.add(
          new Comparison(
              effort,
              label(name, WIDE, "SIMD vs scalar"),
              simd,
              simd.with("backend", Backend.SCALAR),
              headline ? Isa.target(10, 4) : 0));
      rows.add(
          new Comparison(
              effort,
              label(name, WIDE, "float32 vs float64"),
              simd.with("precision", Precision.FLOAT),
              simd,
              1.7));
    }
    Case k1 = block("k1", WIDE);
    rows.add(
        new Comparison(
            FULL,
            label("k1", WIDE, "float32 fed doubles, vs float64"),
            k1.with("precision", Precision.FLOAT).with("input", Input.DOUBLES),
            k1,
            0));
    rows.add(
        new Comparison(
            FULL,
            label("k1", WIDE + 1, "rows copied, vs C"),
            block("k1", WIDE + 1),
            CBenchmark.of("paper_k1", WIDE + 1),
            0));
    rows.add(
        new Comparison(
            QUICK,
            label("k1", HUGE, "100 non-zeros vs dense"),
            EstimatorBenchmark.of("updateSparse", "k1", HUGE),
            block("k1", HUGE),
            200));
  }

  private static void addTracker(List<Comparison> rows) {
    for (String name : List.of("k1", "nlms", "auto")) {
      rows.add(
          new Comparison(
              name.equals("k1") ? QUICK : FULL,
              label(name, 20_000, "Tracker's lags vs updateAll"),
              LagBenchmark.of(name, 20_000),
              block(name, 20_000),
              0.77));
    }
    for (String name : List.of("k1", "auto")) {
      rows.add(
          new Comparison(
              name.equals("k1") ? QUICK : FULL,
              label(name, 1000, "Tracker vs Estimator"),
              TrackerBenchmark.of("update", name, 1000),
              TrackerBenchmark.of("updateBare", name, 1000),
              0.91));
    }
  }

  private static void addThreads(List<Comparison> rows) {
    for (int n : new int[] {WIDE, 65_536, 1 << 20}) {
      Case one = block("k1", n);
      rows.add(
          new Comparison(
              FULL,
              label("k1", n, "two threads vs one"),
              one.with("threads", 2),
              one,
              n == WIDE ? 0 : 1.6));
    }
    Case crowded = block("k1", 65_536).with("history", History.CROWDED);
    rows.add(
        new Comparison(
            FULL,
            label("k1", 65_536, "with one free core, 8 threads vs one"),
            crowded.with("threads", 8),
            crowded,
            0));
  }

  private static void addRobustness(List<Comparison> rows) {
    for (int n : new int[] {1024, WIDE}) {
      Case k1 = block("k1", n);
      rows.add(
          new Comparison(
              FULL,
              label("k1", n, "after every algorithm, vs alone"),
              k1.with("history", History.EVERY_ALGORITHM),
              k1,
              0.9));
    }
    // Few enough weights for the rows to span them, so that y = 0 does drive the state to zero.
    for (String name : List.of("k1", "nlms")) {
      Case busy = block(name, 128);
      rows.add(
          new Comparison(
              FULL,
              label(name, 128, "after 10⁶ quiet steps, vs busy"),
              busy.with("history", History.QUIET),
              busy,
              0.9));
    }
  }

  private static Comparison againstC(Effort effort, String name, int n, double target) {
    return new Comparison(
        effort, label(name, n, "vs C"), block(name, n), CBenchmark.of("paper_" + name, n), target);
  }

  static Case block(String name, int n) {
    return EstimatorBenchmark.of("updateAll", name, n);
  }

  static String label(String name, int n, String detail) {
    return "%s, n = %,d, %s".formatted(name, n, detail);
  }
}
