package io.gaintrack.bench;

import java.lang.foreign.Arena;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** A C baseline on the same {@link Workload} as {@link EstimatorBenchmark}. */
@State(Scope.Thread)
public class CBenchmark {
  @Param("paper_k1")
  public String function;

  @Param("16384")
  public int n;

  @Param("CACHED")
  public EstimatorBenchmark.Input input;

  private CBaseline baseline;
  private Workload work;

  static Case of(String function, int n) {
    return Case.of(
        CBenchmark.class, "updateAll", Workload.blockRows(n), "function", function, "n", n);
  }

  @Setup
  public void setUp() {
    baseline = new CBaseline(function, n, Arena.global());
    work = new Workload(n, false, input == EstimatorBenchmark.Input.STREAMED, Arena.global());
  }

  @Benchmark
  public void updateAll() {
    work.advance();
    baseline.updateAll(work.rows(), work.targets(), work.errors());
  }
}
