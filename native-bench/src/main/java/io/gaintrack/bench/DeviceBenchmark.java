package io.gaintrack.bench;

import io.gaintrack.Algorithm;
import io.gaintrack.Precision;
import io.gaintrack.internal.lanes.Runner;
import io.gaintrack.internal.opencl.OpenCl;
import io.gaintrack.internal.random.Drift;
import io.gaintrack.internal.spec.Catalog;
import java.util.Collections;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** K1 on OpenCL with no transfers: the device draws the data, as it does for a simulation. */
@State(Scope.Thread)
public class DeviceBenchmark {
  private static final int SETTINGS = 8;

  @Param("4096")
  public int filters;

  @Param("DOUBLE")
  public Precision precision;

  private Runner runner;

  static Case of(int filters) {
    return Case.of(
        DeviceBenchmark.class, "advance", (double) filters * steps(filters), "filters", filters);
  }

  private static int steps(int filters) {
    return Math.max(16, (1 << 18) / filters);
  }

  @Setup
  public void setUp() {
    Algorithm k1 = Algorithm.k1(0.001);
    runner =
        OpenCl.runner(
            0,
            new Drift(BankBenchmark.N, 5, 1, 1, 0),
            Collections.nCopies(
                SETTINGS, Catalog.get(k1.name()).rule(k1.parameters()).orElseThrow()),
            precision == Precision.FLOAT,
            filters / SETTINGS);
    runner.start(0);
  }

  /** A runner takes as many filters at once as suit the device, so they make up the steps. */
  @Benchmark
  public void advance() {
    long left = Math.ceilDiv((long) filters * steps(filters), SETTINGS * runner.width());
    while (left > 0) {
      left -= runner.advance(left);
    }
  }

  @TearDown
  public void tearDown() {
    runner.close();
  }
}
