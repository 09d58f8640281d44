package io.gaintrack.bench;

import static io.gaintrack.bench.Effort.FULL;
import static io.gaintrack.bench.Effort.QUICK;
import static io.gaintrack.bench.Effort.SMOKE;

import io.gaintrack.Backend;
import io.gaintrack.bench.EstimatorBenchmark.Input;
import java.util.List;

/** The O(n²) step against OpenBLAS and Hipparchus. */
final class CovarianceSuite implements Suite {
  @Override
  public String title() {
    return "LS and Kalman";
  }

  @Override
  public void checkBaselines() {
    CBaseline.check("blas_ls", 20);
    CBaseline.check("blas_ls", 256);
    CBaseline.check("blas3_ls", 256);
    CBaseline.check("blas3_ls", 1024);
    HipparchusBenchmark.check(20);
  }

  @Override
  public List<Comparison> comparisons() {
    Case ls = WideSuite.block("ls", 256);
    Case wide = WideSuite.block("ls", 4096);
    return List.of(
        againstBlas(SMOKE, "ls", 20, 0),
        againstBlas(QUICK, "ls", 256, 2),
        againstBlas(QUICK, "ls", 1024, 1.5),
        againstBlas(QUICK, "kalman", 256, 2),
        againstBlas(QUICK, "kalman", 1024, 1.5),
        againstBlocks(QUICK, "ls", 256, 1.5),
        againstBlocks(QUICK, "ls", 1024, 1.2),
        againstBlocks(QUICK, "ls", 4096, 1),
        againstBlocks(FULL, "kalman", 1024, 1.2),
        againstBlocks(FULL, "auto-kalman", 1024, 0),
        new Comparison(
            QUICK,
            WideSuite.label("rls", 1024, "vs OpenBLAS's ls in blocks"),
            WideSuite.block("rls", 1024).with("input", Input.VARIED),
            CBenchmark.of("blas3_ls", 1024),
            0.6),
        new Comparison(
            FULL,
            WideSuite.label("ls", 1024, "update vs OpenBLAS, row by row"),
            EstimatorBenchmark.of("update", "ls", 1024),
            CBenchmark.of("blas_ls", 1024),
            0),
        new Comparison(
            QUICK,
            WideSuite.label("ls", 4096, "two threads vs one"),
            wide.with("threads", 2),
            wide,
            1.6),
        againstHipparchus(SMOKE, 20),
        againstHipparchus(FULL, 256),
        new Comparison(
            FULL,
            WideSuite.label("ls", 256, "SIMD vs scalar"),
            ls,
            ls.with("backend", Backend.SCALAR),
            0));
  }

  private static Comparison againstBlas(Effort effort, String name, int n, double target) {
    return new Comparison(
        effort,
        WideSuite.label(name, n, "vs OpenBLAS, row by row"),
        WideSuite.block(name, n),
        CBenchmark.of("blas_ls", n),
        target);
  }

  /** From 256 weights on, this is the faster of OpenBLAS's two forms. */
  private static Comparison againstBlocks(Effort effort, String name, int n, double target) {
    return new Comparison(
        effort,
        WideSuite.label(name, n, "vs OpenBLAS in blocks"),
        WideSuite.block(name, n),
        CBenchmark.of("blas3_ls", n),
        target);
  }

  private static Comparison againstHipparchus(Effort effort, int n) {
    return new Comparison(
        effort,
        WideSuite.label("ls", n, "vs Hipparchus"),
        WideSuite.block("ls", n),
        Case.of(HipparchusBenchmark.class, "update", 1, "n", n),
        0);
  }
}
